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

    /// <summary>The state.</summary>
    public T X0, X1;

    /// <summary>k₀ = P∞·h.</summary>
    public T K0, K1;

    /// <summary>DS/S.</summary>
    public T D;
}
