using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Runs the steps of a chunk by the unrolled kernel of its width and order, which the generator adds to this class, or by the
/// loops where there is none.
/// </summary>
internal static partial class LaneSteps
{
    [ThreadStatic]
    private static long _loopedChunks;

    /// <summary>How many chunks this thread has run by the loops. Both give the same bits, so nothing else can tell.</summary>
    public static long LoopedChunks => _loopedChunks;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Forward<T>(in LaneChunk chunk, int order, bool hasMean)
        where T : unmanaged, ILanes<T>
    {
        if (UnrolledForward(chunk, T.Count, order, hasMean))
            return;
        _loopedChunks++;
        ForwardStep<T>.Run(chunk, Factor.CountFor(order), hasMean);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Backward<T>(in LaneChunk chunk, int order)
        where T : unmanaged, ILanes<T>
    {
        if (UnrolledBackward(chunk, T.Count, order))
            return;
        _loopedChunks++;
        BackwardStep<T>.Run(chunk, Factor.CountFor(order));
    }

    /// <summary>False, with nothing done, if there is no such kernel or the processor lacks its instructions.</summary>
    private static partial bool UnrolledForward(in LaneChunk chunk, int lanes, int order, bool hasMean);

    private static partial bool UnrolledBackward(in LaneChunk chunk, int lanes, int order);
}
