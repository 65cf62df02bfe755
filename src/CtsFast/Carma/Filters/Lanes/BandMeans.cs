using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Follows the steps of a series with several bands. Each band's mean is filtered as an extra data column, by the gains that
/// the steps kept, and solved for later by least squares.
/// </summary>
internal readonly unsafe struct BandMeans<T>(in LaneFilter<T> filter, int columns, Workspace workspace)
    where T : unmanaged, ILanes<T>
{
    private readonly T* _states = workspace.TakeZeros<T>(columns * 2 * filter.Blocks);

    /// <summary>
    /// Filters the columns, adds to the products, and turns the chunk's results back to the units of their bands.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Follow(in LaneFilter<T> filter, in LaneChunk chunk, ReadOnlySpan<int> bands, in LaneSums sums, int lane)
    {
        int blocks = filter.Blocks;
        for (int point = 0; point < chunk.Length; point++)
        {
            T* v = (T*)((byte*)chunk.Innovations + (point * chunk.RowStep));
            T* f = (T*)((byte*)chunk.Variances + (point * chunk.RowStep));
            T* innovations = (T*)chunk.MeanInnovations + (point * columns);
            T* transitions = (T*)chunk.Transitions + (chunk.Slots[point] * 2 * blocks);
            LaneBlock<T>* kept = new StateLayout<T>((byte*)chunk.State + (point * chunk.StateStep), blocks).Blocks;
            T ratio = T.Of(1) / filter.Shrink(bands[point]);
            (*v, *f) = (*v * ratio, *f * ratio * ratio);

            T* x = _states;
            for (int column = 0; column < columns; column++)
            {
                T mean = default;
                for (int i = 0; i < blocks; i++)
                    mean += x[2 * i];
                T weighted = (innovations[column] = T.Of(column == bands[point] ? 1 : 0) - (ratio * mean)) / *f;
                for (int other = -1; other <= column; other++)
                    Unsafe.As<double, T>(ref sums.Product(lane, column + 1, other + 1)) +=
                        weighted * (other < 0 ? *v : innovations[other]);

                // x ← T(x + u·ρ·v/F)
                for (int i = 0; i < blocks; i++, x += 2)
                {
                    T first = T.Fma(kept[i].U0, weighted * ratio, x[0]), second = T.Fma(kept[i].U1, weighted * ratio, x[1]);
                    T c = transitions[2 * i], s = transitions[(2 * i) + 1];
                    (x[0], x[1]) = (T.Fma(c, first, s * second), T.Fma(s * filter.Factors[i].D, first, c * second));
                }
            }
        }
    }
}
