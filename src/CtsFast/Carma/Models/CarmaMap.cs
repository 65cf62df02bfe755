using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>From a model in dimensionless time to a CARMA model's coefficients.</summary>
internal static class CarmaMap
{
    /// <summary>Fills in α and β, and returns the log σ² that gives the process variance 1.</summary>
    public static double ToCoefficients(FactoredModel factored, double rate, Span<double> alpha, Span<double> beta)
    {
        Polynomial.Expand(factored.Ar, alpha);
        double power = 1;
        foreach (ref double coefficient in alpha)
            coefficient *= power *= rate;

        // The monic polynomial is constant·β(s), and constant² goes into the intensity.
        Span<double> monic = stackalloc double[beta.Length + 1];
        monic[0] = power = 1;
        Polynomial.Expand(factored.Ma, monic[1..]);
        for (int k = 0; k < beta.Length; k++)
            beta[k] = monic[^(k + 2)] / monic[^1] / (power *= rate);
        return (2 * Math.Log(Math.Abs(monic[^1]))) - Math.Log(StandardForm.Variance(factored))
            + (((2 * factored.Order) - 1) * Math.Log(rate));
    }

    /// <summary>The model of a model and a standard deviation.</summary>
    public static CarmaModel ToModel(
        FactoredModel factored, double rate, double sd, double mean, double noiseVariance, Band[]? bands = null)
    {
        var alpha = new double[factored.Order];
        var beta = new double[factored.MaOrder];
        double logSigma2 = ToCoefficients(factored, rate, alpha, beta) + (2 * Math.Log(sd));
        return new CarmaModel(alpha, beta, Math.Exp(logSigma2), mean, noiseVariance, bands);
    }
}
