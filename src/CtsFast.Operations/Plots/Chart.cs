using CtsFast.Numerics;
using OxyPlot;

namespace CtsFast.Operations;

/// <summary>An axis. Limits that are left out come from the data.</summary>
/// <param name="Title">What it measures, with the unit.</param>
internal sealed record ChartAxis(string Title)
{
    public bool IsLogarithmic { get; init; }

    /// <summary>Whether it counts, so that only whole numbers get a tick.</summary>
    public bool IsWhole { get; init; }

    public double? Minimum { get; init; }

    public double? Maximum { get; init; }

    /// <summary>For an axis of the engine's times: how to show them, as numbers, ages or dates.</summary>
    public IO.TimeAxis? Time { get; init; }
}

internal enum LayerKind
{
    Line,
    DashedLine,
    Points,
    Crosses,
    Band,
    Spans,
    Bars,
    Steps,
    Region,
}

/// <summary>One thing drawn. Bands, spans, bars and steps reach from Y to Upper.</summary>
internal sealed record Layer(
    LayerKind Kind, IReadOnlyList<double> X, IReadOnlyList<double> Y, IReadOnlyList<double>? Upper, OxyColor Color,
        string? Label);

/// <summary>A dashed line across the whole plot.</summary>
internal sealed record Rule(bool IsVertical, double Value, OxyColor Color, string? Label);

/// <summary>
/// What a plot shows, for <see cref="HtmlPage.Figure"/> or an SVG file. Layers are drawn in the order added, and those with a
/// label enter the legend. They may be of any length and order, since they are thinned to the pixels with their extremes kept.
/// NaN leaves a hole.
/// </summary>
internal sealed class Chart(string title, ChartAxis x, ChartAxis y)
{
    internal const int FewestForCurve = 8;

    public string Title => title;

    public ChartAxis X => x;

    public ChartAxis Y => y;

    /// <summary>Whether it takes the page's whole width, rather than half.</summary>
    public bool IsWide { get; init; }

    /// <summary>In pixels, at full size.</summary>
    public int Height { get; init; } = 310;

    /// <summary>
    /// A square of small charts that is drawn in this one's place. Each column shares its x axis, and each row its y.
    /// </summary>
    public Chart?[,]? Panels { get; init; }

    public List<Layer> Layers { get; } = [];

    public List<Rule> Rules { get; } = [];

    public Chart Line(IReadOnlyList<double> xs, IReadOnlyList<double> ys, OxyColor color, string? label = null) =>
        Add(new Layer(LayerKind.Line, xs, ys, null, color, label));

    public Chart DashedLine(IReadOnlyList<double> xs, IReadOnlyList<double> ys, OxyColor color, string? label = null) =>
        Add(new Layer(LayerKind.DashedLine, xs, ys, null, color, label));

    public Chart Points(IReadOnlyList<double> xs, IReadOnlyList<double> ys, OxyColor color, string? label = null) =>
        Add(new Layer(LayerKind.Points, xs, ys, null, color, label));

    /// <summary>Large marks, for a few points that matter.</summary>
    public Chart Crosses(IReadOnlyList<double> xs, IReadOnlyList<double> ys, OxyColor color, string? label = null) =>
        Add(new Layer(LayerKind.Crosses, xs, ys, null, color, label));

    /// <summary>A tinted area between two curves.</summary>
    public Chart Band(
        IReadOnlyList<double> xs, IReadOnlyList<double> lower, IReadOnlyList<double> upper, OxyColor color, string? label =
            null) =>
        Add(new Layer(LayerKind.Band, xs, lower, upper, color, label));

    /// <summary>A mean within its 95% normal band; at only a few places, crosses with bars.</summary>
    public Chart Estimate(
        IReadOnlyList<double> xs, IReadOnlyList<double> mean, IReadOnlyList<double> variance, OxyColor color, string? label =
            null)
    {
        var lower = new double[mean.Count];
        var upper = new double[mean.Count];
        for (int i = 0; i < lower.Length; i++)
        {
            double reach = Distributions.Normal95 * Math.Sqrt(variance[i]);
            (lower[i], upper[i]) = (mean[i] - reach, mean[i] + reach);
        }

        return Estimate(xs, mean, lower, upper, color, label);
    }

    /// <summary>The same for an interval that need not be symmetric.</summary>
    public Chart Estimate(
        IReadOnlyList<double> xs, IReadOnlyList<double> mean, IReadOnlyList<double> lower, IReadOnlyList<double> upper,
        OxyColor color, string? label) => lower.Count < FewestForCurve
        ? Spans(xs, lower, upper, color).Crosses(xs, mean, color, label)
        : Band(xs, lower, upper, color).Line(xs, mean, color, label);

    /// <summary>Thin upright lines, such as error bars.</summary>
    public Chart Spans(IReadOnlyList<double> xs, IReadOnlyList<double> lower, IReadOnlyList<double> upper, OxyColor color) =>
        Add(new Layer(LayerKind.Spans, xs, lower, upper, color, null));

    /// <summary>Bars from zero at evenly spaced centres, such as the lags of an autocorrelation.</summary>
    public Chart Bars(IReadOnlyList<double> xs, IReadOnlyList<double> heights, OxyColor color, string? label = null) =>
        Add(new Layer(LayerKind.Bars, xs, new double[xs.Count], heights, color, label));

    /// <summary>Bins that touch, each from one edge to the next.</summary>
    public Chart Histogram(double[] edges, double[] counts, OxyColor color)
    {
        double[] xs = [.. counts.SelectMany((_, bin) => edges[bin..(bin + 2)])];
        double[] heights = [.. counts.SelectMany(count => new[] { count, count })];
        return Add(new Layer(LayerKind.Steps, xs, new double[xs.Length], heights, color, null));
    }

    /// <summary>The inside of some closed curves, each of which ends with NaN. A curve within another makes a hole.</summary>
    public Chart Region(double[] xs, double[] ys, OxyColor color) => Add(new Layer(LayerKind.Region, xs, ys, null, color, null));

    public Chart HorizontalRule(double value, OxyColor color, string? label = null)
    {
        Rules.Add(new Rule(false, value, color, label));
        return this;
    }

    public Chart VerticalRule(double value, OxyColor color, string? label = null)
    {
        Rules.Add(new Rule(true, value, color, label));
        return this;
    }

    private Chart Add(Layer layer)
    {
        Layers.Add(layer);
        return this;
    }
}
