using System.Runtime.CompilerServices;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>The running sums of a likelihood. The logarithm is taken once, of a product that is kept in range.</summary>
internal struct LaneTotals<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Σv²/F.</summary>
    public T Squares;

    /// <summary>The least F.</summary>
    public T Least;

    /// <summary>∏F, as a mantissa and a sum of biased exponents.</summary>
    private T _mantissa, _exponents;

    public static LaneTotals<T> Empty => new() { Least = T.Of(double.MaxValue), _mantissa = T.Of(1) };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T innovation, T variance, T weighted)
    {
        Squares = T.Fma(weighted, innovation, Squares);
        Least = T.Min(Least, variance);
        T product = _mantissa * variance;
        _exponents = T.AddExponent(_exponents, product);
        _mantissa = (product & T.Of(BitConverter.UInt64BitsToDouble((1UL << 52) - 1))) ^ T.Of(1);
    }

    /// <summary>Writes Σ log F for each lane, after some steps of which its own count were points and the rest padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly unsafe void WriteLogDeterminants(T counts, int steps, double* target)
    {
        T mantissa = _mantissa;
        T exponents = _exponents;

        // Each step adds the exponent's bias of 1023, and each of padding 200 more.
        T bias = T.Of(1223.0 * steps) - (counts * T.Of(200));
        for (int i = 0; i < T.Count; i++)
            target[i] =
                Math.Log(((double*)&mantissa)[i]) + ((((long*)&exponents)[i] - ((double*)&bias)[i]) * (1 / LaneMath.Log2E));
    }
}
