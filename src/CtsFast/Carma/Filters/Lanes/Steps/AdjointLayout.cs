using System.Runtime.CompilerServices;

namespace CtsFast.Carma;

/// <summary>
/// A block's part of what the backward steps carry. A bar marks the derivative of the objective J by a quantity.
/// </summary>
internal struct AdjointBlock<T>
{
    /// <summary>r = x̄.</summary>
    public T R0, R1;

    /// <summary>Its own block of M = 2·S̄, which still lacks the term −ūhᵀ − hūᵀ of the point after.</summary>
    public T M00, M01, M11;

    /// <summary>ū of the point after.</summary>
    public T U0, U1;

    /// <summary>k̄₀ and D̄, summed over the points so far.</summary>
    public T K0, K1, D;

    /// <summary>Within a step: D·S, q = Mu, and the trace and the two other entries of T̄.</summary>
    public T DS, Q0, Q1, Trace, Upper, Lower;
}

/// <summary>
/// What the backward steps carry, as one run of vectors: the weights a and b of the column a·values + b·ones that J is of,
/// the blocks, and those of M below the diagonal.
/// </summary>
internal readonly unsafe struct AdjointLayout<T>(void* start, int blocks)
    where T : unmanaged
{
    public readonly T* Weights = (T*)start;
    public readonly AdjointBlock<T>* Blocks = (AdjointBlock<T>*)((T*)start + 2);
    public readonly LaneCross<T>* Crosses = (LaneCross<T>*)((AdjointBlock<T>*)((T*)start + 2) + blocks);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bytes(int blocks) =>
        (2 * sizeof(T)) + (blocks * sizeof(AdjointBlock<T>)) + (blocks * (blocks - 1) / 2 * sizeof(LaneCross<T>));
}
