using System.Collections.Immutable;
using CtsFast.IO;
using CtsFast.StateSpace;

namespace CtsFast.Operations;

/// <summary>Split an evenly spaced series into a level, a slope and a season, and forecast it.</summary>
[Verb("structural", HasCharts = true, HasReport = true, SaveHelp = "Save the state-space model of the series, for kalman.")]
public sealed partial class StructuralRequest : Request<StructuralResponse>
{
    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>A level alone, a level with a slope, or those with a season.</summary>
    [Option("level|trend|bsm")]
    public required StructuralType Type { get; init; }

    /// <summary>The number of points in a season, for bsm. Default: 12 for months and 4 for quarters.</summary>
    [Option("S", Lowest = 2)]
    public int? Period { get; init; }

    /// <summary>How many steps to forecast. Default: 12, or as far as the regressors reach.</summary>
    [Option("N", Highest = EvenData.MostSteps)]
    public int? Steps { get; init; }

    /// <summary>The regressors, and the rules on variances and coefficients.</summary>
    [OptionGroup]
    public RegressionOptions Regression { get; init; } = new();

    /// <summary>How to read the data.</summary>
    [OptionGroup]
    public ReadingOptions Reading { get; init; } = new();

    private protected override Response Respond(Job job)
    {
        RegressedSeries series = job.ReadRegressed(Data, Reading, Regression.Regressors);
        var data = new EvenData(series);
        var fit = StructuralFit.Fit(data.Values, ForEngine(job, series), job.Cancellation);
        job.Tell(fit.Warnings.Select(warning => warning.Notice));

        OutputEstimates forecast = fit.Forecast(DiscreteFitView.StepsOf(job, Steps, series), job.Cancellation);
        var components = new Lazy<ImmutableArray<StructuralComponent>>(() => fit.Decompose(job.Cancellation));
        OutputView[] Views() =>
        [
            new(data.Names[0], data.Values, Curve.Of(fit.Smooth(job.Cancellation)), Curve.Of(forecast))
            {
                Residuals = [.. fit.Residuals],
            },
        ];
        void Summarize(TextReport report)
        {
            DiscreteFitView.Summarize(report, fit, [["parameter", "estimate", "standard error"], .. Rows(fit)]);
            DiscreteView.PrintForecast(report, data, data.Names[0], Curve.Of(forecast));
        }

        return new StructuralResponse(fit, forecast)
        {
            Text = report =>
            {
                report.Line($"{fit.Options.Title}: {data.Description}");
                Summarize(report);
            },
            Json = json =>
            {
                DiscreteFitJson.Write(json, fit);
                json.WriteTimes(data.Axis, data.Times(0, data.Count));
                DiscreteFitJson.WriteComponents(json, components.Value);
                json.WriteNumbers("residuals", fit.Residuals.AsSpan());
                DiscreteFitView.WriteForecast(json, data, forecast);
            },
            Table = () => components.Value.Aggregate(
                DiscreteFitView.Tabulate(data, fit.Residuals, fit.Smooth(job.Cancellation), forecast),
                (table, part) => table
                    .Add(part.Name, DiscreteView.Column(part.Mean.AsSpan(), table.RowCount))
                    .Add($"{part.Name}Se", DiscreteView.Column([.. part.Variance.Select(Math.Sqrt)], table.RowCount))),
            Stored = json => StateSpaceFile.Write(json, fit.Model),
            Charts = () => [.. DiscreteView.Charts(data, Views()), .. components.Value.Select(part => Draw(data, part))],
            Report = stream => DiscreteView.WritePage(stream, fit.Options.Title, data, Views(), page =>
            {
                DiscreteFitView.AddWarnings(page, job, fit);
                Summarize(page);
                page.Section("Components");
                foreach (StructuralComponent part in components.Value)
                    page.Figure(Draw(data, part), Explain(part.Name));
            }),
        };
    }

    private static IEnumerable<string[]> Rows(StructuralFit fit) => DiscreteFitView.Rows(fit, fit.Estimates).Select(
        (row, i) => i < fit.VarianceCount
            ? [$"{row[0]} variance", row[1], fit.Estimates[i] == 0 && row[2] != "fixed" ? "" : row[2]]
            : row);

    private static Chart Draw(EvenData data, StructuralComponent part)
    {
        var chart = new Chart($"The {part.Name} component", data.TimeAxis, new(part.Name)) { IsWide = true, Height = 220 };
        double[] times = data.Times(0, data.Count);
        return part.Name == "irregular"
            ? chart.HorizontalRule(0, Palette.Muted)
                .Points(times, [.. part.Mean.Select((mean, t) => double.IsNaN(data.Values[t]) ? double.NaN : mean)], Palette.Data)
            : chart.Estimate(times, [.. part.Mean], [.. part.Variance], Palette.Model, "smoothed");
    }

    private static string Explain(string component) => component switch
    {
        "level" => "The series without its season, regression and noise, within its 95% band.",
        "slope" => "How much the level tends to move in one step, within its 95% band.",
        "seasonal" => "What the season adds to the level, within its 95% band.",
        "regression" => "What the regressors add, at their estimated coefficients.",
        _ => "What the other components leave of each value. It should show no pattern.",
    };

    private StructuralOptions ForEngine(Job job, RegressedSeries series) => new()
    {
        Type = Type,
        Period = Type == StructuralType.Bsm ? DiscreteFitView.PeriodOf(job, Period, series) ?? throw job.Missing("period") : null,
        Regressors = series.Regressors,
        Rules = Regression.Rules,
        MaxIterations = Regression.MaxIterations,
    };
}

/// <summary>The result of <see cref="StructuralRequest"/>.</summary>
public sealed class StructuralResponse : Response
{
    internal StructuralResponse(StructuralFit fit, OutputEstimates forecast) => (Fit, Forecast) = (fit, forecast);

    /// <summary>The fit, which gives the components.</summary>
    public StructuralFit Fit { get; }

    /// <summary>The mean and the variance of each step after the series.</summary>
    public OutputEstimates Forecast { get; }
}
