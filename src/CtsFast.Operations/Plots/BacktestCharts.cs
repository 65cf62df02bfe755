using CtsFast.IO;
using CtsFast.Numerics;

namespace CtsFast.Operations;

/// <summary>Plots of forecasts beside what was observed.</summary>
internal static class BacktestCharts
{
    /// <summary>More forecasts than this would hide each other, so only those from the last origins are drawn.</summary>
    private const int MostDrawn = 400;

    public static Chart Last(Backtest test, TimeSeries series, string[] bands, SourcedSeries data)
    {
        Chart chart = Against("Forecasts of the last points", data);
        foreach (var band in Enumerable.Range(0, test.Times.Length).GroupBy(i => bands.ElementAtOrDefault(i)))
        {
            chart.Estimate(
                [.. band.Select(i => test.Times[i])],
                [.. band.Select(i => test.Mean[i])],
                [.. band.Select(i => test.Variance[i])],
                band.Key is null ? Palette.Accent : SeriesCharts.ColorOf(series, band.Key),
                band.Key is null ? "forecast, 95% interval" : null);
        }

        return chart.Observations(series, Math.Max(0, series.Count - Math.Max(3 * test.Times.Length, 40)));
    }

    public static Chart[] Rolling(RollingBacktest test, SourcedSeries data) =>
        [Errors(test, data), Coverage(test), Paths(test, data)];

    private static Chart Errors(RollingBacktest test, SourcedSeries data)
    {
        double[] at = Horizons(test);
        double[] model = [.. test.ByHorizon.Select(score => score.Rmse)];
        double[] carried = [.. test.ByHorizon.Select(score => score.LastValueRmse)];
        return new Chart("Error by horizon", HorizonAxis(test), new($"RMSE of {data.ValueColumn}") { Minimum = 0 })
            .Line(at, carried, Palette.Muted, "last value carried forward")
            .Points(at, carried, Palette.Muted)
            .Line(at, model, Palette.Model, FitText.ModelName(test.Model))
            .Points(at, model, Palette.Model);
    }

    private static Chart Coverage(RollingBacktest test)
    {
        double[] at = Horizons(test), share = [.. test.ByHorizon.Select(score => score.Coverage95)];
        var axis = new ChartAxis("share within the 95% interval") { Minimum = Math.Min(0.7, share.Min() - 0.05), Maximum = 1.02 };
        return new Chart("Coverage by horizon", HorizonAxis(test), axis)
            .Line(at, share, Palette.Model)
            .Points(at, share, Palette.Model)
            .HorizontalRule(0.95, Palette.Accent, "as promised");
    }

    /// <summary>The forecasts from origins far enough apart not to overlap.</summary>
    private static Chart Paths(RollingBacktest test, SourcedSeries data)
    {
        int horizon = test.ByHorizon.Length, every = (horizon + test.Stride - 1) / test.Stride;
        RollingForecast[][] origins =
            [.. test.Forecasts.Chunk(horizon).Reverse().Where((_, i) => i % every == 0).Take(Math.Max(1, MostDrawn / horizon))];
        Chart chart = Against("Forecasts from the last origins", data);
        foreach (var band in origins.SelectMany(origin => origin.GroupBy(each => each.Band)))
        {
            var color = band.Key is null ? Palette.Accent : SeriesCharts.ColorOf(data.Series, band.Key);
            string? label = chart.Layers.Count == 0 && band.Key is null ? "forecast, 95% interval" : null;
            double[] times = [.. band.Select(each => each.Time)];
            double[] Mean(double reach) => [.. band.Select(each => each.Mean + (reach * Math.Sqrt(each.Variance)))];
            (double[] lower, double[] upper) = (Mean(-Distributions.Normal95), Mean(Distributions.Normal95));
            if (times.Length > 1)
                chart.Band(times, lower, upper, color).Line(times, Mean(0), color, label);
            else
                chart.Spans(times, lower, upper, color).Points(times, Mean(0), color, label);
        }

        return chart.Observations(
            data.Series, Math.Max(0, data.Series.Times.Count(time => time < origins[^1][0].Origin) - horizon));
    }

    private static Chart Against(string title, SourcedSeries data) =>
        new(title, SeriesCharts.TimeAxis(data), new(data.ValueColumn)) { IsWide = true };

    private static double[] Horizons(RollingBacktest test) =>
        [.. Enumerable.Range(1, test.ByHorizon.Length).Select(h => (double)h)];

    private static ChartAxis HorizonAxis(RollingBacktest test) =>
        new("points ahead") { IsWhole = true, Minimum = 0.5, Maximum = test.ByHorizon.Length + 0.5 };
}
