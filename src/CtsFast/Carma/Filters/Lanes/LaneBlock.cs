using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>What the lane filter holds for one factor of α: two states, or only the first for a linear factor.</summary>
internal struct LaneBlock<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>This step's transition [[C, S], [DS, C]].</summary>
    public T C, S, DS;

    /// <summary>g = T·u, the gain carried to the next time.</summary>
    public T G0, G1;

    /// <summary>u = k₀ − S·h, the covariance of the state with the process.</summary>
    public T U0, U1;

    /// <summary>The state of the values.</summary>
    public LaneState<T> X;

    /// <summary>The factor's own block of the explained covariance.</summary>
    public T E00, E01, E11;

    /// <summary>k₀ = P∞·h.</summary>
    public T K0, K1;

    /// <summary>DS/S.</summary>
    public T D;
}

/// <summary>One factor's part of a state.</summary>
internal struct LaneState<T>
    where T : unmanaged, ILanes<T>
{
    public T First, Second;

    /// <summary>x ← Tx + g·gain. Returns the part's share of hᵀx.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Move(in LaneBlock<T> block, T gain)
    {
        T first = First;
        T second = Second;
        T c = block.C;
        Second = T.Fma(block.G1, gain, T.Fma(block.DS, first, c * second));
        return First = T.Fma(block.G0, gain, T.Fma(c, first, block.S * second));
    }

    /// <summary>Likewise for a linear factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T MoveLinear(in LaneBlock<T> block, T gain) => First = T.Fma(block.G0, gain, block.C * First);
}

/// <summary>The explained covariance between two factors. A linear factor's row has only the first two entries.</summary>
internal struct LaneCross<T>
    where T : unmanaged, ILanes<T>
{
    public T E00, E01, E10, E11;
}
