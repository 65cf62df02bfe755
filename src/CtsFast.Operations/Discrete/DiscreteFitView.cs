using System.Collections.Immutable;
using System.Text.Json;
using CtsFast.IO;
using CtsFast.StateSpace;

namespace CtsFast.Operations;

/// <summary>What the verbs that fit ARIMA and structural models share: their input, and the description of a fit.</summary>
internal static class DiscreteFitView
{
    public const int UsualSteps = 12;

    public static RegressedSeries ReadRegressed(this Job job, Input input, ReadingOptions reading, string? regressors)
    {
        using Stream stream = input.OpenTable();
        string[] names = regressors?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        var series = RegressedSeries.Read(stream, input.Name, reading.ForReader() with { Regressors = names }, job.Cancellation);
        job.Tell(series.Notices);
        return series;
    }

    /// <summary>The period that was given, or else that of monthly or quarterly times.</summary>
    public static int? PeriodOf(Job job, int? given, RegressedSeries series)
    {
        if (given is null && series.Rows.StepsInYear is { } steps)
            job.Note("period", $"A year has {steps} of these times, so that is the period. {Named("period")} gives another.");
        return given ?? series.Rows.StepsInYear;
    }

    /// <summary>The steps that were asked for, or else as many as the regressors reach, or the usual.</summary>
    public static int StepsOf(Job job, int? given, RegressedSeries series)
    {
        if (given is null && series.UsualSteps(UsualSteps) == 0)
            job.Note("noForecast", "There is no forecast. For one, add rows at the end that have the regressors and no value.");
        return given ?? series.UsualSteps(UsualSteps);
    }

    public static void WriteForecast(Utf8JsonWriter json, EvenData data, OutputEstimates forecast)
    {
        json.WriteStartObject("forecast");
        json.WriteTimes(data.Axis, data.Times(data.Count, forecast.Mean.Length));
        DiscreteFitJson.WriteForecast(json, forecast);
        json.WriteEndObject();
    }

    /// <summary>A row for each estimate, with its standard error.</summary>
    public static IEnumerable<string[]> Rows(FitResult fit, ImmutableArray<double> estimates) =>
        estimates.Select((value, i) => new[]
        {
            fit.Covariance.Names[i],
            Figures.Significant(value),
            fit.Covariance[i, i] == 0 ? "fixed" : Figures.StandardError(Math.Sqrt(fit.Covariance[i, i]), 4),
        });

    public static void Summarize(TextReport report, FitResult fit, List<string[]> rows)
    {
        report.Line();
        report.Table(rows);
        report.Line();
        report.Line(
            $"log-likelihood {Figures.Fixed(fit.LogLikelihood, 3)}, "
            + $"AIC {Figures.Fixed(fit.Aic, 3)}, BIC {Figures.Fixed(fit.Bic, 3)}");
        report.Paragraph(fit.StopMessage);
    }

    public static void AddWarnings(HtmlPage page, Job job, FitResult fit)
    {
        foreach (FitWarning warning in fit.Warnings)
            page.Callout(warning.Notice.ToString(job.Spelling), isGood: false);
    }

    /// <summary>The values and residuals, and then the mean and standard error of the series and of its forecast.</summary>
    public static ResultTable Tabulate(
        EvenData data, ImmutableArray<double> residuals, OutputEstimates series, OutputEstimates forecast)
    {
        int rows = data.Count + forecast.Mean.Length;
        return new ResultTable()
            .AddTime(data.Axis, data.Times(0, rows))
            .AddExact("value", DiscreteView.Column(data.Values, rows))
            .Add("residual", DiscreteView.Column(residuals.AsSpan(), rows))
            .Add("mean", [.. series.Mean, .. forecast.Mean])
            .Add("se", Array.ConvertAll<double, double>([.. series.Variance, .. forecast.Variance], Math.Sqrt));
    }
}
