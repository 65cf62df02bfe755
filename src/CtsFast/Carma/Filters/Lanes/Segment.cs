using System.Runtime.CompilerServices;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>Room for all that the backward steps need of some chunks in a row, and the forward steps that fill it.</summary>
internal readonly unsafe struct Segment<T>
    where T : unmanaged, ILanes<T>
{
    private const int Chunk = GapTable.ChunkLength;

    private readonly LaneChunk _first;
    private readonly T* _gaps;
    private readonly int _chunks, _order;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public Segment(in LaneFilter<T> filter, in LaneModels models, int chunks, Workspace workspace)
    {
        int points = chunks * Chunk, bytes = (points + 1) * filter.StateBytes;
        (_chunks, _order, Transitions) = (chunks, models.Order, new OwnTransitions<T>(models, workspace));
        _gaps = workspace.Take<T>(points);
        _first = new LaneChunk
        {
            // An unrolled kernel skips a linear factor's zeros, which the backward loops of a higher order would read.
            State = _order > 4 && _order % 2 == 1 ? workspace.TakeZeros<byte>(bytes) : workspace.Take<byte>(bytes),
            StateStep = filter.StateBytes,
            Factors = filter.Factors,
            Totals = filter.Totals,
            Inputs = workspace.Take<T>(2 * points),
            Slots = workspace.Take<byte>(points),
            Transitions = workspace.Take<T>(2 * filter.Blocks * points),
            Innovations = workspace.Take<T>(points),
            Variances = workspace.Take<T>(points),
            RowStep = sizeof(T),
            MeanInnovations = workspace.Take<T>(points),
            Adjoint = workspace.TakeZeros<byte>(AdjointLayout<T>.Bytes(filter.Blocks)),
            Slopes = workspace.TakeZeros<T>(2 * (filter.Blocks + 1) * Chunk),
        };
    }

    public OwnTransitions<T> Transitions { get; }

    public void* Adjoint => _first.Adjoint;

    public T* GapsOf(int index) => _gaps + (index * Chunk);

    /// <summary>One of the chunks, where some points are left from the start of the segment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneChunk ChunkAt(int index, int left)
    {
        int point = index * Chunk;
        return _first with
        {
            Length = Math.Min(Chunk, left - point),
            State = (byte*)_first.State + (point * _first.StateStep),
            Inputs = (T*)_first.Inputs + (2 * point),
            Slots = _first.Slots + point,
            Transitions = (T*)_first.Transitions + (2 * Factor.CountFor(_order) * point),
            Innovations = (T*)_first.Innovations + point,
            Variances = (T*)_first.Variances + point,
            MeanInnovations = (T*)_first.MeanInnovations + point,
        };
    }

    /// <summary>
    /// Filters from a given state and keeps every one. With none given, it only moves the filter's own state on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Filter(in LaneFilter<T> filter, ReadOnlySpan<TimeSeries> series, int first, int end, void* from)
    {
        if (from is not null)
            Unsafe.CopyBlock(_first.State, from, (uint)_first.StateStep);
        for (int index = 0, start = first; index < _chunks && start < end; index++, start += Chunk)
        {
            LaneChunk chunk = from is null
                ? ChunkAt(0, end - start) with { State = filter.State, StateStep = 0 }
                : ChunkAt(index, end - first);
            filter.Load(series, start, (int)chunk.Length, (T*)chunk.Inputs);
            Transitions.Compute(series, start, chunk, GapsOf(index));
            LaneSteps.Forward<T>(chunk, _order, hasMean: true);
        }
    }
}
