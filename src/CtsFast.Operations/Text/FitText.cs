using System.Numerics;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The parts of the readable account of a CAR or CARMA fit.</summary>
internal static class FitText
{
    /// <summary>
    /// A root this many times the scale has w within 0.02 of −1, where the likelihood is far from quadratic in φ.
    /// </summary>
    private const double WhiteRootSize = 100;

    public static string ModelName(int order, int? maOrder) => maOrder is { } q ? $"CARMA({order},{q})" : $"CAR({order})";

    public static string ModelName(ProcessModel model) => ModelName(model.Order, (model as CarmaModel)?.Beta.Length);

    /// <summary>The kind of model, its size and its log-likelihood, for a note.</summary>
    public static string Brief(ProcessFit fit) =>
        $"a {ModelName(fit.Model)} model with {Sizes(fit.Model)}; log-likelihood {Figures.Fixed(fit.LogLikelihood, 3)}";

    /// <summary>σ² is in value²/time^(2p − 1), so at a high order the unit of time alone can make it 1e61.</summary>
    public static bool HasReadableSigma2(ProcessModel model) => Math.Abs(Math.Log10(model.Sigma2 / model.Variance)) < 10;

    public static string CriterionName(InformationCriterion criterion) => criterion switch
    {
        InformationCriterion.Aic => "AIC",
        InformationCriterion.Aicc => "AICc",
        _ => "BIC",
    };

    public static void Sampling(TextReport report, SourcedSeries data)
    {
        TimeSeries series = data.Series;
        string times = data.Axis.IsAges ? "ages" : "times";
        string errors = series.Errors.IsEmpty ? "" : " with measurement errors";
        report.Line(
            $"{Phrases.Count(series.Count, "point")}{errors}, at {times} from {data.Axis.Format(series.Times[0])} to " +
            $"{data.Axis.Format(series.Times[^1])}, median gap {Durations.Of(series.MedianGap, data, 3)}");
    }

    public static void Parameters(TextReport report, ProcessFit fit)
    {
        List<string[]> rows = [["parameter", "estimate", "std. error", "t"]];
        foreach (FitParameter parameter in FitParameter.Of(fit))
        {
            if (parameter.Name == "sigma2" && !HasReadableSigma2(fit.Model))
                continue;
            double error = parameter.StandardError;
            bool known = double.IsFinite(error) && error > 0;

            // A large mean with a small error needs more than the usual digits to show anything below the error.
            double resolved = known ? Math.Log10(Math.Abs(parameter.Estimate) / error) + 3 : 0;
            rows.Add(
            [
                parameter.Name,
                Figures.Significant(parameter.Estimate, (int)Math.Clamp(resolved, 5, 15)),
                error is double.NaN or 0 ? "fixed" : Figures.StandardError(error, 3),
                known && parameter.CanBeZero ? Figures.Fixed(parameter.Estimate / error, 2) : "",
            ]);
        }

        report.Heading("Parameters");
        report.Table(rows);
        report.Line($"  P{Sizes(fit.Model)[1..]}.");
        if (!HasReadableSigma2(fit.Model))
            report.Line("  The size of sigma2 here comes from the unit of time, so it is given only in JSON and in tables.");
    }

    public static void OrderTable(TextReport report, ProcessFit fit)
    {
        OrderTableRow[] table = [.. fit.OrderTable];
        if (table.Length < 2 || fit.StopReason == StopReason.NoMaximum)
            return;

        if (fit.Model is CarModel car && HasWhiteRoot(car))
        {
            report.Heading("There is no order table: with a root that acts as white noise, its t statistics mean nothing.");
            return;
        }

        double lowest = double.PositiveInfinity;
        foreach (OrderTableRow row in table)
            lowest = Math.Min(lowest, row.Aic);

        List<string[]> rows = [["order", "t", "AIC", ""]];
        foreach (OrderTableRow row in table)
        {
            string mark = row.Aic == lowest ? "lowest" : "";
            rows.Add([$"{row.Order}", Figures.Fixed(row.TStatistic, 2), Figures.Fixed(row.Aic, 2), mark]);
        }

        report.Heading("Order table (what each order adds to those below it, judged from this one fit)");
        report.Table(rows, labelColumns: 0);
    }

    public static void Roots(TextReport report, ProcessModel model, SourcedSeries? data)
    {
        List<string[]> rows = [["real", "imaginary", "time scale", "frequency", "period"]];
        foreach (Complex root in model.Roots.AsSpan())
        {
            if (root.Imaginary < 0)
                continue;

            double frequency = root.Imaginary > 0 ? root.Imaginary / Math.Tau : double.NaN;
            rows.Add(
            [
                Figures.Significant(root.Real, 4),
                root.Imaginary > 0 ? $"+/-{Figures.Significant(root.Imaginary, 4)}" : "0",
                Durations.Of(-1 / root.Real, data),
                Figures.Significant(frequency, 4),
                Durations.Of(1 / frequency, data),
            ]);
        }

        report.Heading(data is { Axis.IsDates: true }
            ? $"Roots (slowest first; roots and frequencies are per {Durations.OneUnit(data)})"
            : "Roots (slowest first; time scales and periods are in the unit of the times)");
        report.Table(rows, labelColumns: 0);
    }

    public static void Criteria(TextReport report, ProcessFit fit)
    {
        List<string[]> rows =
        [
            ["log-likelihood", Figures.Fixed(fit.LogLikelihood, 3)],
            ["AIC", Figures.Fixed(fit.Aic, 3)],
            ["AICc", Figures.Fixed(fit.Aicc, 3)],
            ["BIC", Figures.Fixed(fit.Bic, 3)],
        ];
        if (fit.SumOfSquares is { } sumOfSquares)
        {
            rows.Add(["cts sum of squares", Figures.Significant(sumOfSquares)]);
            rows.Add(["cts AIC", Figures.Fixed(fit.CtsAic ?? double.NaN, 3)]);
            rows.Add(["cts BIC", Figures.Fixed(fit.CtsBic ?? double.NaN, 3)]);
        }

        report.Heading($"Criteria ({Phrases.Count(fit.ParameterCount, "parameter")})");
        report.Table(rows);
    }

    public static void OrderChoice(TextReport report, OrderScan scan)
    {
        List<string[]> rows = [["model", "log-likelihood", "AIC", "AICc", "BIC", "", ""]];
        foreach (ProcessFit fit in scan.Fits)
        {
            rows.Add(
            [
                ModelName(fit.Model),
                Figures.Fixed(fit.LogLikelihood, 3),
                Figures.Fixed(fit.Aic, 2),
                Figures.Fixed(fit.Aicc, 2),
                Figures.Fixed(fit.Bic, 2),
                fit == scan.Best ? "best" : "",
                fit.Converged ? "" : "not converged",
            ]);
        }

        report.Heading($"Order choice (the lowest {CriterionName(scan.Best.Options.Criterion)} is best)");
        report.Table(rows);
    }

    private static string Sizes(ProcessModel model) =>
        $"process sd {Figures.Significant(Math.Sqrt(model.Variance), 4)}"
        + (model.NoiseVariance > 0 ? $", noise sd {Figures.Significant(Math.Sqrt(model.NoiseVariance), 4)}" : "");

    private static bool HasWhiteRoot(CarModel model) => model.Roots[^1].Magnitude > WhiteRootSize * model.Scale;
}
