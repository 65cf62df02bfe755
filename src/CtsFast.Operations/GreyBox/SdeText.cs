using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The readable tables of grey-box models, for a terminal or a page.</summary>
internal static class SdeText
{
    private const int MostCorrelated = 14;

    public static string Describe(List<SourcedData> sets) =>
        $"{Phrases.Count(sets.Sum(set => set.Data.Count), "row")} in "
        + $"{(sets.Count == 1 ? sets[0].Data.Name : $"{sets.Count} data sets")}";

    public static string Objective(SdeModel model, SdeOptions options)
    {
        var parts = new List<string>();
        if (options.HuberThreshold is { } threshold)
            parts.Add($"a Huber threshold of {Figures.Plain(threshold)}");
        if (model.Parameters.Any(parameter => parameter.PriorSd is not null))
            parts.Add("Gaussian priors");
        if (options.BoundsPenalty > 0)
            parts.Add("ctsmr's bounds penalty");
        return $"The objective is the Gaussian likelihood{(parts.Count > 0 ? " with " : "")}{Phrases.List(parts)}.";
    }

    public static void Declared(TextReport report, SdeModel model)
    {
        report.Heading("Parameters");
        List<string[]> rows = [["parameter", "kind", "value", "lower", "upper", "prior mean", "prior sd"]];
        foreach (SdeParameter each in model.Parameters)
        {
            string[] figures =
                [Given(each.Value), Given(each.Lower), Given(each.Upper), Given(each.PriorMean), Given(each.PriorSd)];
            rows.Add([each.Name, each.IsEstimated ? "estimated" : "fixed", .. figures]);
        }

        int columns = model.Parameters.Any(parameter => parameter.PriorSd is not null) ? 7 : 5;
        report.Table(rows.ConvertAll(row => row[..columns]), labelColumns: 2);
    }

    public static void Estimates(TextReport report, SdeFit fit, bool extended)
    {
        report.Heading("Parameters");
        List<string[]> rows = [["parameter", "estimate", "std. error", "t", "p", "dF/dPar", "dPen/dPar"]];
        foreach (SdeEstimate each in fit.Estimates)
        {
            rows.Add(
            [
                each.Name, Figures.Significant(each.Value), Figures.StandardError(each.StandardError, 4),
                Figures.Significant(each.IfDetermined(each.TValue), 4),
                each.PValue < 1e-16 ? "<1e-16" : Figures.Significant(each.IfDetermined(each.PValue), 3),
                Figures.Significant(each.ObjectiveSlope, 2), Figures.Significant(each.PenaltySlope, 2),
            ]);
        }

        report.Table(rows.ConvertAll(row => row[..(extended ? 7 : 5)]));
        string[] fixedOnes =
            [.. fit.Model.Parameters.Where(each => !each.IsEstimated).Select(each => $"{each.Name} = {Given(each.Value)}")];
        if (fixedOnes.Length > 0)
            report.Paragraph(string.Join(", ", fixedOnes), "  Fixed: ");
    }

    /// <summary>The lower triangle or, where that would be too wide, the strong pairs.</summary>
    public static void Correlations(TextReport report, SdeFit fit)
    {
        int n = fit.Estimates.Length;
        if (n < 2)
            return;

        bool isFull = n <= MostCorrelated;
        report.Heading(isFull ? "Correlations" : "Correlations beyond 0.7");
        List<string[]> rows = [isFull ? ["", .. fit.Covariance.Names.AsSpan(0, n - 1)] : ["parameter", "with", "correlation"]];
        for (int i = 1; i < n; i++)
        {
            var cells = new string[n];
            cells[0] = fit.Estimates[i].Name;
            for (int j = 0; j < n - 1; j++)
            {
                cells[j + 1] = j < i ? Figures.Fixed(Math.Round(fit.Covariance.Correlation(i, j), 2) + 0.0, 2) : "";
                if (!isFull && j < i && Math.Abs(fit.Covariance.Correlation(i, j)) > 0.7)
                    rows.Add([cells[0], fit.Estimates[j].Name, cells[j + 1]]);
            }

            if (isFull)
                rows.Add(cells);
        }

        report.Table(rows, isFull ? 1 : 2);
    }

    public static List<string[]> Likelihood(SdeLikelihood likelihood)
    {
        List<string[]> rows = [["negative log-likelihood", Figures.Fixed(likelihood.Nll, 6)]];
        if (likelihood.Prior != 0)
            rows.Add(["prior term", Figures.Fixed(likelihood.Prior, 6)]);
        if (likelihood.Penalty != 0)
            rows.Add(["penalty", Figures.Fixed(likelihood.Penalty, 6)]);
        if (rows.Count > 1)
            rows.Add(["objective", Figures.Fixed(likelihood.Objective, 6)]);
        return rows;
    }

    public static void Criteria(TextReport report, SdeFit fit)
    {
        report.Heading("Fit");
        report.Table(
        [
            .. Likelihood(fit.Likelihood),
            ["AIC", Figures.Fixed(fit.Aic, 3)],
            ["BIC", Figures.Fixed(fit.Bic, 3)],
            ["observed values", Figures.Plain(fit.ObservedCount)],
            ["degrees of freedom", Figures.Plain(fit.DegreesOfFreedom)],
        ]);
        report.Paragraph(Objective(fit.Model, fit.Options));
        report.Paragraph(fit.StopMessage);
    }

    public static void Intervals(TextReport report, IReadOnlyList<SdeProfile> profiles, double level)
    {
        report.Heading($"{Figures.Plain(100 * level)}% intervals");
        List<string[]> rows = [["parameter", "estimate", "profile from", "to", "Wald from", "to"]];
        foreach (SdeProfile each in profiles)
        {
            double[] figures = [each.Estimate.Value, each.Lower, each.Upper, each.WaldLower, each.WaldUpper];
            rows.Add([each.Estimate.Name, .. Array.ConvertAll(figures, figure => Figures.Significant(figure, 5))]);
        }

        report.Table(rows);
        if (profiles.Any(each => double.IsInfinity(each.Upper - each.Lower)))
            report.Paragraph("An inf in a profile interval means that the data set no limit on that side, within the bounds.");
    }

    private static string Given(double? value) =>
        value is { } number && double.IsFinite(number) ? Figures.Plain(number) : Figures.Absent;
}
