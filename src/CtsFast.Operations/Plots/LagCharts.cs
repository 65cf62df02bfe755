using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Plots of the profile likelihood of the lags between bands.</summary>
internal static class LagCharts
{
    private const double Drop = Estimation.Profile.Drop95;

    /// <summary>For each lag, its whole range and then the neighbourhood of its interval.</summary>
    public static Chart[] Of(ProcessFit fit, SourcedSeries data) =>
        [.. fit.Lags.Where(lag => !lag.Profile.IsEmpty).SelectMany(lag => new[] { Whole(lag, data), Near(lag, data) })];

    public static void AddTo(HtmlPage page, ProcessFit fit, SourcedSeries data)
    {
        if (fit.Lags.IsEmpty)
            return;
        page.Section("Lags");
        foreach (BandLag lag in fit.Lags.Where(lag => !lag.Profile.IsEmpty))
        {
            page.Figure(
                Whole(lag, data),
                "How well each lag fits, with all else refitted. Towards the ends the bands hardly overlap, so the profile "
                + "there is about that of unrelated bands.");
            page.Figure(Near(lag, data), "The 95% interval takes in every lag at which the profile is above the level line.");
        }

        LagText.Write(page, fit, data);
    }

    private static Chart Whole(BandLag lag, SourcedSeries data) =>
        Plot($"Lag of {lag.Band} behind {lag.ReferenceBand}", lag, [.. lag.Profile], Across(data), Up);

    private static Chart Near(BandLag lag, SourcedSeries data)
    {
        double lower = Math.Max(lag.Lag.Lower!.Value, lag.Profile[0].Lag);
        double upper = Math.Min(lag.Lag.Upper!.Value, lag.Profile[^1].Lag);
        double margin = 0.5 * (upper - lower);
        LagLikelihood[] near = [.. lag.Profile.Where(point => point.Lag >= lower - margin && point.Lag <= upper + margin)];
        return Plot($"Lag of {lag.Band}, near the top", lag, near, Across(data), Up with { Minimum = -8, Maximum = 1.5 })
            .HorizontalRule(-Drop, Palette.Muted, "95%")
            .VerticalRule(lower, Palette.Muted)
            .VerticalRule(upper, Palette.Muted);
    }

    private static ChartAxis Up => new("log-likelihood less its best");

    private static ChartAxis Across(SourcedSeries data) => new(data.Axis.UnitName is { } unit ? $"lag ({unit})" : "lag");

    private static Chart Plot(string title, BandLag lag, LagLikelihood[] points, ChartAxis across, ChartAxis up)
    {
        double[] Lags(IEnumerable<LagLikelihood> some) => [.. some.Select(point => point.Lag)];
        double[] Heights(IEnumerable<LagLikelihood> some) => [.. some.Select(point => point.LogLikelihood - lag.Top)];
        Chart chart = new Chart(title, across, up)
            .Line(Lags(points), Heights(points), Palette.Model)
            .Crosses([lag.Lag.Value], [0], Palette.Accent, "estimate");
        return lag.Rivals.IsEmpty ? chart : chart.Crosses(Lags(lag.Rivals), Heights(lag.Rivals), Palette.Data, "rival");
    }
}
