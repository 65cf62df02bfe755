using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// A model as dx = Ax·dt + b·dw, U = hᵀx, in the basis of a chain of all-pass sections, one for each factor of α. There
/// A + Aᵀ = −bbᵀ, so the stationary covariance is the identity and exp(Aδ) is a contraction, whether the roots are
/// equal, close or decades apart.
/// </summary>
/// <remarks>
/// A root r is a section of one state, with b = √(−2r). The factor s² + as + c is a section of two, with b = (√(2a), 0)
/// and the rotation √c between them. Below the sections, A = −bbᵀ.
/// </remarks>
internal readonly ref struct StandardForm
{
    /// <summary>√c at the first state of a section of two, else 0.</summary>
    private readonly Span<double> _rotation;

    public StandardForm(FactoredModel factored, Workspace workspace)
    {
        Order = factored.Order;
        Input = workspace.TakeSpan<double>(Order);
        Output = workspace.TakeSpan<double>(Order);
        _rotation = workspace.TakeSpan<double>(Order);
        Span<Complex> poles = stackalloc Complex[Order];
        Span<Complex> zeros = stackalloc Complex[factored.MaOrder];
        Polynomial.Ungroup(factored.Ar, poles);
        Polynomial.Ungroup(factored.Ma, zeros);

        SlowestDecay = double.PositiveInfinity;
        for (int i = 0; i < Order; i++)
        {
            Complex pole = poles[i];
            Input[i] = pole.Imaginary < 0 ? 0 : Math.Sqrt((pole.Imaginary > 0 ? -4 : -2) * pole.Real);
            _rotation[i] = pole.Imaginary > 0 ? pole.Magnitude : 0;
            SlowestDecay = Math.Min(SlowestDecay, -pole.Real);
            NormBound = Math.Max(NormBound, _rotation[i]);
        }

        NormBound += Dense.Dot(Input, Input);

        // h = H(−A)·b, the impulse response's coordinates in this basis, built one pole and one zero at a time.
        MatchBySize(poles, zeros);
        Span<Complex> h = stackalloc Complex[Order];
        for (int i = 0; i < Order; i++)
            h[i] = Input[i];
        for (int k = 0; k < Order; k++)
        {
            // (−A − z)(−A − r)⁻¹ = I + (r − z)(−A − r)⁻¹
            Resolve(-poles[k], h, k < zeros.Length ? poles[k] - zeros[k] : 1, keep: k < zeros.Length);
        }

        for (int i = 0; i < Order; i++)
            Output[i] = h[i].Real;
    }

    public int Order { get; }

    /// <summary>b.</summary>
    public Span<double> Input { get; }

    /// <summary>h. The variance of U, driven at intensity 1, is hᵀh.</summary>
    public Span<double> Output { get; }

    /// <summary>A bound on the norm of A.</summary>
    public double NormBound { get; }

    /// <summary>The least |Re r|.</summary>
    public double SlowestDecay { get; }

    /// <summary>The variance of a model that is driven at intensity 1.</summary>
    public static double Variance(FactoredModel factored)
    {
        using Workspace workspace = Workspace.Rent();
        Span<double> output = new StandardForm(factored, workspace).Output;
        return Dense.Dot(output, output);
    }

    /// <summary>y = factor·A·x.</summary>
    public void Apply(double factor, ReadOnlySpan<double> x, Span<double> y)
    {
        double upstream = 0;
        for (int i = 0; i < Order; i++)
        {
            double own = Input[i] * x[i];
            double turn = _rotation[i] > 0 ? -_rotation[i] * x[i + 1] : i > 0 ? _rotation[i - 1] * x[i - 1] : 0;
            y[i] = factor * (turn - (Input[i] * (upstream + (0.5 * own))));
            upstream += own;
        }
    }

    /// <summary>v ← weight·(σ − A)⁻¹v, plus v itself if it is kept, by substitution down the chain.</summary>
    public void Resolve(Complex sigma, scoped Span<Complex> v, Complex weight, bool keep)
    {
        Complex upstream = 0;
        for (int i = 0; i < Order; i++)
        {
            Complex right = v[i] - (Input[i] * upstream);
            Complex diagonal = sigma + (0.5 * Input[i] * Input[i]);
            double turn = _rotation[i];
            Complex first;
            if (turn > 0)
            {
                Complex inverse = Reciprocal((diagonal * sigma) + (turn * turn));
                first = ((sigma * right) - (turn * v[i + 1])) * inverse;
                v[i + 1] = (weight * ((turn * right) + (diagonal * v[i + 1])) * inverse) + (keep ? v[i + 1] : 0);
            }
            else
            {
                first = right * Reciprocal(diagonal);
            }

            v[i] = (weight * first) + (keep ? v[i] : 0);
            upstream += Input[i] * first;
            i += turn > 0 ? 1 : 0;
        }
    }

    /// <summary>
    /// Reorders both so that zero k is near pole k in size, the closest pair first. Each ratio is then nearly flat, where a
    /// product of steep ones would bury some frequencies in rounding, and the factors that follow would raise them again.
    /// </summary>
    private static void MatchBySize(Span<Complex> poles, Span<Complex> zeros)
    {
        for (int k = 0; k < zeros.Length; k++)
        {
            (int pole, int zero, double best) = (k, k, 0);
            for (int j = k; j < zeros.Length; j++)
            {
                // Equal zeros, as those of a CAR model, have the same match.
                if (j > k && zeros[j] == zeros[j - 1])
                    continue;
                double size = SquareOf(zeros[j]);
                for (int i = k; i < poles.Length; i++)
                {
                    double other = SquareOf(poles[i]);
                    if ((other < size ? other / size : size / other) is var likeness && likeness > best)
                        (pole, zero, best) = (i, j, likeness);
                }
            }

            (poles[k], poles[pole]) = (poles[pole], poles[k]);
            (zeros[k], zeros[zero]) = (zeros[zero], zeros[k]);
        }
    }

    private static double SquareOf(Complex z) => (z.Real * z.Real) + (z.Imaginary * z.Imaginary);

    private static Complex Reciprocal(Complex z) => Complex.Conjugate(z) * (1 / SquareOf(z));
}
