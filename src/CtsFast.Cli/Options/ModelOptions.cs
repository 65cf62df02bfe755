using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary>The model that a verb works with: from <c>--model</c>, or else fitted first with the fit flags.</summary>
internal sealed class ModelOptions
{
    private readonly Flag _model;

    public ModelOptions(Verb verb)
    {
        const string Description = "A model file, or the JSON of a fit. Without it, a model is fitted first.";
        _model = verb.AddFlag("--model", "MODEL", Description, FittingOptions.Section);
        _model.NamesFile = true;
        Fitting = new FittingOptions(verb);
    }

    public FittingOptions Fitting { get; }

    /// <summary>The model of <c>--model</c>, or null without the flag.</summary>
    public ProcessModel? Load(Call call)
    {
        call.Exclude(_model, Fitting.Flags);
        return call.Text(_model) is { } path ? FittingOptions.ReadModel(call, path) : null;
    }

    /// <summary>Fits the series, and reports the model and its warnings on stderr.</summary>
    public ProcessFit Fit(Call call, SourcedSeries data)
    {
        ProcessFit fit = ProcessFit.Fit(data.Series, Fitting.Read(call), call.Cancellation);
        call.Terminal.Note($"Fitted {fit}.");
        FittingOptions.PrintWarnings(call, fit);
        return fit;
    }

    /// <summary>For a verb whose FILE is optional. The fit is null with <c>--model</c>, and the data without FILE.</summary>
    public (ProcessModel Model, ProcessFit? Fit, SourcedSeries? Data) LoadOrFit(Call call, SeriesOptions input)
    {
        ProcessModel? given = Load(call);
        SourcedSeries? data = call.Text(input.File) is null ? null : input.Read(call);
        if (given is not null)
            return (given, null, data);

        ProcessFit fit =
            Fit(call, data ?? throw new UsageException($"{call.Command.Name} needs --model MODEL, or a FILE to fit."));
        return (fit.Model, fit, data);
    }
}
