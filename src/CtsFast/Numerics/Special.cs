using MathNet.Numerics;

namespace CtsFast.Numerics;

/// <summary>Special functions that the base library lacks, or computes without their accuracy near 0.</summary>
internal static class Special
{
    private static ReadOnlySpan<double> Bernoulli => [1 / 6.0, -1 / 30.0, 1 / 42.0, -1 / 30.0, 5 / 66.0, -691 / 2730.0];

    public static double ExpMinusOne(double x) => Math.Abs(x) < 1 ? 2 * Math.Exp(0.5 * x) * Math.Sinh(0.5 * x) : Math.Exp(x) - 1;

    public static double LogOnePlus(double x) => Math.Abs(x) < 0.5 ? 2 * Math.Atanh(x / (2 + x)) : Math.Log(1 + x);

    public static double Gamma(double x) => SpecialFunctions.Gamma(x);

    /// <summary>log |Γ(x)|.</summary>
    public static double LogGamma(double x) =>
        x > 0 ? SpecialFunctions.GammaLn(x) : Math.Log(Math.PI / Math.Abs(double.SinPi(x))) - SpecialFunctions.GammaLn(1 - x);

    /// <summary>
    /// The k-th derivative of the digamma function, by its recurrence up to 20 and its asymptotic series there.
    /// </summary>
    public static double Polygamma(double x, double k)
    {
        if (!(x > -1e4))
            return double.NaN;

        double factorial = SpecialFunctions.Factorial((int)k);
        double sum = 0;
        for (; x < 20; x++)
            sum += factorial / Math.Pow(x, k + 1);
        sum += k == 0 ? -Math.Log(x) : factorial / (k * Math.Pow(x, k));

        // Term j is B₂ⱼ·(2j + k − 1)!/((2j)!·x^(2j + k)).
        double term = factorial / Math.Pow(x, k + 1);
        sum += 0.5 * term;
        for (int j = 1; j <= Bernoulli.Length; j++)
        {
            term *= ((2 * j) + k - 1) / (2 * j * x);
            sum += Bernoulli[j - 1] * term;
            term *= ((2 * j) + k) / (((2 * j) + 1) * x);
        }

        return k % 2 == 0 ? -sum : sum;
    }
}
