using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The report's figures against time: the smoothed series, the forecast and the components.</summary>
internal sealed class ReportCurves
{
    private const int GridCount = 900;
    private const int FewestRecentPoints = 40;

    private readonly SourcedSeries _data;
    private readonly TimeSeries _series;
    private readonly ProcessModel _model;

    /// <summary>Where the close-up starts, as a point of the data.</summary>
    private readonly int _firstRecent;

    /// <summary>For each band, the process at the data's times and on grids over the past, the close-up and the future.</summary>
    private readonly Prediction[] _bands;

    /// <summary>The same with the parameters' uncertainty; null if there is no posterior.</summary>
    private readonly Prediction[]? _uncertain;

    /// <summary>Smooths the series, which is the data less any points that the fit left out.</summary>
    public ReportCurves(
        SourcedSeries data, TimeSeries series, ProcessModel model, ProcessPosterior? posterior, double? horizon,
        CancellationToken cancellation)
    {
        (_data, _series) = (data, series);
        TimeSeries all = data.Series;
        double end = series.Times[^1];
        double memory = -2 / model.Roots[0].Real;
        if (model.Regression is { } regression)
            memory = regression.Cycles.Aggregate(memory, (longest, cycle) => Math.Max(longest, 2 * cycle.Period));
        double reach = horizon ?? Math.Max(5 * all.MedianGap, Math.Min(memory, 0.12 * (end - all.Times[0])));
        _firstRecent =
            Math.Clamp(all.Times.Count(time => time < end - (2 * reach)), 0, Math.Max(0, all.Count - FewestRecentPoints));
        double[] times =
        [
            .. series.Times,
            .. SeriesCharts.Grid(all.Times[0], end, GridCount),
            .. SeriesCharts.Grid(all.Times[_firstRecent], end, GridCount / 2),
            .. SeriesCharts.Grid(end, end + reach, GridCount / 3),
        ];
        Array.Sort(times);
        _model = model;
        var options = new PredictionOptions { Regressors = [.. series.Regressors.Select(each => Spread(each, times))] };
        _bands =
        [
            .. new BandRows(model, 0).Bands.Select(
                (band, i) => model.Predict(series, times, options with { Band = band, Components = i == 0 }, cancellation)),
        ];
        _uncertain = posterior is null ? null : [.. _bands.Select(
            each => posterior.Predict(times, options with { Band = each.Band }, cancellation))];
        Shares = SharesOf(_bands[0], series);
    }

    public IReadOnlyList<ProcessComponent> Components => _bands[0].Components;

    /// <summary>Each component's covariance with the smoothed series at the data's times, over that series' variance.</summary>
    public IReadOnlyList<double> Shares { get; }

    public void AddDataAndForecast(HtmlPage page)
    {
        page.Figure(
            Draw("The whole series", 0, 360),
            "The line is the best estimate of the process from all the data, and the shading its 95% interval, which widens in "
            + "gaps. The forecast starts at the dashed line."
            + (_model.Transform is null ? "" : " Under the transform the estimate is skewed, and the line is its median.")
            + (_series.Regressors.IsEmpty ? "" : " Regressors are interpolated between points, and at their means after them."));
        page.Figure(
            Draw("The last points and the forecast", _firstRecent, 290),
            "The forecast returns to the mean as the process forgets its state. The interval is that of the process, without "
            + "observation noise, and "
            + (_uncertain is not null ? "carries the uncertainty of the parameters."
                : _model.Regression is null ? "takes the parameters as known."
                : "takes the parameters of the process as known."));
    }

    public void AddComponents(HtmlPage page)
    {
        Prediction first = _bands[0];
        string band = first.Band is null ? "" : $" in band {first.Band}";
        page.Line(
            $"Each real root and each conjugate pair has its own part. With the mean, they sum to the smoothed series{band}"
            + (_model.Transform is null ? "." : ", on the scale of the transform."));
        foreach (var (i, component) in Components.Index())
        {
            Chart chart = ModelCharts.Component(first, i, _data).VerticalRule(_series.Times[^1], Palette.Muted);
            page.Figure(chart, $"It carries {ComponentText.Share(Shares[i])} of the variance. " + component.Kind switch
            {
                ComponentKind.Trend => "Slow wandering about the mean, with its 95% interval. It fades over its time scale.",
                ComponentKind.Cycle => "An oscillation, with its 95% interval. Its size and phase drift over its time scale.",
                _ => "Variation that dies away between readings, much like noise, with its 95% interval.",
            });
        }
    }

    private static double[] SharesOf(Prediction smoothed, TimeSeries series)
    {
        int[] at = [.. series.Times.Select(time => smoothed.Times.AsSpan().BinarySearch(time))];
        double Sum(int i) => smoothed.Components.Sum(part => part.Mean[i]);
        double[] whole = Array.ConvertAll(at, Sum);
        double mean = whole.Average();
        double[] parts = [.. smoothed.Components.Select(part => at.Select((i, k) => part.Mean[i] * (whole[k] - mean)).Sum())];
        double total = parts.Sum();
        return Array.ConvertAll(parts, part => total > 0 ? part / total : 1.0 / parts.Length);
    }

    /// <summary>A regressor at some rising times: on a line between its points, and at its mean after them.</summary>
    private Regressor Spread(Regressor regressor, double[] times)
    {
        var values = new double[times.Length];
        double mean = regressor.Values.Average();
        for (int i = 0, next = 0; i < times.Length; i++)
        {
            while (next < _series.Count && _series.Times[next] < times[i])
                next++;
            values[i] = next == _series.Count ? mean : next == 0 ? regressor.Values[0] : double.Lerp(
                regressor.Values[next - 1],
                regressor.Values[next],
                (times[i] - _series.Times[next - 1]) / (_series.Times[next] - _series.Times[next - 1]));
        }

        return new Regressor(regressor.Name, values);
    }

    private Chart Draw(string title, int firstPoint, int height)
    {
        var chart = new Chart(title, SeriesCharts.TimeAxis(_data), new(_data.ValueColumn)) { IsWide = true, Height = height };
        double end = _series.Times[^1];
        int from = _bands[0].Times.Count(time => time < Math.Min(end, _data.Series.Times[firstPoint]));
        int split = _bands[0].Times.Count(time => time < end);

        // Thousands of points would bury the line, so there they go underneath.
        bool crowded = _data.Series.Count - firstPoint > 1500;
        if (crowded)
            chart.Observations(_data.Series, firstPoint);
        foreach (Prediction band in _uncertain ?? _bands)
        {
            bool alone = band.Band is null;
            var color = SeriesCharts.ColorOf(_series, band.Band);
            Range past = from..(split + 1);
            chart.Estimate(
                band.Times[past], band.Median[past], band.Lower[past], band.Upper[past], color, alone ? "smoothed" : null);
            chart.Estimate(band.Times[split..], band.Median[split..], band.Lower[split..], band.Upper[split..],
                alone ? Palette.Accent : color, alone ? "forecast" : null);
        }

        return (crowded ? chart : chart.Observations(_data.Series, firstPoint)).VerticalRule(end, Palette.Muted);
    }
}
