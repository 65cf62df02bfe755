using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>The running sums of a likelihood. The logarithm is taken once, of a product that is kept in range.</summary>
internal struct LaneTotals<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Σv²/F, Σv·v₁/F and Σv₁²/F, where v₁ is the innovation of a column of ones.</summary>
    public T Squares, OnesProducts, OnesSquares;

    /// <summary>The least F.</summary>
    public T Least;

    /// <summary>∏F, as a mantissa and a sum of biased exponents.</summary>
    public T Mantissa, Exponents;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T innovation, T variance, T gain)
    {
        Squares = T.Fma(gain, innovation, Squares);
        Least = T.Min(Least, variance);
        T product = Mantissa * variance;
        Exponents = T.AddExponent(Exponents, product);
        Mantissa = (product & T.Of(BitConverter.UInt64BitsToDouble((1UL << 52) - 1))) ^ T.Of(1);
    }
}
