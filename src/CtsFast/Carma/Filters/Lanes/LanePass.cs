using System.Runtime.CompilerServices;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>
/// One forward pass of the lane filter, a chunk of points at a time, in memory that does not grow with the series. The models
/// are a single one; or one vector of unrelated ones, on one series or each on its own; or, if the information is wanted, a
/// model in lane 0 and tiny steps from it in the others.
/// </summary>
internal readonly unsafe ref struct LanePass : ILaneJob
{
    private const int Chunk = GapTable.ChunkLength;

    private readonly ref readonly LaneModels _models;
    private readonly LaneSums _sums;
    private readonly LaneInformation? _information;
    private readonly ReadOnlySpan<TimeSeries> _series;
    private readonly Workspace _workspace;
    private readonly Span<double> _residuals;

    private LanePass(
        in LaneModels models, LaneSums sums, LaneInformation? information, ReadOnlySpan<TimeSeries> series, Workspace room,
        Span<double> residuals)
    {
        _models = ref models;
        (_sums, _information, _workspace) = (sums, information, room);
        _series = series;
        _residuals = residuals;
    }

    /// <summary>
    /// Fills the sums of every lane. If asked, it adds to the information about the lanes' differences, or writes a single
    /// model's v/√F.
    /// </summary>
    public static void Run(
        in LaneModels models, in LaneSums sums, LaneInformation? information, ReadOnlySpan<TimeSeries> series,
            Workspace workspace,
        Span<double> residuals = default)
    {
        var mark = workspace.Mark;
        sums.Clear();
        var pass = new LanePass(models, sums, information, series, workspace, residuals);
        LaneDispatch.Run(ref pass);
        workspace.Mark = mark;
    }

    public static int Longest(ReadOnlySpan<TimeSeries> series)
    {
        int longest = 0;
        foreach (TimeSeries each in series)
            longest = Math.Max(longest, each.Count);
        return longest;
    }

    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        // A single model is filtered in scalars, while its transitions still take a vector of gaps at a time.
        if (_models.Count == 1)
            Run<T, Lane>();
        else
            Run<T, T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Run<TGaps, T>()
        where TGaps : unmanaged, ILanes<TGaps>
        where T : unmanaged, ILanes<T>
    {
        int vectors = _models.Stride / T.Count, order = _models.Order, longest = Longest(_series);
        bool followed = _sums.Terms > 0 || (_models.Bands > 1 && (_sums.MeanColumns > 0 || _information is not null));
        LaneFilter<T>* filters = _workspace.Take<LaneFilter<T>>(vectors);
        MeanFilter<T>* means = _workspace.Take<MeanFilter<T>>(vectors);
        for (int i = 0; i < vectors; i++)
        {
            filters[i].Start(_models, i * T.Count, _workspace);
            if (followed)
                means[i] = new MeanFilter<T>(filters[i], _sums.MeanColumns, _workspace);
        }

        bool shared = _information is not null || _models.Count == 1;
        BaseTransitions<TGaps> common = shared ? new BaseTransitions<TGaps>(_models, _workspace) : default;
        OwnTransitions<T> own = shared ? default : new OwnTransitions<T>(_models, _workspace);
        T* gaps = _workspace.Take<T>(Chunk);
        byte* kept = followed ? _workspace.TakeZeros<byte>((Chunk + 1) * filters->StateBytes) : null;
        LaneChunk rows = NewChunk(), chunk = rows;
        FactorLanes factors = default;
        if (T.Count == 1 && TGaps.Count >= 4 && order >= FactorLanes.LeastOrder && _sums.MeanColumns == 0)
        {
            factors = new FactorLanes(*(LaneFilter<Lane>*)filters, _workspace);
            chunk.Transitions = _workspace.TakeZeros<double>(factors.TransitionLength * Chunk);
        }

        for (int start = 0; start < longest; start += Chunk)
        {
            int length = (int)(rows.Length = chunk.Length = Math.Min(Chunk, longest - start));
            int distinct = shared ? common.Compute(_series[0].Gaps, start, chunk) : 0;

            // Lane 0's vector goes last, so that its mean innovations are the ones that stay.
            for (int i = vectors - 1; i >= 0; i--)
            {
                LaneFilter<T>* filter = filters + i;
                filter->Load(_series, start, length, (T*)chunk.Inputs);
                if (T.Count == 1 && factors.IsInUse)
                {
                    common.CopyTo(
                        (double*)chunk.Transitions, distinct, factors.TransitionLength, 1, factors.TransitionLength / 2);
                    factors.Run(ref *(LaneTotals<Lane>*)filter->Totals, chunk);
                    continue;
                }

                if (_models.Count == 1)
                    common.CopyTo((double*)chunk.Transitions, distinct, 2 * filter->Blocks, 2, 1);
                else if (shared)
                    common.Spread(i * T.Count, (TGaps*)chunk.Transitions, distinct);
                else
                    own.Compute(_series, start, chunk, gaps);

                chunk.State = filter->State;
                chunk.Factors = filter->Factors;
                chunk.Totals = filter->Totals;
                chunk.Innovations = (T*)rows.Innovations + i;
                chunk.Variances = (T*)rows.Variances + i;
                if (followed)
                    RunColumns(filter, means + i, chunk, kept, start, i * T.Count);
                else
                    LaneSteps.Forward<T>(chunk, order, _sums.HasOnlyOnes);
            }

            _information?.Add<TGaps>(rows);
            for (int i = 0; !_residuals.IsEmpty && i < length; i++)
                _residuals[start + i] = ((double*)rows.Innovations)[i] / Math.Sqrt(((double*)rows.Variances)[i]);
        }

        for (int i = 0; i < vectors; i++)
            filters[i].Finish(_series, longest, _sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void RunColumns<T>(LaneFilter<T>* filter, MeanFilter<T>* means, LaneChunk chunk, byte* kept, int start, int lane)
        where T : unmanaged, ILanes<T>
    {
        uint bytes = (uint)(chunk.StateStep = filter->StateBytes);
        Unsafe.CopyBlock(chunk.State = kept, filter->State, bytes);
        LaneSteps.Forward<T>(chunk, _models.Order, hasMean: false);
        Unsafe.CopyBlock(filter->State, kept + (chunk.Length * bytes), bytes);
        means->Follow(*filter, chunk, _series[0], start, _sums, lane);
        if (lane == 0 && _information is not null)
            means->CopyInnovations(chunk);
    }

    private LaneChunk NewChunk()
    {
        int vector = Chunk * LaneDispatch.Count, rowLength = _information?.Width ?? _models.Stride;
        return new LaneChunk
        {
            Inputs = _workspace.Take<double>(2 * vector),
            Slots = _workspace.Take<byte>(Chunk),
            Transitions = _workspace.Take<double>((_models.Order + 1) * vector),
            RowStep = rowLength * sizeof(double),
            Innovations = _workspace.Take<double>(rowLength * Chunk),
            Variances = _workspace.Take<double>(rowLength * Chunk),
            MeanInnovations = _workspace.Take<double>(_sums.MeanColumns * vector),
        };
    }
}
