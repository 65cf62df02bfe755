namespace CtsFast.Numerics;

/// <summary>Arithmetic and comparison, lane by lane: all that a smooth formula needs.</summary>
internal interface IArithmetic<T>
    where T : unmanaged, IArithmetic<T>
{
    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>The same value in every lane.</summary>
    static abstract T Of(double value);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T Fma(T a, T b, T c);

    /// <summary>a &lt; b ? then : otherwise, lane by lane.</summary>
    static abstract T IfLess(T a, T b, T then, T otherwise);

    static abstract bool AnyLess(T a, T b);

    static abstract bool AllLess(T a, T b);
}

/// <summary>
/// <see cref="Count"/> doubles that are worked on at once. Kernels are written once against this interface, and the JIT
/// compiles them for each width. In memory a value is its doubles and nothing else, so double* and T* convert freely.
/// </summary>
internal interface ILanes<T> : IArithmetic<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator ^(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T Sqrt(T a);

    static abstract T Abs(T a);

    static abstract T Min(T a, T b);

    static abstract T Max(T a, T b);

    /// <summary>Shifts each lane's bits.</summary>
    static abstract T ShiftLeft(T a, int bits);

    /// <summary>Adds the biased exponent of a positive a to a total whose bits are read as an integer.</summary>
    static abstract T AddExponent(T total, T a);
}
