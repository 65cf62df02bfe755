using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Fit a series and write one HTML page: forecast, spectrum, components and checks.</summary>
[Verb("report", Product = VerbProduct.Page)]
public sealed partial class ReportRequest : ModelRequest<ReportResponse>
{
    /// <summary>Up to this many points, two orders above a given one are cheap enough to compare with it.</summary>
    private const int ShortSeries = 20_000;

    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>The page's title. Default: the names of the column and the file.</summary>
    [Option("TEXT")]
    public string? Title { get; init; }

    /// <summary>How far to forecast, in the unit of the times. Default: from the model's memory.</summary>
    [Option("T", IsPositive = true)]
    public double? Horizon { get; init; }

    /// <summary>Whether to add the posterior, and to carry its uncertainty into the forecast.</summary>
    [OptionGroup]
    public SamplingOptions Sampling { get; init; } = new();

    private protected override Response Respond(Job job)
    {
        SourcedSeries data = ReadSeries(job, Data, Sampling);
        ProcessPosterior? posterior = PosteriorOf(job, data, Sampling);
        ProcessFit? fit = posterior?.Fit;
        ProcessModel? model = fit?.Model ?? GivenModel(job);
        FitOptions options = Fitting.ForEngine(job, Reading);
        OrderScan? scan = null;
        if (model is null)
        {
            (fit, scan) = FittingOptions.FitOrScan(job, data.Series, options);
            job.Note("fitted", $"Fitted {FitText.Brief(fit)}.");
            FittingOptions.TellOf(job, fit);
            model = fit.Model;
        }

        scan ??= options.Auto ? null : Rivals(job, fit?.Series ?? data.Series, model, options);
        var report = new ProcessReport(data, model, fit, scan, Horizon, job) { Posterior = posterior };
        string title = Title ?? ProcessReport.TitleOf(data);
        Response summary = posterior is not null ? PosteriorRequest.Describe(job, data, posterior)
            : fit is null ? LoglikRequest.Describe(data, model, null, data.Series)
            : FitRequest.Describe(job, data, fit, scan);
        return new ReportResponse(model, fit, data)
        {
            Text = summary.Text,
            Json = summary.Json,
            Table = summary.Table,
            Stored = summary.Stored ?? (json => ModelFile.Write(json, model, job.Units.Name)),
            Report = stream => report.Write(stream, title),
        };
    }

    /// <summary>The models of the same kind, to set a given order beside; null if the data cannot bear them.</summary>
    private static OrderScan? Rivals(Job job, TimeSeries series, ProcessModel model, FitOptions options)
    {
        int extra = series.Count > ShortSeries ? 0 : Math.Clamp(Math.Min(series.Count / 10, 10) - model.Order, 0, 2);
        var rivals = new FitOptions
        {
            MaxOrder = model.Order + extra,
            MaxMovingAverageOrder = (model as CarmaModel)?.Beta.Length,
            Scale = (model as CarModel)?.Scale,
            EstimateNoise = options.EstimateNoise || model.NoiseVariance > 0,
            BandNoise = options.BandNoise || model.HasBandNoise,
            ReferenceBand = options.ReferenceBand ?? model.Bands.FirstOrDefault(band => model.HasLags && band.Lag == 0)?.Name,
            Rules =
                [.. model.Bands.Where(band => band.Lag != 0).Select(band => ParameterRule.Fix($"lag[{band.Name}]", band.Lag))],
            Mean = options.Mean,
            Trend = model.Regression?.Trend ?? 0,
            Cycles = model.Regression?.Cycles ?? [],
            Transform = model.Transform,
            Criterion = options.Criterion,
            Threads = options.Threads,
        };
        try
        {
            return OrderScan.Run(series, rivals, job.Cancellation);
        }
        catch (Exception failure) when (failure is InvalidInputException or ComputationException)
        {
            job.Note("notCompared", $"Other orders could not be compared. {failure.Message}");
            return null;
        }
    }
}

/// <summary>The result of <see cref="ReportRequest"/>.</summary>
public sealed class ReportResponse : Response
{
    internal ReportResponse(ProcessModel model, ProcessFit? fit, SourcedSeries data)
    {
        Model = model;
        Fit = fit;
        Data = data;
    }

    /// <summary>The model, as given or as fitted.</summary>
    public ProcessModel Model { get; }

    /// <summary>The fit; null if the model was given.</summary>
    public ProcessFit? Fit { get; }

    /// <summary>The series, as it was read.</summary>
    public SourcedSeries Data { get; }
}
