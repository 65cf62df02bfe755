using CtsFast.Diagnostics;
using CtsFast.Numerics;

namespace CtsFast.Operations;

/// <summary>The plots of the residual tests, for any kind of model.</summary>
internal static class DiagnosticCharts
{
    /// <summary>Adds the verdict and all the plots to a page. The times are those of the residuals.</summary>
    public static void AddTo(HtmlPage page, ResidualDiagnostics tests, IReadOnlyList<double> times, ChartAxis timeAxis)
    {
        page.Figure(
            Residuals(tests, times, timeAxis),
            "Each point's one-step prediction error, in standard deviations. About 95% should lie between the dashed lines, "
            + "with no drift and no change of spread.");
        page.Figure(
            Autocorrelation(tests),
            "Bars beyond the dashed lines are correlation that the model has missed. One in twenty gets there by chance.");
        page.Figure(
            LjungBox(tests),
            "Each point tests all the lags up to its own. Points below the dashed line at 0.05 speak against the model.");
        page.Figure(
            Cumulative(tests),
            "White residuals stay between the dashed 95% bounds. A steep rise marks a frequency that the model has missed.");
        page.Figure(
            Quantiles(tests), "Normal residuals follow the line. Ends that bend away from it are heavy tails or outliers.");
    }

    public static Chart Residuals(ResidualDiagnostics tests, IReadOnlyList<double> times, ChartAxis timeAxis) =>
        new Chart("Standardised residuals", timeAxis, new("residual (sd)")) { IsWide = true, Height = 230 }
            .Points(times, tests.Residuals, Palette.Data)
            .HorizontalRule(Distributions.Normal95, Palette.Accent)
            .HorizontalRule(-Distributions.Normal95, Palette.Accent);

    public static Chart Autocorrelation(ResidualDiagnostics tests) =>
        new Chart("Autocorrelation of the residuals", Lags, new("correlation")) { Height = 270 }
            .Bars(CountTo(tests.Autocorrelation.Length - 1), tests.Autocorrelation[1..], Palette.Model)
            .HorizontalRule(tests.AutocorrelationBound, Palette.Accent)
            .HorizontalRule(-tests.AutocorrelationBound, Palette.Accent);

    public static Chart LjungBox(ResidualDiagnostics tests) =>
        new Chart("Ljung-Box tests", Lags, new("p value") { Minimum = -0.03, Maximum = 1.03 }) { Height = 270 }
            .Points(CountTo(tests.LjungBoxP.Length), tests.LjungBoxP, Palette.Model)
            .HorizontalRule(0.05, Palette.Accent);

    public static Chart Cumulative(ResidualDiagnostics tests)
    {
        CumulativePeriodogram cumulative = tests.CumulativePeriodogram;
        var frequency = new ChartAxis("frequency (cycles per point)") { Minimum = 0, Maximum = 0.5 };
        return new Chart("Cumulative periodogram", frequency, new("share of variance") { Minimum = 0, Maximum = 1 })
            .DashedLine([0, 0.5], [cumulative.Bound, 1 + cumulative.Bound], Palette.Accent)
            .DashedLine([0, 0.5], [-cumulative.Bound, 1 - cumulative.Bound], Palette.Accent)
            .Line([0, .. cumulative.Frequencies], [0, .. cumulative.Shares], Palette.Model);
    }

    public static Chart Quantiles(ResidualDiagnostics tests)
    {
        double[] ends = [tests.NormalQuantiles[0], tests.NormalQuantiles[^1]];
        return new Chart("Normal QQ plot", new("normal quantile"), new("sorted residual (sd)"))
            .DashedLine(ends, ends, Palette.Accent)
            .Points(tests.NormalQuantiles, tests.SortedResiduals, Palette.Model);
    }

    private static ChartAxis Lags => new("lag (points)") { IsWhole = true };

    private static double[] CountTo(int last) => [.. Enumerable.Range(1, last).Select(lag => (double)lag)];
}
