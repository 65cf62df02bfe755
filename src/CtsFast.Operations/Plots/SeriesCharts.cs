using CtsFast.IO;
using OxyPlot;

namespace CtsFast.Operations;

/// <summary>The axes and layers that any plot of a series starts from.</summary>
internal static class SeriesCharts
{
    private const int MostErrorBars = 600;

    public static ChartAxis TimeAxis(SourcedSeries data) =>
        new(data.Axis.IsDates ? $"{data.TimeColumn} (UTC)" : data.TimeColumn) { Time = data.Axis };

    public static ChartAxis FrequencyAxis(SourcedSeries? data) =>
        new($"frequency (cycles per {Durations.OneUnit(data)})");

    /// <summary>A band's colour, the same in every plot of the series.</summary>
    public static OxyColor ColorOf(TimeSeries series, string? band) => Palette.Nth(Math.Max(0, series.BandNames.IndexOf(band!)));

    /// <summary>Adds the points from a position on, by band, with error bars unless they would hide each other.</summary>
    public static Chart Observations(this Chart chart, TimeSeries series, int first = 0)
    {
        for (int band = 0; band < Math.Max(1, series.BandNames.Length); band++)
        {
            int[] points = [.. Enumerable.Range(first, series.Count - first).Where(i => series.BandOf(i) == band)];
            double[] times = Array.ConvertAll(points, i => series.Times[i]);
            double[] Values(double errors) =>
                Array.ConvertAll(points, i => series.Values[i] + (errors == 0 ? 0 : errors * series.Errors[i]));

            OxyColor color = series.BandIndices.IsEmpty ? Palette.Data : Palette.Nth(band);
            if (!series.Errors.IsEmpty && points.Length <= MostErrorBars)
                chart.Spans(times, Values(-1), Values(1), color);
            chart.Points(times, Values(0), color, series.BandIndices.IsEmpty ? "data" : series.BandNames[band]);
        }

        return chart;
    }

    /// <summary>Numbers above zero in a constant ratio, both ends included.</summary>
    public static double[] LogGrid(double from, double to, int count) =>
        [.. Grid(Math.Log(from), Math.Log(to), count).Select((log, i) => i == 0 ? from : i == count - 1 ? to : Math.Exp(log))];

    /// <summary>Evenly spaced numbers, both ends included.</summary>
    public static double[] Grid(double from, double to, int count) =>
        [.. Enumerable.Range(0, count).Select(i => i == 0 ? from : i == count - 1 ? to : from + ((to - from) * i / (count - 1)))];
}
