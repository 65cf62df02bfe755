using System.Runtime.CompilerServices;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>
/// The likelihood and its gradient for one vector of unrelated models, by a forward and a backward pass. The backward steps need
/// the state at every point. A long series keeps it only at the start of each segment, and filters each segment again when the
/// backward pass reaches it, so that memory grows with the square root of the length.
/// </summary>
internal readonly unsafe ref struct GradientPass : ILaneJob
{
    private const int Chunk = GapTable.ChunkLength;

    /// <summary>A series whose states fit in this, which the second-level cache can hold, is one segment.</summary>
    private const int MostBytesUnsegmented = 400_000;

    private readonly ref readonly LaneModels _models;
    private readonly LaneSums _sums;
    private readonly LaneSlopes _slopes;
    private readonly bool _concentrated;
    private readonly ReadOnlySpan<TimeSeries> _series;
    private readonly Workspace _workspace;

    private GradientPass(
        in LaneModels models, LaneSums sums, LaneSlopes slopes, bool concentrated, ReadOnlySpan<TimeSeries> series,
            Workspace room)
    {
        _models = ref models;
        (_sums, _slopes, _concentrated, _workspace) = (sums, slopes, concentrated, room);
        _series = series;
    }

    /// <summary>
    /// Fills the sums and the slopes. Those are at the best mean, if the sums have a column for one, and, if it is concentrated
    /// out, at the best common factor on the variances. The only mean column that it takes is a lone one of ones.
    /// </summary>
    public static void Run(
        in LaneModels models, in LaneSums sums, in LaneSlopes slopes, bool concentrated, ReadOnlySpan<TimeSeries> series,
        Workspace workspace)
    {
        var mark = workspace.Mark;
        var pass = new GradientPass(models, sums, slopes, concentrated, series, workspace);
        LaneDispatch.Run(ref pass);
        workspace.Mark = mark;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        LaneFilter<T> filter = default;
        filter.Start(_models, 0, _workspace);
        int bytes = filter.StateBytes, longest = LanePass.Longest(_series), chunks = (longest + Chunk - 1) / Chunk;
        int perSegment =
            (long)longest * bytes <= MostBytesUnsegmented ? chunks : (int)Math.Ceiling(Math.Sqrt(chunks / (double)Chunk));
        int segments = (chunks + perSegment - 1) / perSegment;
        var segment = new Segment<T>(filter, _models, perSegment, _workspace);
        byte* checkpoints = _workspace.Take<byte>(segments * bytes);
        for (int k = 0; k < segments; k++)
        {
            Unsafe.CopyBlock(checkpoints + ((long)k * bytes), filter.State, (uint)bytes);
            segment.Filter(filter, _series, k * perSegment * Chunk, longest, k + 1 < segments ? null : filter.State);
        }

        filter.Finish(_series, longest, _sums);
        T shift = _sums.MeanColumns == 0 ? default : filter.Totals->OnesProducts / filter.Totals->OnesSquares;
        T squares = filter.Totals->Squares - (shift * filter.Totals->OnesProducts);
        T weight = _concentrated ? T.Sqrt(LaneFilter<T>.CountsOf(_series) / squares) : T.Of(1);
        var adjoint = new AdjointLayout<T>(segment.Adjoint, filter.Blocks);
        (adjoint.Weights[0], adjoint.Weights[1]) = (weight, T.Of(0) - (shift * weight));

        for (int k = segments - 1; k >= 0; k--)
        {
            int first = k * perSegment * Chunk;
            if (k + 1 < segments)
                segment.Filter(filter, _series, first, longest, checkpoints + ((long)k * bytes));
            for (int index = Math.Min(perSegment, chunks - (k * perSegment)) - 1; index >= 0; index--)
            {
                LaneChunk chunk = segment.ChunkAt(index, longest - first);
                LaneSteps.Backward<T>(chunk, _models.Order);
                AddPoints(filter, chunk, first + (index * Chunk), weight);
                for (int i = 0; i < filter.Blocks; i++)
                    segment.Transitions.Blocks[i].AddSlopes(chunk, segment.GapsOf(index), i, _models.Order, (T*)_slopes.ByLocal);
            }
        }

        AddResidues(filter, adjoint.Blocks);
    }

    /// <summary>
    /// Adds what comes through y = (value − offset)/(unit·ρ) and R = (error² + noise)/ρ², and through log ρ itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddPoints<T>(in LaneFilter<T> filter, in LaneChunk chunk, int start, T weight)
        where T : unmanaged, ILanes<T>
    {
        T* slopes = (T*)chunk.Slopes, inputs = (T*)chunk.Inputs;
        T byOffset = default, byNoise = default, toOffset = T.Of(0) - (weight * filter.InverseUnit);
        int step = 2 * (filter.Blocks + 1);
        for (int point = 0; point < chunk.Length; point++, slopes += step, inputs += 2)
        {
            if (_models.Bands == 1 || _series[0].BandIndices[start + point] is not (> 0 and var band))
            {
                (byOffset, byNoise) = (byOffset + slopes[0], byNoise + slopes[1]);
                continue;
            }

            T shrink = filter.Shrink(band);
            T byLogRatio = T.Of(1) - (weight * slopes[0] * inputs[0]) - (T.Of(2) * slopes[1] * inputs[1]);
            ((T*)_slopes.ByLogAmplitude)[band] += byLogRatio;
            ((T*)_slopes.ByLogAmplitude)[0] -= byLogRatio;
            ((T*)_slopes.ByOffset)[band] += slopes[0] * shrink * toOffset;
            ((T*)_slopes.ByNoise)[band] += slopes[1] * shrink * shrink;
        }

        *(T*)_slopes.ByOffset += byOffset * toOffset;
        *(T*)_slopes.ByNoise += byNoise;
    }

    /// <summary>Adds what comes through k₀ and D, which are worked out again with each local coordinate's derivative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddResidues<T>(in LaneFilter<T> filter, AdjointBlock<T>* adjoints)
        where T : unmanaged, ILanes<T>
    {
        int blocks = filter.Blocks, rows = 3 * (blocks + Factor.CountFor(_models.MaOrder));
        for (int i = 0; i < blocks; i++)
            *(T*)_slopes.ByLogAmplitude +=
                T.Of(2) * T.Fma(adjoints[i].K0, filter.Factors[i].K0, adjoints[i].K1 * filter.Factors[i].K1);

        Dual<T>* factors = _workspace.Take<Dual<T>>(rows);
        LaneFactor<Dual<T>>* moved = _workspace.TakeZeros<LaneFactor<Dual<T>>>(blocks);
        for (int row = 0; row < rows; row++)
            factors[row] = new Dual<T>(((T*)_models.Ar)[row], default);
        var level = new Dual<T>(*(T*)_models.Amplitude * *(T*)_models.Amplitude, default);
        for (int local = 0; local < _slopes.Locals; local++)
        {
            var (index, second) = Math.DivRem(local < _models.Order ? local : (2 * blocks) + local - _models.Order, 2);
            Dual<T>* factor = factors + (3 * index);
            T split = T.IfLess(factor[1].Value, factor[0].Value, T.Of(1), default), joint = T.Of(1) - split;
            (factor[0].Slope, factor[1].Slope, factor[2].Slope) =
                second == 0 ? (T.Of(1), joint, default(T)) : (default(T), split, joint);
            new LaneResidues<Dual<T>>(factors, 1, _models).Fill(moved, level);
            factor[0].Slope = factor[1].Slope = factor[2].Slope = default;

            T slope = ((T*)_slopes.ByLocal)[local];
            for (int i = 0; i < blocks; i++)
                slope += T.Fma(adjoints[i].K0, moved[i].K0.Slope,
                    T.Fma(adjoints[i].K1, moved[i].K1.Slope, adjoints[i].D * moved[i].D.Slope));
            ((T*)_slopes.ByLocal)[local] = slope;
        }
    }
}
