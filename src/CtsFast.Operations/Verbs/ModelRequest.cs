using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>A request that works with a CAR or CARMA model: the one that is given, or else one that it fits first.</summary>
/// <typeparam name="TResponse">The type of its response.</typeparam>
public abstract class ModelRequest<TResponse> : Request<TResponse>
    where TResponse : Response
{
    private protected ModelRequest()
    {
    }

    /// <summary>A model file, or the JSON of a fit. Without it, a model is fitted first.</summary>
    [Option("MODEL", Section = FittingOptions.Section, Excludes = [nameof(Fitting)])]
    public Input? Model { get; init; }

    /// <summary>What to fit, where no model is given.</summary>
    [OptionGroup]
    public FittingOptions Fitting { get; init; } = new();

    /// <summary>How to read the data.</summary>
    [OptionGroup]
    public ReadingOptions Reading { get; init; } = new();

    /// <summary>The model that is given, or null.</summary>
    private protected ProcessModel? GivenModel(Job job) => Model is null ? null : job.GivenModel ??= job.ReadModel(Model);

    /// <summary>Reads a series with the regressors of the model that is given, or is to be fitted.</summary>
    private protected SourcedSeries ReadSeries(Job job, Input data) => GivenModel(job) is { } given
        ? job.ReadSeries(data, Reading, given.Regression?.Regressors)
        : Fitting.Read(job, data, Reading);

    /// <summary>The model, the fit if one was made, and the series less any points that the fit left out.</summary>
    private protected (ProcessModel Model, ProcessFit? Fit, TimeSeries Series) ModelOf(Job job, SourcedSeries data)
    {
        if (GivenModel(job) is { } given)
            return (given, null, data.Series);
        ProcessFit fit = FitModel(job, data);
        return (fit.Model, fit, fit.Series);
    }

    /// <summary>Reads a series where the parameters may be drawn, which rules out a given model.</summary>
    private protected SourcedSeries ReadSeries(Job job, Input data, SamplingOptions sampling) =>
        sampling.Posterior && Model is not null
            ? throw new UsageException($"{Named("posterior")} draws the parameters, so it cannot be given with {Named("model")}.")
            : ReadSeries(job, data);

    /// <summary>The posterior, if it is asked for, whose warnings are told.</summary>
    private protected ProcessPosterior? PosteriorOf(Job job, SourcedSeries data, SamplingOptions sampling)
    {
        if (sampling.IfAskedFor(Fitting.Effort) is not { } options)
            return null;
        ProcessPosterior posterior = SamplingOptions.Sample(job, data.Series, Fitting.ForEngine(job, Reading), options);
        job.Note("sampled", $"Drew from the posterior of {FitText.ModelName(posterior.Fit.Model)}: {posterior}.");
        return posterior;
    }

    /// <summary>Fits the series, and tells of the model and its warnings.</summary>
    private protected ProcessFit FitModel(Job job, SourcedSeries? data)
    {
        TimeSeries series = data?.Series
            ?? throw new UsageException(
                $"{job.Verb.Name} needs {Named("model")} MODEL, or a {Named("data")} to fit.", "missingOption");
        ProcessFit fit = ProcessFit.Fit(series, Fitting.ForEngine(job, Reading), job.Cancellation);
        job.Note("fitted", $"Fitted {FitText.Brief(fit)}.");
        FittingOptions.TellOf(job, fit);
        return fit;
    }
}
