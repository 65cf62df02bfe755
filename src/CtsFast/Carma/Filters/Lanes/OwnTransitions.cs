using System.Runtime.CompilerServices;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>The transitions of a vector of unrelated models, on one series or each on its own, a chunk at a time.</summary>
internal readonly unsafe struct OwnTransitions<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int _order;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OwnTransitions(in LaneModels models, Workspace workspace)
    {
        _order = models.Order;
        Blocks = workspace.Take<LaneTransition<T>>(Factor.CountFor(_order));
        T* factor = (T*)models.Ar;
        for (int i = 0; 2 * i < _order; i++, factor += 3)
            Blocks[i].Set(factor[0], factor[1], factor[2], *(T*)models.Rate);
    }

    public LaneTransition<T>* Blocks { get; }

    /// <summary>Writes the gaps of a chunk, and fills its slots and its transitions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Compute(ReadOnlySpan<TimeSeries> series, int start, in LaneChunk chunk, T* gaps)
    {
        int count = (int)chunk.Length;
        if (series.Length == 1)
        {
            GapTable table = series[0].Gaps;
            table.Slots.AsSpan(start, count).CopyTo(new Span<byte>(chunk.Slots, count));
            ReadOnlySpan<double> distinct = table.DistinctIn(start / GapTable.ChunkLength);
            count = distinct.Length;
            for (int i = 0; i < distinct.Length; i++)
                gaps[i] = T.Of(distinct[i]);
        }
        else
        {
            for (int i = 0; i < count; i++)
                chunk.Slots[i] = (byte)i;
            for (int lane = 0; lane < T.Count; lane++)
            {
                ReadOnlySpan<double> times = series[Math.Min(lane, series.Length - 1)].Times.AsSpan();
                double* place = (double*)gaps + lane;
                for (int i = start + 1; i <= start + count; i++, place += T.Count)
                    *place = (uint)i < times.Length ? times[i] - times[i - 1] : 0;
            }
        }

        int blocks = Factor.CountFor(_order);
        for (int i = 0; i < blocks; i++)
            Blocks[i].Evaluate(gaps, count, (T*)chunk.Transitions + (2 * i), 2 * blocks, i == _order / 2);
    }
}
