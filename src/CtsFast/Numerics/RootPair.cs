using System.Runtime.CompilerServices;

namespace CtsFast.Numerics;

/// <summary>
/// A polynomial's value at both roots m ± √d of a quadratic, as Even + Odd·ε with ε² = d. It is a complex number for
/// d &lt; 0, and stays smooth as d passes through 0.
/// </summary>
internal readonly record struct RootPair<T>(T Even, T Odd)
    where T : unmanaged, IArithmetic<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RootPair<T> Times(RootPair<T> other, T d) =>
        new(T.Fma(Even, other.Even, Odd * other.Odd * d), T.Fma(Even, other.Odd, Odd * other.Even));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RootPair<T> Over(RootPair<T> other, T d)
    {
        T inverseNorm = T.Of(1) / ((other.Even * other.Even) - (other.Odd * other.Odd * d));
        return Times(new RootPair<T>(other.Even * inverseNorm, T.Of(0) - (other.Odd * inverseNorm)), d);
    }
}
