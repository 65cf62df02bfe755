using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Fit a continuous-time AR or ARMA model by maximum likelihood.</summary>
[Verb("fit", HasCharts = true, SaveHelp = "Write the fitted model, for `model` and `start`.")]
public sealed partial class FitRequest : Request<FitResponse>
{
    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>What to fit.</summary>
    [OptionGroup]
    public FittingOptions Fitting { get; init; } = new();

    /// <summary>How to read the data.</summary>
    [OptionGroup]
    public ReadingOptions Reading { get; init; } = new();

    internal static FitResponse Describe(Job job, SourcedSeries data, ProcessFit fit, OrderScan? scan) => new(fit, scan, data)
    {
        Text = report => WriteText(report, data, fit, scan, job.Spelling),
        Json = json => WriteJson(json, fit, data),
        Table = () => ToTable(FitParameter.Of(fit)),
        Charts = () => [.. LagCharts.Of(fit, data).DefaultIfEmpty(ModelCharts.Roots(fit.Model, data))],
        Stored = json => ModelFile.Write(json, fit.Model, job.Units.Name),
    };

    private protected override Response Respond(Job job)
    {
        FitOptions options = Fitting.ForEngine(job, Reading);
        SourcedSeries data = Fitting.Read(job, Data, Reading);
        (ProcessFit fit, OrderScan? scan) = FittingOptions.FitOrScan(job, data.Series, options);
        FittingOptions.TellOf(job, fit);
        return Describe(job, data, fit, scan);
    }

    private static void WriteText(TextReport report, SourcedSeries data, ProcessFit fit, OrderScan? scan, OptionSpelling spelling)
    {
        report.Line($"{FitText.ModelName(fit.Model)} model of {data.ValueColumn} in {data.Source}");
        FitText.Sampling(report, data);
        if (scan is not null)
            FitText.OrderChoice(report, scan);

        MeanText.Choice(report, fit, spelling);
        FitText.Parameters(report, fit);
        MeanText.Terms(report, fit.Model, data);
        if (FitJson.HasFamiliar(fit))
            FamiliarText.Parameters(report, fit.Model, fit.Describe(), data);
        LagText.Write(report, fit, data);
        FitText.OrderTable(report, fit);
        FitText.Roots(report, fit.Model, data);
        FitText.Criteria(report, fit);
        FamiliarText.Search(report, fit);
        FamiliarText.Clipped(report, fit, data);
        report.Line();
        report.Paragraph(fit.StopMessage);
    }

    private static void WriteJson(Utf8JsonWriter json, ProcessFit fit, SourcedSeries data)
    {
        FitJson.WriteProperties(json, fit, data);
        ParameterCovariance covariance = fit.Covariance;
        json.WriteStartObject("covariance");
        json.WriteStartArray("names");
        foreach (string name in covariance.Names)
            json.WriteStringValue(name);

        json.WriteEndArray();
        json.WriteStartArray("matrix");
        for (int row = 0; row < covariance.Names.Length; row++)
        {
            json.WriteStartArray();
            for (int column = 0; column < covariance.Names.Length; column++)
            {
                json.WriteFiniteValue(covariance[row, column]);
            }

            json.WriteEndArray();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static ResultTable ToTable(List<FitParameter> parameters) => new ResultTable()
        .Add("parameter", [.. parameters.Select(parameter => parameter.Name)])
        .Add("estimate", [.. parameters.Select(parameter => parameter.Estimate)])
        .Add("standardError", [.. parameters.Select(parameter => parameter.StandardError)]);
}

/// <summary>The result of <see cref="FitRequest"/>.</summary>
public sealed class FitResponse : Response
{
    internal FitResponse(ProcessFit fit, OrderScan? scan, SourcedSeries data)
    {
        Fit = fit;
        Scan = scan;
        Data = data;
    }

    /// <summary>The fit.</summary>
    public ProcessFit Fit { get; }

    /// <summary>Every order that was tried; null if the order was given.</summary>
    public OrderScan? Scan { get; }

    /// <summary>The series, as it was read.</summary>
    public SourcedSeries Data { get; }
}
