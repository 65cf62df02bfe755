using CtsFast.GreyBox;

namespace CtsFast.Operations;

/// <summary>Fit a model and write one HTML page: estimates, predictions, states and residual checks.</summary>
[Verb("sde report", Product = VerbProduct.Page)]
public sealed partial class SdeReportRequest : SdeRequest<SdeReportResponse>
{
    /// <summary>Tables with the time and each input and output. Each is a data set.</summary>
    [Option("DATA", IsOperand = true)]
    public required IReadOnlyList<Input> Data { get; init; }

    /// <summary>The page's title. Default: the names of the files.</summary>
    [Option("TEXT")]
    public string? Title { get; init; }

    /// <summary>Report on the model's values as they are.</summary>
    [Option(Excludes = [nameof(Profiles)])]
    public bool NoFit { get; init; }

    /// <summary>Add the profile likelihood of every estimate.</summary>
    [Option]
    public bool Profiles { get; init; }

    /// <summary>The objective and the search.</summary>
    [OptionGroup]
    public SdeFittingOptions Fitting { get; init; } = new();

    /// <summary>How to read the data. The model names the columns.</summary>
    [OptionGroup(Without = ["Value", "Error", "Band", "Duplicates"])]
    public ReadingOptions Reading { get; init; } = new();

    private protected override Response Respond(Job job)
    {
        SdeModel model = ReadModel(job);
        List<SourcedData> sets = job.ReadSets(Data, Reading, model);
        bool fits = !NoFit && model.Parameters.Any(parameter => parameter.IsEstimated);
        SdeFit? fit = fits ? Fitting.Fit(job, model, sets) : null;
        IReadOnlyList<SdeProfile> profiles = fit is not null && Profiles ? SdeProfileRequest.Profile(job, fit) : [];
        var report = new SdeReport(fit?.Model ?? model, sets, fit, profiles, Fitting.ForEngine(), job);
        string others = sets.Exists(set => set.Table != sets[0].Table) ? " and others" : "";
        string title =
            Title ?? $"{Path.GetFileName(Model.Name)} on {Path.GetFileName(sets[0].Table.Source)}{others}";
        Response summary = fit is null
            ? SdeLoglikRequest.Describe(job, model, sets, Fitting.ForEngine())
            : SdeFitRequest.Describe(job, model, sets, fit, extended: false);
        return new SdeReportResponse(fit?.Model ?? model, fit)
        {
            Text = summary.Text,
            Json = summary.Json,
            Table = summary.Table,
            Stored = summary.Stored,
            Report = stream => report.Write(stream, title),
        };
    }
}

/// <summary>The result of <see cref="SdeReportRequest"/>.</summary>
public sealed class SdeReportResponse : Response
{
    internal SdeReportResponse(SdeModel model, SdeFit? fit)
    {
        Model = model;
        Fit = fit;
    }

    /// <summary>The model, at the values that the page shows.</summary>
    public SdeModel Model { get; }

    /// <summary>The fit; null if the values were taken as given.</summary>
    public SdeFit? Fit { get; }
}
