using System.Runtime.CompilerServices;

namespace CtsFast.Numerics;

/// <summary>A value with its derivative in one direction, so that a formula gives its own exact slope.</summary>
internal struct Dual<T>(T value, T slope) : IArithmetic<Dual<T>>
    where T : unmanaged, IArithmetic<T>
{
    public T Value = value, Slope = slope;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator +(Dual<T> a, Dual<T> b) => new(a.Value + b.Value, a.Slope + b.Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator -(Dual<T> a, Dual<T> b) => new(a.Value - b.Value, a.Slope - b.Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator *(Dual<T> a, Dual<T> b) => new(a.Value * b.Value, T.Fma(a.Value, b.Slope, a.Slope * b.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator /(Dual<T> a, Dual<T> b)
    {
        T inverse = T.Of(1) / b.Value, ratio = a.Value * inverse;
        return new(ratio, (a.Slope - (ratio * b.Slope)) * inverse);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> Of(double value) => new(T.Of(value), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> Fma(Dual<T> a, Dual<T> b, Dual<T> c) =>
        new(T.Fma(a.Value, b.Value, c.Value), T.Fma(a.Value, b.Slope, T.Fma(a.Slope, b.Value, c.Slope)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> IfLess(Dual<T> a, Dual<T> b, Dual<T> then, Dual<T> otherwise) =>
        new(T.IfLess(a.Value, b.Value, then.Value, otherwise.Value), T.IfLess(a.Value, b.Value, then.Slope, otherwise.Slope));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyLess(Dual<T> a, Dual<T> b) => T.AnyLess(a.Value, b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllLess(Dual<T> a, Dual<T> b) => T.AllLess(a.Value, b.Value);
}
