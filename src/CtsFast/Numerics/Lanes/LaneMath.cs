using System.Runtime.CompilerServices;

namespace CtsFast.Numerics;

/// <summary>
/// Branch-free exponentials and sines for the transition matrices. The polynomials are Chebyshev fits on |r| ≤ ½,
/// good to the last bit or two.
/// </summary>
internal static class LaneMath
{
    public const double Log2E = 1.4426950408889634;

    /// <summary>1.5·2⁵²: adding it rounds to an integer, which then stands in the low bits.</summary>
    private const double Rounder = 6755399441055744;

    /// <summary>Decay stops at 2⁻²⁰⁰, so that products of four such factors are still normal numbers.</summary>
    private const double LeastExponent = -200;

    /// <summary>2ˣ for x ≤ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp2<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T excess = Reduce(x, out T power);
        return T.Fma(excess, power, power);
    }

    /// <summary>2ˣ − 1 for x ≤ 0, with full relative accuracy near 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp2MinusOne<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T excess = Reduce(x, out T power);
        return T.Fma(excess, power, power - T.Of(1));
    }

    /// <summary>sin πx and cos πx, for 0 ≤ x. Past 2⁵⁰ the phase has no digits left, and is taken as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SinCosPi<T>(T x, out T sin, out T cos)
        where T : unmanaged, ILanes<T>
    {
        x = T.Min(x, T.Of(1L << 50));
        T rounded = x + T.Of(Rounder);
        T r = x - (rounded - T.Of(Rounder));
        T square = r * r;
        T odd = T.Fma(T.Of(7.697826768224191e-07), square, T.Of(-2.1903497074626018e-05));
        odd = T.Fma(odd, square, T.Of(0.0004662998161898394));
        odd = T.Fma(odd, square, T.Of(-0.007370430505916944));
        odd = T.Fma(odd, square, T.Of(0.0821458865731029));
        odd = T.Fma(odd, square, T.Of(-0.5992645293189447));
        odd = T.Fma(odd, square, T.Of(2.5501640398773007));
        odd = T.Fma(odd, square, T.Of(-5.167712780049969));
        odd = T.Fma(odd, square, T.Of(3.141592653589793));
        T even = T.Fma(T.Of(4.166399462726949e-06), square, T.Of(-0.00010458286368326585));
        even = T.Fma(even, square, T.Of(0.001929562652479866));
        even = T.Fma(even, square, T.Of(-0.02580689002587539));
        even = T.Fma(even, square, T.Of(0.2353306302721577));
        even = T.Fma(even, square, T.Of(-1.3352627688518803));
        even = T.Fma(even, square, T.Of(4.058712126416736));
        even = T.Fma(even, square, T.Of(-4.934802200544679));

        // An odd number of half turns flips both signs.
        T sign = T.ShiftLeft(rounded, 63);
        sin = (odd * r) ^ sign;
        cos = T.Fma(even, square, T.Of(1)) ^ sign;
    }

    /// <summary>Splits 2ˣ into power·(1 + result), where power = 2^round(x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Reduce<T>(T x, out T power)
        where T : unmanaged, ILanes<T>
    {
        x = T.Max(x, T.Of(LeastExponent));
        T biased = x + T.Of(Rounder + 1023);
        T r = x - (biased - T.Of(Rounder + 1023));
        power = T.ShiftLeft(biased, 52);

        // Even and odd powers are two chains of half the length.
        T square = r * r;
        T even = T.Fma(T.Of(4.4549605981865186e-10), square, T.Of(1.0178062445845774e-07));
        even = T.Fma(even, square, T.Of(1.525273382983612e-05));
        even = T.Fma(even, square, T.Of(0.0013333558146416936));
        even = T.Fma(even, square, T.Of(0.0555041086648216));
        even = T.Fma(even, square, T.Of(0.6931471805599453));
        T odd = T.Fma(T.Of(7.072585949269223e-09), square, T.Of(1.321544258792169e-06));
        odd = T.Fma(odd, square, T.Of(0.0001540353044173605));
        odd = T.Fma(odd, square, T.Of(0.009618129107606888));
        odd = T.Fma(odd, square, T.Of(0.24022650695910097));
        return T.Fma(odd, square, even * r);
    }
}
