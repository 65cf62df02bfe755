using CtsFast.GreyBox;

namespace CtsFast.Operations;

/// <summary>The plots of a grey-box model.</summary>
internal static class SdeCharts
{
    private const int Bins = 10;

    public static ChartAxis TimeAxis(SourcedData set) =>
        new(set.Axis.IsDates ? $"{set.Table.TimeColumn} (UTC)" : set.Table.TimeColumn!) { Time = set.Axis };

    public static Chart Output(string title, SourcedData set, SdeTrack track, string label) =>
        new Chart(title, TimeAxis(set), new(track.Name)) { IsWide = true, Height = 270 }
            .Points(set.Data.Times, set.Data[track.Name], Palette.Data, "data")
            .Estimate(set.Data.Times, track.Mean, Variances(track), Palette.Model, label);

    public static Chart State(string title, SourcedData set, SdeTrack track) =>
        new Chart(title, TimeAxis(set), new(track.Name)) { Height = 240 }
            .Estimate(set.Data.Times, track.Mean, Variances(track), Palette.Model);

    public static Chart Input(string title, SourcedData set, string input) =>
        new Chart(title, TimeAxis(set), new(input)) { Height = 200 }.Line(set.Data.Times, set.Data[input], Palette.Data);

    /// <summary>
    /// Residuals against something that they should not depend on, with their mean over each tenth of its range.
    /// </summary>
    public static Chart Against(string title, string name, double[] values, double[] residuals)
    {
        (double least, double most) = (values.Min(), values.Max());
        var bins = values.Zip(residuals)
            .GroupBy(point => most > least ? Math.Min(Bins - 1, (int)(Bins * (point.First - least) / (most - least))) : 0)
            .Where(bin => bin.Count() >= 5)
            .ToList();
        var chart = new Chart(title, new(name), new("residual (sd)")) { Height = 270 }
            .Points(values, residuals, Palette.Muted)
            .HorizontalRule(0, Palette.Data);
        return bins.Count == 0
            ? chart
            : chart.Crosses(
                bins.ConvertAll(bin => bin.Average(point => point.First)),
                bins.ConvertAll(bin => bin.Average(point => point.Second)), Palette.Accent);
    }

    public static Chart Profile(SdeProfile profile)
    {
        SdeEstimate estimate = profile.Estimate;
        var chart = new Chart(
            $"Profile of {estimate.Name}",
            new(estimate.Name),
            new("rise in −log L") { Minimum = 0, Maximum = 2.5 * profile.Threshold })
        {
            Height = 240,
        };
        if (double.IsFinite(estimate.StandardError))
        {
            double[] grid = SeriesCharts.Grid(profile.Values[0], profile.Values[^1], 60);
            double[] parabola =
                Array.ConvertAll(grid, value => 0.5 * Math.Pow((value - estimate.Value) / estimate.StandardError, 2));
            chart.DashedLine(grid, parabola, Palette.Muted, "Wald");
        }

        return chart.Line(profile.Values, profile.Rise, Palette.Model, "profile")
            .Points(profile.Values, profile.Rise, Palette.Model)
            .HorizontalRule(profile.Threshold, Palette.Accent);
    }

    private static double[] Variances(SdeTrack track) => [.. track.Sd.Select(sd => sd * sd)];
}
