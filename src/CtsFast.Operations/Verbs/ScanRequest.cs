using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Fit every order up to a maximum, and compare them.</summary>
[Verb("scan", SaveHelp = "Write the best model, for `model` and `start`.")]
public sealed partial class ScanRequest : Request<ScanResponse>
{
    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>What to fit. It takes no single order.</summary>
    [OptionGroup(Without = ["Order", "Drw", "Dho"])]
    public FittingOptions Fitting { get; init; } = new();

    /// <summary>How to read the data.</summary>
    [OptionGroup]
    public ReadingOptions Reading { get; init; } = new();

    private protected override Response Respond(Job job)
    {
        FitOptions options = Fitting.ForEngine(job, Reading);
        SourcedSeries data = Fitting.Read(job, Data, Reading);
        OrderScan scan = OrderScan.Run(data.Series, options, job.Cancellation);
        FittingOptions.TellOf(job, scan.Best);
        return new ScanResponse(scan, data)
        {
            Text = report => WriteText(report, data, scan, job.Spelling),
            Json = json => WriteJson(json, scan, data),
            Table = () => ToTable(scan),
            Stored = json => ModelFile.Write(json, scan.Best.Model, job.Units.Name),
        };
    }

    private static void WriteText(TextReport report, SourcedSeries data, OrderScan scan, OptionSpelling spelling)
    {
        report.Line($"{Phrases.Count(scan.Fits.Length, "model")} of {data.ValueColumn} in {data.Source}");
        FitText.Sampling(report, data);
        MeanText.Choice(report, scan.Best, spelling);
        FitText.OrderChoice(report, scan);
        report.Heading($"The best is {FitText.ModelName(scan.Best.Model)}.");
        FitText.Parameters(report, scan.Best);
        MeanText.Terms(report, scan.Best.Model, data);
        LagText.Write(report, scan.Best, data);
        FitText.Roots(report, scan.Best.Model, data);
        FamiliarText.Clipped(report, scan.Best, data);
    }

    private static void WriteJson(Utf8JsonWriter json, OrderScan scan, SourcedSeries data)
    {
        json.WriteStartArray("fits");
        foreach (ProcessFit fit in scan.Fits)
            FitJson.Write(json, fit, data);

        json.WriteEndArray();
        json.WritePropertyName("best");
        FitJson.Write(json, scan.Best, data);
    }

    private static ResultTable ToTable(OrderScan scan)
    {
        ProcessFit[] fits = [.. scan.Fits];
        return new ResultTable()
            .AddExact("order", Array.ConvertAll(fits, fit => (double)fit.Model.Order))
            .AddExact("ma", Array.ConvertAll(fits, fit => (fit.Model as CarmaModel)?.Beta.Length ?? double.NaN))
            .Add("logLikelihood", Array.ConvertAll(fits, fit => fit.LogLikelihood))
            .Add("aic", Array.ConvertAll(fits, fit => fit.Aic))
            .Add("aicc", Array.ConvertAll(fits, fit => fit.Aicc))
            .Add("bic", Array.ConvertAll(fits, fit => fit.Bic))
            .Add("converged", Array.ConvertAll(fits, fit => fit.Converged))
            .Add("best", Array.ConvertAll(fits, fit => fit == scan.Best));
    }
}

/// <summary>The result of <see cref="ScanRequest"/>.</summary>
public sealed class ScanResponse : Response
{
    internal ScanResponse(OrderScan scan, SourcedSeries data)
    {
        Scan = scan;
        Data = data;
    }

    /// <summary>The fit of every order, and the best.</summary>
    public OrderScan Scan { get; }

    /// <summary>The series, as it was read.</summary>
    public SourcedSeries Data { get; }
}
