using CtsFast.Numerics;

namespace CtsFast.Diagnostics;

/// <summary>Puts the residual tests into one sentence.</summary>
internal static class ResidualVerdict
{
    private const double Level = 0.01;

    /// <summary>The Kolmogorov-Smirnov limit at 1% over that at 5%.</summary>
    private const double StrictBound = 1.628 / 1.358;

    /// <summary>Below this many residuals, passing the tests says little.</summary>
    private const int FewResiduals = 20;

    public static (bool Adequate, string Sentence) Of(ResidualDiagnostics tests, double[] centred)
    {
        string[] faults = [.. new[] { Correlation(tests), Size(tests), Shape(tests, centred) }.OfType<string>()];
        if (faults.Length > 0)
            return (false, $"The model falls short: {string.Join("; ", faults)}.");
        return (true, centred.Length < FewResiduals
            ? $"The residuals show no fault, but {centred.Length} points are too few to reveal much."
            : "The model looks adequate: the residuals behave like independent normal noise.");
    }

    private static string? Correlation(ResidualDiagnostics tests)
    {
        double p = tests.LjungBoxP[^1];
        string? evidence = p < Level
            ? $"Ljung-Box p {(p < 1e-4 ? "< 0.0001" : $"= {Rounded(p)}")} at lag {tests.LjungBoxP.Length}"
            : tests.CumulativePeriodogram.LargestDeviation > StrictBound * tests.CumulativePeriodogram.Bound
                ? "the cumulative periodogram leaves its bounds"
                : null;
        return evidence is null ? null : $"the residuals are still correlated ({evidence}), so try a richer model";
    }

    private static string? Size(ResidualDiagnostics tests)
    {
        ReadOnlySpan<double> residuals = tests.Residuals.AsSpan();
        double squares = Dense.Dot(residuals, residuals);

        // Wilson and Hilferty: the cube root of a mean square is nearly normal.
        double spread = 2.0 / (9 * residuals.Length);
        double z = (Math.Cbrt(squares / residuals.Length) - 1 + spread) / Math.Sqrt(spread);
        return Distributions.NormalTwoSided(z) >= Level
            ? null
            : $"the prediction errors are {Rounded(Math.Sqrt(squares / residuals.Length))} times the size that it expects";
    }

    private static string? Shape(ResidualDiagnostics tests, double[] centred)
    {
        int n = centred.Length;
        double variance = Dense.Dot(centred, centred) / n;
        double farthest = centred.Max(Math.Abs) / Math.Sqrt(variance);
        if (n * Distributions.NormalTwoSided(farthest) < Level / 2)
        {
            double largest = Math.Max(-tests.SortedResiduals[0], tests.SortedResiduals[^1]);
            return $"there are outliers (the largest residual is {Rounded(largest)} sd), so its intervals can mislead";
        }

        // Jarque and Bera's statistic nears its χ² limit slowly: the 1% point is about 13 at these lengths, not 9.2.
        double skewness = centred.Average(x => x * x * x) / Math.Pow(variance, 1.5);
        double excess = (centred.Average(x => x * x * x * x) / (variance * variance)) - 3;
        return n / 6.0 * ((skewness * skewness) + (excess * excess / 4)) < 13
            ? null
            : $"the residuals are not normal (skewness {Rounded(skewness)}, excess kurtosis {Rounded(excess)}), "
                + "so its intervals are approximate";
    }

    private static string Rounded(double value) => Wording.Rounded(value, digits: 3);
}
