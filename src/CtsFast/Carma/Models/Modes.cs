using System.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// A model in diagonal form, scaled to variance 1: its autocorrelation is Σₖ Weights[k]·exp(Roots[k]·|τ|). Where roots
/// coincide the weights are not finite, and <see cref="Cancellation"/> says so.
/// </summary>
internal sealed class Modes
{
    public Modes(FactoredModel factored)
    {
        Roots = SlowestFirst(factored);
        Weights = new Complex[Roots.Length];
        Complex[] zeros = factored.Zeros();
        double variance = 0;
        for (int k = 0; k < Roots.Length; k++)
        {
            // The residue of H(s)·H(−s) at r, one ratio at a time so that nothing overflows.
            Complex r = Roots[k];
            Complex residue = -0.5 / r;
            for (int j = 0, used = 0; j < Roots.Length; j++)
            {
                if (j == k)
                    continue;
                residue /= (Roots[j] - r) * (Roots[j] + r);
                if (used < zeros.Length)
                    residue *= (zeros[used] - r) * (zeros[used++] + r);
            }

            Weights[k] = residue;
            variance += residue.Real;
        }

        double total = 0;
        foreach (ref Complex weight in Weights.AsSpan())
        {
            weight /= variance;
            total += Math.Abs(weight.Real) + Math.Abs(weight.Imaginary);
        }

        Cancellation = variance > 0 && double.IsFinite(total) ? total * total : double.PositiveInfinity;
    }

    /// <summary>α's roots in dimensionless time, slowest first, each upper root just before its conjugate.</summary>
    public Complex[] Roots { get; }

    public Complex[] Weights { get; }

    /// <summary>(Σ|weight|)²: the factor by which the diagonal form magnifies rounding errors in a variance.</summary>
    public double Cancellation { get; }

    /// <summary>α's roots by rising decay rate, and then by rising frequency.</summary>
    public static Complex[] SlowestFirst(FactoredModel factored)
    {
        // An insertion sort is stable, which keeps conjugates together even when a pair is repeated.
        Complex[] roots = factored.Poles();
        for (int i = 1; i < roots.Length; i++)
        {
            for (int j = i; j > 0 && IsSlower(roots[j], roots[j - 1]); j--)
                (roots[j], roots[j - 1]) = (roots[j - 1], roots[j]);
        }

        return roots;
    }

    private static bool IsSlower(Complex root, Complex other) =>
        root.Real > other.Real || (root.Real == other.Real && Math.Abs(root.Imaginary) < Math.Abs(other.Imaginary));
}
