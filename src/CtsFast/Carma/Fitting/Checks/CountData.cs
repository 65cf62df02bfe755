namespace CtsFast.Carma;

/// <summary>
/// Allows for values that are counts. Their spread grows with their level, so under a Gaussian model an ordinary high count looks
/// like an outlier.
/// </summary>
internal static class CountData
{
    /// <summary>Anscombe's constant: 2√(y + 3/8) has a variance near 1 for a Poisson count y.</summary>
    private const double Anscombe = 0.375;

    /// <summary>Whole numbers whose variance is less than this share of their mean are rounded readings, not counts.</summary>
    private const double LeastDispersion = 0.3;

    /// <summary>The mean of values that are all whole, not negative and without errors; otherwise null.</summary>
    public static double? MeanOf(TimeSeries series)
    {
        double sum = 0;
        foreach (double value in series.Values)
        {
            if (!(value >= 0 && double.IsInteger(value)))
                return null;
            sum += value;
        }

        return series.Errors.IsEmpty ? sum / series.Count : null;
    }

    /// <summary>
    /// What a count's residual shrinks by on the square-root scale, and the size of its Poisson deviance residual, which no
    /// verdict on it should pass. The deviation is from the count's prediction, whose sd is given.
    /// </summary>
    public static (double Factor, double Most) Allowance(double count, double deviation, double sd, double mean)
    {
        if (sd * sd < LeastDispersion * mean)
            return (1, double.PositiveInfinity);

        double expected = Math.Max(count - deviation, 0.5 * mean);
        double factor = 2 * Math.Sqrt(mean + Anscombe) / (Math.Sqrt(count + Anscombe) + Math.Sqrt(expected + Anscombe));
        double deviance = 2 * ((count > 0 ? count * Math.Log(count / expected) : 0) - (count - expected));
        return (Math.Min(factor, 1), Math.Sqrt(Math.Max(deviance, 0)));
    }

    /// <summary>Warns where clipping took several counts, and mostly high ones.</summary>
    public static FitWarning? AfterClipping(TimeSeries kept, ClippedPoint[] clipped)
    {
        int high = clipped.Count(point => point.Residual > 0 && double.IsInteger(point.Value));
        if (high < 3 || high < 0.75 * clipped.Length || MeanOf(kept) is not { } mean)
            return null;

        double before = ((mean * kept.Count) + clipped.Sum(point => point.Value)) / (kept.Count + clipped.Length);
        return new FitWarning(
            FitWarningKind.ClippedCounts,
            $"The values look like counts, and clipping took {high} high ones, which lowers their mean from "
            + $"{Wording.Brief(before)} to {Wording.Brief(mean)}. High counts are often real: unless these are errors, "
            + "fit without clipping.");
    }
}
