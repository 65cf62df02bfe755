using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>From a model's coefficients to its roots, in dimensionless time.</summary>
internal static class ProcessBuilder
{
    public static Process FromCar(double scale, ReadOnlySpan<double> phi, double sigma2)
    {
        ModelChecks.RequirePositive(scale, "scale");
        ModelChecks.ValidateCoefficients(phi, "phi");
        ModelChecks.RequirePositive(sigma2, "sigma2");

        Span<Complex> roots = stackalloc Complex[phi.Length];
        FindRoots(phi, roots);
        foreach (ref Complex root in roots)
        {
            Complex pole = CarMap.ToPole(root);
            if (!(pole.Real < 0 && Complex.IsFinite(pole)))
            {
                throw new InvalidInputException(
                    InputProblem.NotStationary,
                    $"The model is not stationary: the polynomial of phi has a root of modulus {Wording.Brief(root.Magnitude)}.",
                    "Every root of z^p + phi1 z^(p-1) + ... + phip must lie inside the unit circle.");
            }

            root = pole;
        }

        FactoredModel factored = FactoredModel.ForCar(phi.Length);
        Polynomial.Group(roots, factored.Ar);
        return Finish(factored, scale, Math.Log(sigma2));
    }

    public static Process FromCarma(ReadOnlySpan<double> alpha, ReadOnlySpan<double> beta, double sigma2)
    {
        ModelChecks.ValidateCoefficients(alpha, "alpha");
        ModelChecks.RequireFinite(beta, "beta");
        ModelChecks.RequirePositive(sigma2, "sigma2");
        if (beta.Length >= alpha.Length)
        {
            throw ModelChecks.Invalid(
                $"The model has {beta.Length} beta for {alpha.Length} alpha coefficients, which gives it an infinite variance.",
                "Give fewer beta than alpha coefficients (q < p).");
        }

        if (alpha[^1] <= 0)
            throw NotStationary();

        // The unit of rate is the power of two nearest the roots' geometric mean, so that scaling is exact.
        int exponent = (int)Math.Round(Math.Log2(alpha[^1]) / alpha.Length);
        beta = beta.TrimEnd(0.0);
        var factored = new FactoredModel(alpha.Length, beta.Length);
        Span<double> scaled = stackalloc double[alpha.Length];
        Span<Complex> roots = stackalloc Complex[alpha.Length];
        for (int k = 0; k < alpha.Length; k++)
            scaled[k] = Math.ScaleB(alpha[k], -exponent * (k + 1));
        FindRoots(scaled, roots);
        foreach (Complex root in roots)
        {
            if (!(root.Real < 0))
                throw NotStationary();
        }

        Polynomial.Group(roots, factored.Ar);

        // β(s) = lead·(monic polynomial), and lead² goes into the intensity.
        int q = beta.Length;
        for (int k = 1; k <= q; k++)
            scaled[k - 1] = Math.ScaleB((k == q ? 1 : beta[q - k - 1]) / beta[q - 1], -exponent * k);
        FindRoots(scaled[..q], roots[..q]);
        Polynomial.Group(roots[..q], factored.Ma);
        double logLead = q == 0 ? 0 : Math.Log(Math.Abs(beta[q - 1])) + (q * exponent * Math.Log(2));
        return Finish(factored, Math.ScaleB(1, exponent), Math.Log(sigma2) + (2 * logLead));
    }

    // In dimensionless time the intensity is σ²·rate¹⁻²ᵖ. Logarithms keep that in range at any order and unit.
    private static Process Finish(FactoredModel factored, double rate, double logIntensity)
    {
        double logVariance =
            logIntensity + ((1 - (2 * factored.Order)) * Math.Log(rate)) + Math.Log(StandardForm.Variance(factored));
        if (!(Math.Abs(logVariance) < 700))
        {
            throw ModelChecks.Invalid(
                "The model's variance is outside the range of double precision.",
                "Check sigma2, or change the units of time or value.");
        }

        return new Process(factored, rate, Math.Exp(0.5 * logVariance));
    }

    private static void FindRoots(ReadOnlySpan<double> coefficients, Span<Complex> roots)
    {
        if (!Polynomial.FindRoots(coefficients, roots))
            throw ModelChecks.Invalid("The model's roots are outside the range of double precision.", "Check its coefficients.");
    }

    private static InvalidInputException NotStationary() => new(
        InputProblem.NotStationary,
        "The model is not stationary: the polynomial of alpha has a root whose real part is zero or more.",
        "Every root of s^p + alpha1 s^(p-1) + ... + alphap must have a negative real part.");
}
