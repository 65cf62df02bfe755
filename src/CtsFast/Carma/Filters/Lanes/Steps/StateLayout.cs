using System.Runtime.CompilerServices;

namespace CtsFast.Carma;

// Each factor of α is a block of two states, and h picks the first of each. A linear factor's second state stays zero.

/// <summary>A block's constants, and what a step works out for it on the way.</summary>
internal struct LaneFactor<T>
{
    /// <summary>k₀ = P∞·h, and the D of the transition [[C, S], [D·S, C]].</summary>
    public T K0, K1, D;

    /// <summary>D·S, and g = T·u, the gain carried to the next time.</summary>
    public T DS, G0, G1;
}

/// <summary>hᵀu, and hᵀx for the values and for the column of ones.</summary>
internal struct LaneHead<T>
{
    public T Variance, Mean, OnesMean;
}

/// <summary>A block's part of the filter's state.</summary>
internal struct LaneBlock<T>
{
    /// <summary>u = k₀ − S·h, the covariance of the state with the process.</summary>
    public T U0, U1;

    /// <summary>x, for the values and for the column of ones.</summary>
    public T X0, X1, Ones0, Ones1;

    /// <summary>Its own block of the explained covariance S.</summary>
    public T E00, E01, E11;
}

/// <summary>The block of a symmetric matrix between two factors.</summary>
internal struct LaneCross<T>
{
    public T E00, E01, E10, E11;
}

/// <summary>
/// The filter's state as one run of vectors: the head, the blocks, and those of S below the diagonal, row by row.
/// </summary>
internal readonly unsafe struct StateLayout<T>(void* start, int blocks)
    where T : unmanaged
{
    public readonly LaneHead<T>* Head = (LaneHead<T>*)start;
    public readonly LaneBlock<T>* Blocks = (LaneBlock<T>*)((LaneHead<T>*)start + 1);
    public readonly LaneCross<T>* Crosses = (LaneCross<T>*)((LaneBlock<T>*)((LaneHead<T>*)start + 1) + blocks);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bytes(int blocks) =>
        sizeof(LaneHead<T>) + (blocks * sizeof(LaneBlock<T>)) + (blocks * (blocks - 1) / 2 * sizeof(LaneCross<T>));
}
