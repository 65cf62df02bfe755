using System.Globalization;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The HTML overview of a batch: counts, the distribution of each parameter, and failures by cause.</summary>
internal static class BatchReport
{
    private const int MostBins = 40;

    /// <summary>The share at each end that a histogram leaves out, so that a few wild fits do not flatten it.</summary>
    private const double Tail = 0.005;

    public static void Write(Stream stream, string output, CancellationToken cancellation)
    {
        var overview = new BatchOverview(output, cancellation);
        RunRecord run = overview.Run;
        string shard = run.Shards > 1 ? $", shard {run.Shard} of {run.Shards}" : "";
        HtmlPage.Write(stream, "Batch overview", Path.GetFileName(output) + shard, page =>
        {
            page.Facts(
            [
                ("Series", Count(run.Rows)),
                ("Fitted", Count(run.Rows - run.Failed)),
                ("Failed", Count(run.Failed)),
                ("Not converged", Count(overview.NotConverged)),
                ("With warnings", Count(overview.Warned)),
            ]);
            WriteParameters(page, overview.Samples.FindAll(sample => sample.Count > 0));
            WriteFailures(page, overview);
            page.Section("Options");
            page.Table([["option", "value"], .. run.Settings.Select(setting => new[] { setting.Name, setting.Value })], 2);
        });
    }

    private static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    private static double Quantile(List<double> sorted, double share) => sorted[(int)Math.Round(share * (sorted.Count - 1))];

    private static void WriteParameters(HtmlPage page, List<BatchOverview.Sample> samples)
    {
        if (samples.Count == 0)
            return;

        page.Section("Distributions of the parameters");
        List<string[]> rows = [["parameter", "series", "5%", "25%", "median", "75%", "95%"]];
        foreach (BatchOverview.Sample sample in samples)
        {
            sample.Values.Sort();
            string At(double share) => sample.Column.Kind == ColumnType.Count
                ? Figures.Plain(Quantile(sample.Values, share))
                : Figures.Significant(Quantile(sample.Values, share), 4);
            rows.Add([sample.Column.Name, Count(sample.Count), At(0.05), At(0.25), At(0.5), At(0.75), At(0.95)]);
        }

        page.Table(rows);
        foreach (BatchOverview.Sample sample in samples)
            WriteHistogram(page, sample);
    }

    private static void WriteHistogram(HtmlPage page, BatchOverview.Sample sample)
    {
        List<double> values = sample.Values;
        (double low, double high) = (Quantile(values, Tail), Quantile(values, 1 - Tail));
        if (!(high > low))
            return;

        bool isWhole = sample.Column.Kind == ColumnType.Count;
        bool isLogarithmic = !isWhole && low > 0 && high > 30 * low;
        double Place(double value) => isLogarithmic ? Math.Log(value) : value;
        int bins = Math.Clamp((int)Math.Sqrt(values.Count), 5, MostBins);
        double width = isWhole ? Math.Ceiling((high - low + 1) / MostBins) : (Place(high) - Place(low)) / bins;
        double start = isWhole ? low - 0.5 : Place(low);
        var counts = new double[isWhole ? (int)((high - start) / width) + 1 : bins];
        double weight = (double)sample.Count / values.Count;
        foreach (double value in values.Where(value => value >= low && value <= high))
            counts[Math.Clamp((int)((Place(value) - start) / width), 0, counts.Length - 1)] += weight;

        double[] edges = [.. Enumerable.Range(0, counts.Length + 1).Select(edge => start + (edge * width))];
        string name = sample.Column.Name;
        var across = new ChartAxis(name) { IsLogarithmic = isLogarithmic, IsWhole = isWhole };
        Chart chart = new Chart(name, across, new ChartAxis("series") { IsWhole = true, Minimum = 0 })
            .Histogram(isLogarithmic ? Array.ConvertAll(edges, Math.Exp) : edges, counts, Palette.Model);
        string sampled = sample.Count > values.Count ? $", from a random sample of {Count(values.Count)}" : "";
        string tails = values[0] < low || values[^1] > high ? " The outer 0.5% at each end is left out." : "";
        page.Figure(chart, $"{Count(sample.Count)} series{sampled}.{tails}");
    }

    private static void WriteFailures(HtmlPage page, BatchOverview overview)
    {
        page.Section("Failures by cause");
        if (overview.FailuresByCause.Count == 0)
        {
            page.Callout("No series failed.", isGood: true);
            return;
        }

        var causes = overview.FailuresByCause.OrderByDescending(cause => cause.Value.Count).ToList();
        string Share(long count) => $"{Figures.Significant(100.0 * count / overview.Run.Rows, 2)}%";
        var rows = causes.Select(cause => new[] { Words(cause.Key), Count(cause.Value.Count), Share(cause.Value.Count) });
        page.Table([["cause", "series", "share"], .. rows]);
        foreach ((string cause, BatchOverview.Failures failures) in causes)
        {
            int shown = failures.Examples.Count;
            page.Heading(failures.Count > shown ? $"{Words(cause)}: the first {shown}" : Words(cause));
            foreach ((string id, string message) in failures.Examples)
                page.Line($"{id}: {message}");
        }
    }

    /// <summary>"too few points" for "tooFewPoints".</summary>
    private static string Words(string cause) =>
        string.Concat(cause.Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}"));
}
