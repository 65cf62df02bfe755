using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CtsFast.Numerics;

/// <summary>Complex numbers as vectors (re, im), for the inner loops where <see cref="Complex"/> is slow.</summary>
internal static class PackedComplex
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector128<double>> Packed(this Span<Complex> numbers) =>
        MemoryMarshal.Cast<Complex, Vector128<double>>(numbers);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Conjugate(this Vector128<double> a) => a ^ Vector128.Create(0.0, -0.0);

    /// <summary>a·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Times(this Vector128<double> a, Vector128<double> b) =>
        (a * Real(b)) - (Turned(a) * Imaginary(b));

    /// <summary>a·b̄.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> TimesConjugate(this Vector128<double> a, Vector128<double> b) =>
        (a * Real(b)) + (Turned(a) * Imaginary(b));

    /// <summary>−i·a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Turned(Vector128<double> a) => Vector128.Shuffle(a, Vector128.Create(1L, 0L)).Conjugate();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Real(Vector128<double> a) => Vector128.Shuffle(a, Vector128.Create(0L, 0L));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Imaginary(Vector128<double> a) => Vector128.Shuffle(a, Vector128.Create(1L, 1L));
}
