using System.Numerics;
using System.Runtime.CompilerServices;

namespace CtsFast.Numerics;

/// <summary>
/// Finds a polynomial's roots from those of a nearby one, by Weierstrass's iteration on real quadratic factors:
/// fᵢ ← fᵢ + (polynomial / the other factors) mod fᵢ, with one factor to a lane. It is several times as fast as the
/// eigenvalues.
/// </summary>
internal unsafe ref struct RootPolisher : ILaneJob
{
    private const int MaxSweeps = 24;

    private ReadOnlySpan<double> _coefficients;

    /// <summary>Factor i is (z − m)² − d, or z − m if it is the last of an odd degree.</summary>
    private double* _m, _d;

    /// <summary>The correction to each factor, constant + slope·(z − m).</summary>
    private double* _constants, _slopes;
    private bool _converged;

    /// <summary>
    /// Moves roots of order 1 in size, given factor by factor as in <see cref="Polynomial.Ungroup"/>, to those of the
    /// coefficients. False, with the roots untouched, if it does not converge, as when real roots of two factors meet.
    /// </summary>
    public static bool Polish(ReadOnlySpan<double> coefficients, Span<Complex> roots)
    {
        int pairs = roots.Length / 2;
        int count = Factor.CountFor(roots.Length);
        int width = LaneDispatch.Pad(count);
        double* m = stackalloc double[4 * width];
        double* d = m + width;
        for (int i = 0; i < count; i++)
        {
            Complex half = i < pairs ? 0.5 * (roots[2 * i] - roots[(2 * i) + 1]) : 0;
            m[i] = roots[2 * i].Real - half.Real;
            d[i] = (half.Real * half.Real) - (half.Imaginary * half.Imaginary);
        }

        var job = new RootPolisher { _coefficients = coefficients, _m = m, _d = d, _constants = d + width };
        job._slopes = job._constants + width;
        LaneDispatch.Run(ref job);
        for (int i = 0; job._converged && i < pairs; i++)
            (roots[2 * i], roots[(2 * i) + 1]) = new Factor(m[i], m[i], -d[i]).Roots;
        if (job._converged && count > pairs)
            roots[^1] = m[pairs];
        return job._converged;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        int pairs = _coefficients.Length / 2;
        int count = Factor.CountFor(_coefficients.Length);
        for (int sweep = 0; sweep < MaxSweeps && !_converged; sweep++)
        {
            for (int first = 0; first < count; first += T.Count)
                Correct<T>(first, pairs, count);

            double change = 0;
            for (int i = 0; i < count; i++)
            {
                double slope = i < pairs ? _slopes[i] : 0;
                _m[i] -= i < pairs ? 0.5 * slope : _constants[i];
                _d[i] += i < pairs ? (0.25 * slope * slope) - _constants[i] : 0;
                change += Math.Abs(_constants[i]) + Math.Abs(slope);
            }

            // Convergence is quadratic: after a change this small, the error is near rounding.
            _converged = change < 1e-8;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Correct<T>(int first, int pairs, int count)
        where T : unmanaged, ILanes<T>
    {
        T m = *(T*)(_m + first), d = *(T*)(_d + first);
        T even = T.Of(1), odd = T.Of(0);
        foreach (double coefficient in _coefficients)
            (even, odd) = (T.Fma(even, m, T.Fma(odd, d, T.Of(coefficient))), T.Fma(odd, m, even));

        ReadOnlySpan<double> lanes = [0, 1, 2, 3, 4, 5, 6, 7];
        T index = Unsafe.As<double, T>(ref Unsafe.AsRef(in lanes[0])) + T.Of(first);
        var others = new RootPair<T>(T.Of(1), T.Of(0));
        for (int j = 0; j < count; j++)
        {
            // A lane's own factor counts as 1.
            T gap = m - T.Of(_m[j]);
            T away = T.Abs(index - T.Of(j));
            T value = j < pairs ? T.Fma(gap, gap, d - T.Of(_d[j])) : gap;
            T slope = j < pairs ? gap + gap : T.Of(1);
            others = others.Times(new(T.IfLess(T.Of(0), away, value, T.Of(1)), T.IfLess(T.Of(0), away, slope, T.Of(0))), d);
        }

        (*(T*)(_constants + first), *(T*)(_slopes + first)) = new RootPair<T>(even, odd).Over(others, d);
    }
}
