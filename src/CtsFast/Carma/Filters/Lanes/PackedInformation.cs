using System.Runtime.CompilerServices;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>The sums of <see cref="LaneInformation"/>, where each lane is a series and each vector a perturbation.</summary>
internal readonly unsafe struct PackedInformation<T>(int vectors, int meanColumns, double mix, Workspace workspace)
    where T : unmanaged, ILanes<T>
{
    private readonly T* _precisions = workspace.Take<T>(GapTable.ChunkLength);

    /// <summary>Pairs of the residual and the variance part: the sum for each vector, then the product of each two.</summary>
    private readonly T* _totals = workspace.TakeZeros<T>(2 * vectors * (vectors + 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Add(in LaneChunk chunk)
    {
        int n = vectors;
        int length = chunk.Length;
        T* js = (T*)chunk.Innovations, bs = (T*)chunk.Variances, precisions = _precisions;
        for (int point = 0; point < length; point++)
            precisions[point] = T.Of(1) / bs[point * n];

        T negatedMix = T.Of(-mix);
        for (int i = 1; i < n; i++)
        {
            T residualSum = T.Of(0), varianceSum = T.Of(0);
            for (int point = 0, row = 0; point < length; point++, row += n)
            {
                T v = js[row];
                T b = bs[row + i] = (bs[row + i] - bs[row]) * precisions[point];
                T j = js[row + i] = T.Fma(b, negatedMix * v, js[row + i] - v);
                residualSum = T.Fma(j * precisions[point], v, residualSum);
                varianceSum += b;
            }

            _totals[2 * i] += residualSum;
            _totals[(2 * i) + 1] += varianceSum;
        }

        // The mean takes the model's own place.
        T meanSum = T.Of(0);
        for (int point = 0, row = 0; point < length; point++, row += n)
        {
            T j = meanColumns > 0 ? T.Of(0) - ((T*)chunk.MeanInnovations)[point] : T.Of(0);
            meanSum = T.Fma(j * precisions[point], js[row], meanSum);
            (js[row], bs[row]) = (j, T.Of(0));
        }

        _totals[0] += meanSum;
        for (int i = 0; i < n; i++)
        {
            for (int k = i; k < n; k++)
            {
                T residual = T.Of(0), variance = T.Of(0);
                for (int point = 0, row = 0; point < length; point++, row += n)
                {
                    residual = T.Fma(js[row + k], js[row + i] * precisions[point], residual);
                    variance = T.Fma(bs[row + k], bs[row + i], variance);
                }

                Products(i, k)[0] += residual;
                Products(i, k)[1] += variance;
            }
        }
    }

    public void CopyTo(int lane, in LaneInformation target)
    {
        for (int i = 0; i < vectors; i++)
        {
            double* sums = (double*)(_totals + (2 * i)) + lane;
            (target.ResidualSums[i], target.VarianceSums[i]) = (sums[0], sums[T.Count]);
            for (int k = i; k < vectors; k++)
            {
                double* products = (double*)Products(i, k) + lane;
                target.ResidualProducts[(i * target.Width) + k] = products[0];
                target.VarianceProducts[(i * target.Width) + k] = products[T.Count];
            }
        }
    }

    private T* Products(int i, int k) => _totals + (2 * (((i + 1) * vectors) + k));
}
