using System.Numerics;
using Pair = CtsFast.Numerics.RootPair<CtsFast.Numerics.Lane>;

namespace CtsFast.Numerics;

/// <summary>
/// Finds a polynomial's roots from those of a nearby one, by Weierstrass's iteration on real quadratic factors:
/// fᵢ ← fᵢ + (polynomial / the other factors) mod fᵢ. It is several times as fast as the eigenvalues.
/// </summary>
internal static class RootPolisher
{
    private const int MaxSweeps = 16;

    /// <summary>
    /// Moves roots of order 1 in size, given factor by factor as in <see cref="Polynomial.Ungroup"/>, to those of the
    /// coefficients. False, with the roots untouched, if it does not converge, as when real roots of two factors meet.
    /// </summary>
    public static bool Polish(ReadOnlySpan<double> coefficients, Span<Complex> roots)
    {
        // Factor i is (z − m)² − d, or z − m if it is the last of an odd degree.
        int pairs = roots.Length / 2;
        Span<double> m = stackalloc double[Factor.CountFor(roots.Length)];
        Span<double> d = stackalloc double[m.Length];
        for (int i = 0; i < m.Length; i++)
        {
            Complex half = i < pairs ? 0.5 * (roots[2 * i] - roots[(2 * i) + 1]) : 0;
            m[i] = roots[2 * i].Real - half.Real;
            d[i] = (half.Real * half.Real) - (half.Imaginary * half.Imaginary);
        }

        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            // Convergence is quadratic: after a change this small, the error is near rounding.
            if (!(Sweep(coefficients, m, d, pairs) < 1e-7))
                continue;
            for (int i = 0; i < pairs; i++)
                (roots[2 * i], roots[(2 * i) + 1]) = new Factor(m[i], m[i], -d[i]).Roots;
            if (m.Length > pairs)
                roots[^1] = m[pairs];
            return true;
        }

        return false;
    }

    private static double Sweep(ReadOnlySpan<double> coefficients, Span<double> m, Span<double> d, int pairs)
    {
        double change = 0;
        for (int i = 0; i < m.Length; i++)
        {
            double centre = m[i];
            double spread = d[i];
            double even = 1;
            double odd = 0;
            foreach (double coefficient in coefficients)
            {
                (even, odd) = (
                    double.MultiplyAddEstimate(even, centre, double.MultiplyAddEstimate(odd, spread, coefficient)),
                    double.MultiplyAddEstimate(odd, centre, even));
            }

            var others = new Pair(1, 0);
            for (int j = 0; j < m.Length; j++)
            {
                double gap = centre - m[j];
                if (j != i)
                    others =
                        others.Times(j < pairs ? new Pair((gap * gap) + (spread - d[j]), 2 * gap) : new Pair(gap, 1), spread);
            }

            Pair step = new Pair(even, odd).Over(others, spread);
            var (constant, slope) = (step.Even.Value, i < pairs ? step.Odd.Value : 0);
            m[i] -= i < pairs ? 0.5 * slope : constant;
            d[i] += i < pairs ? (0.25 * slope * slope) - constant : 0;
            change += Math.Abs(constant) + Math.Abs(slope);
        }

        return change;
    }
}
