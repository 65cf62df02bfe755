using MathNet.Numerics;

namespace CtsFast.Numerics;

/// <summary>Quantiles and upper tails, which keep their digits far out.</summary>
internal static class Distributions
{
    /// <summary>Half the width of a central 95% normal interval, in standard deviations.</summary>
    public const double Normal95 = 1.959963984540054;

    public static double NormalCdf(double x) => 0.5 * SpecialFunctions.Erfc(-x / Math.Sqrt(2));

    public static double NormalQuantile(double probability) => -Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * probability);

    /// <summary>P(|Z| &gt; |z|).</summary>
    public static double NormalTwoSided(double z) => SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2));

    /// <summary>P(χ² &gt; x).</summary>
    public static double ChiSquaredTail(double x, double degrees) =>
        x <= 0 ? 1 : double.IsPositiveInfinity(x) ? 0 : SpecialFunctions.GammaUpperRegularized(degrees / 2, x / 2);

    /// <summary>P(|T| &gt; |t|) for Student's T.</summary>
    public static double StudentTwoSided(double t, double degrees) =>
        double.IsNaN(t) || degrees < 1
            ? double.NaN
            : SpecialFunctions.BetaRegularized(degrees / 2, 0.5, degrees / (degrees + (t * t)));
}
