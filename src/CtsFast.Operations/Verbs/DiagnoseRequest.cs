using System.Text.Json;
using CtsFast.Diagnostics;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Test whether a model's residuals are white and normal.</summary>
[Verb("diagnose", HasCharts = true)]
public sealed partial class DiagnoseRequest : ModelRequest<DiagnoseResponse>
{
    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>The highest lag, in points. Default: 20 autocorrelations and 10 Ljung-Box tests.</summary>
    [Option("N", Lowest = 1)]
    public int? Lags { get; init; }

    private protected override Response Respond(Job job)
    {
        SourcedSeries data = ReadSeries(job, Data);
        (ProcessModel model, ProcessFit? fit, TimeSeries series) = ModelOf(job, data);
        ResidualDiagnostics tests = model.Diagnose(series, new DiagnosticOptions { Lags = Lags });
        return new DiagnoseResponse(tests, model, fit)
        {
            Text = report =>
            {
                report.Line($"Residuals of a {FitText.ModelName(model)} model of {data.ValueColumn} in {data.Source}");
                WriteText(report, tests);
            },
            Json = json =>
            {
                json.WriteTimes(data.Axis, series.Times.AsSpan());
                WriteJson(json, tests);
            },
            Table = () => BandRows.AddTo(new ResultTable().AddTime(data.Axis, series.Times.AsSpan()), BandRows.LabelsOf(series))
                .Add("standardizedResidual", [.. tests.Residuals]),
            Charts = () =>
            [
                DiagnosticCharts.Residuals(tests, series.Times, SeriesCharts.TimeAxis(data)),
                DiagnosticCharts.Autocorrelation(tests),
                DiagnosticCharts.LjungBox(tests),
                DiagnosticCharts.Cumulative(tests),
                DiagnosticCharts.Quantiles(tests),
            ],
        };
    }

    private static void WriteText(TextReport report, ResidualDiagnostics tests)
    {
        List<string[]> rows = [["lag", "autocorrelation", "Ljung-Box p", ""]];
        for (int lag = 1; lag < tests.Autocorrelation.Length; lag++)
        {
            rows.Add(
            [
                $"{lag}",
                Figures.Fixed(tests.Autocorrelation[lag], 3),
                lag <= tests.LjungBoxP.Length ? Figures.Fixed(tests.LjungBoxP[lag - 1], 4) : "",
                Math.Abs(tests.Autocorrelation[lag]) > tests.AutocorrelationBound ? "*" : "",
            ]);
        }

        report.Heading($"Correlation (* is beyond the 95% bound of {Figures.Fixed(tests.AutocorrelationBound, 3)})");
        report.Table(rows, labelColumns: 0);
        report.Heading(
            $"The cumulative periodogram strays by {Figures.Fixed(tests.CumulativePeriodogram.LargestDeviation, 3)}; "
            + $"its 95% bound is {Figures.Fixed(tests.CumulativePeriodogram.Bound, 3)}.");
        var (lowest, highest) = (tests.SortedResiduals[0], tests.SortedResiduals[^1]);
        report.Line($"The residuals run from {Figures.Fixed(lowest, 2)} to {Figures.Fixed(highest, 2)}.");
        report.Line();
        report.Paragraph(tests.Verdict);
    }

    private static void WriteJson(Utf8JsonWriter json, ResidualDiagnostics tests)
    {
        json.WriteNumbers("standardizedResiduals", tests.Residuals.AsSpan());
        json.WriteNumbers("residualAcf", tests.Autocorrelation.AsSpan());
        json.WriteFinite("residualAcfBound", tests.AutocorrelationBound);
        json.WriteNumbers("ljungBoxP", tests.LjungBoxP.AsSpan());
        json.WriteStartObject("cumulativePeriodogram");
        json.WriteNumbers("frequency", tests.CumulativePeriodogram.Frequencies.AsSpan());
        json.WriteNumbers("cumulative", tests.CumulativePeriodogram.Shares.AsSpan());
        json.WriteFinite("bound", tests.CumulativePeriodogram.Bound);
        json.WriteFinite("largestDeviation", tests.CumulativePeriodogram.LargestDeviation);
        json.WriteEndObject();
        json.WriteStartObject("qq");
        json.WriteNumbers("theoretical", tests.NormalQuantiles.AsSpan());
        json.WriteNumbers("sample", tests.SortedResiduals.AsSpan());
        json.WriteEndObject();
        json.WriteBoolean("adequate", tests.LooksAdequate);
        json.WriteString("verdict", tests.Verdict);
    }
}

/// <summary>The result of <see cref="DiagnoseRequest"/>.</summary>
public sealed class DiagnoseResponse : Response
{
    internal DiagnoseResponse(ResidualDiagnostics diagnostics, ProcessModel model, ProcessFit? fit)
    {
        Diagnostics = diagnostics;
        Model = model;
        Fit = fit;
    }

    /// <summary>The tests, and their verdict.</summary>
    public ResidualDiagnostics Diagnostics { get; }

    /// <summary>The model, as given or as fitted.</summary>
    public ProcessModel Model { get; }

    /// <summary>The fit; null if the model was given.</summary>
    public ProcessFit? Fit { get; }
}
