using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The readable account of a model's regression and transform, and of an automatic choice.</summary>
internal static class MeanText
{
    private const int MostShown = 12;

    /// <summary>What the coefficients of the mean stand for.</summary>
    public static void Terms(TextReport report, ProcessModel model, SourcedSeries data)
    {
        if (model.Transform is { } transform)
        {
            report.Paragraph(
                $"The parameters describe the {transform} transform of {data.ValueColumn}. The log-likelihood includes the "
                + "Jacobian, so the criteria compare with those of a fit without it.");
        }

        if (model.Regression is not { } regression)
            return;
        if (regression.Trend > 0 || !regression.Cycles.IsEmpty)
            report.Paragraph($"The trend and cycles count time from {data.Axis.Format(regression.Origin)}.");
        if (regression.Cycles.IsEmpty)
            return;

        List<string[]> rows = [["cycle", "period", "harmonics", "peak to trough", "first peak"]];
        foreach (var (i, cycle) in regression.Cycles.Index())
        {
            double[] shape = [.. Enumerable.Range(0, 720).Select(step => CycleAt(regression, i, step / 720.0))];
            rows.Add(
            [
                $"cycle{i + 1}",
                Durations.Of(cycle.Period, data),
                $"{cycle.Harmonics}",
                Figures.Significant(shape.Max() - shape.Min(), 3),
                $"{Durations.Of(cycle.Period * Array.IndexOf(shape, shape.Max()) / 720, data, 3)} after the start",
            ]);
        }

        report.Heading("Cycles in the mean");
        report.Table(rows);
    }

    /// <summary>Such as "a trend of degree 2, a cycle of period 24 h and airmass"; null if there is no regression.</summary>
    public static string? Summary(ProcessModel model, SourcedSeries data)
    {
        if (model.Regression is not { Trend: var trend } regression)
            return null;
        string[] trends = trend == 0 ? [] : [trend == 1 ? "a straight trend" : $"a trend of degree {trend}"];
        IEnumerable<string> cycles = regression.Cycles.Select(each => $"a cycle of period {Durations.Of(each.Period, data)}");
        return Phrases.List([.. trends, .. cycles, .. regression.Regressors]);
    }

    public static void Choice(TextReport report, ProcessFit fit, OptionSpelling spelling)
    {
        if (fit.Choice is not { } choice)
            return;

        string criterion = FitText.CriterionName(choice.Options.Criterion);
        List<string[]> rows = [["model", "trend", "cycles", "log-likelihood", criterion, "score", ""]];
        foreach (TriedModel tried in choice.Tried.Where((each, i) => i < MostShown || each == Plainest(choice)))
        {
            FitOptions options = tried.Options;
            rows.Add(
            [
                FitText.ModelName(options.Order!.Value, options.MovingAverageOrder) + (options.EstimateNoise ? " + noise" : ""),
                options.Trend == 0 ? "" : $"{options.Trend}",
                string.Join(' ', options.Cycles.Select(MeanJson.TextOf)),
                Figures.Fixed(tried.LogLikelihood, 3),
                Figures.Fixed(tried.Criterion, 2),
                Figures.Fixed(tried.Score, 2),
                tried == choice.Tried[0] ? "chosen" : "",
            ]);
        }

        string shown = rows.Count - 1 < choice.Tried.Length ? $"{rows.Count - 1} of the " : "the ";
        report.Heading($"Automatic choice ({shown}{Phrases.Count(choice.Tried.Length, "model")} tried)");
        report.Table(rows, labelColumns: 3);
        report.Paragraph($"The score is the {criterion}, plus a charge for a trend or a cycle that red noise could mimic.");
        string auto = spelling("auto", null);
        report.Line($"To repeat this choice, in place of {auto}: {MeanJson.OptionsOf(choice.Options).Spell(spelling)}");
    }

    /// <summary>The best of the models with the fewest terms in the mean, which shows what the terms gain.</summary>
    private static TriedModel Plainest(ModelChoice choice) =>
        choice.Tried.MinBy(tried => tried.Options.Trend + tried.Options.Cycles.Count)!;

    private static double CycleAt(Regression regression, int cycle, double phase)
    {
        double sum = 0;
        for (int term = regression.Terms.FirstWave; term < regression.Names.Length; term += 2)
        {
            var (own, harmonic) = regression.Terms.WaveOf(term);
            var (sin, cos) = double.SinCosPi(2 * harmonic * phase);
            sum += own == cycle ? (regression.Coefficients[term] * cos) + (regression.Coefficients[term + 1] * sin) : 0;
        }

        return sum;
    }
}
