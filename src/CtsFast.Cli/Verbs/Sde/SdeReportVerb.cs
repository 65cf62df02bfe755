using CtsFast.GreyBox;

namespace CtsFast.Cli;

/// <summary><c>sde report</c>: from a model and its data to one HTML page.</summary>
internal sealed class SdeReportVerb : Verb
{
    private readonly Flag _output;
    private readonly Flag _title;
    private readonly Flag _noFit;
    private readonly Flag _profiles;
    private readonly SdeModelOptions _model;
    private readonly SdeFitOptions _fitting;
    private readonly SdeDataOptions _data;

    public SdeReportVerb()
        : base("report", "Fit a model and write one HTML page: estimates, predictions, states and residual checks.")
    {
        _output =
            new Flag("--output", "FILE", "The .html file to write, or - for stdout.") { Aliases = { "-o" }, NamesFile = true };
        Add(_output);
        _title = AddFlag("--title", "TEXT", "The page's title. Default: the names of the files.");
        _noFit = AddFlag("--no-fit", null, "Report on the model's values as they are.");
        _profiles = AddFlag("--profiles", null, "Add the profile likelihood of every estimate.");
        _model = new SdeModelOptions(this);
        _fitting = new SdeFitOptions(this);
        _data = new SdeDataOptions(this);
    }

    public override IReadOnlyList<string> Examples => ["sde report house.sde data.csv --profiles -o report.html"];

    public override void Run(Call call)
    {
        Destination file = ReportVerb.PageDestination(call, _output);
        call.Exclude(_noFit, _profiles);
        SdeModel model = _model.Read(call);
        List<SourcedData> sets = _data.Read(call, model);
        bool fits = !call.Has(_noFit) && model.Parameters.Any(parameter => parameter.IsEstimated);
        SdeFit? fit = fits ? _fitting.Fit(call, model, sets) : null;
        IReadOnlyList<SdeProfile> profiles = fit is not null && call.Has(_profiles) ? SdeProfileVerb.Profile(call, fit) : [];
        var report = new SdeReport(fit?.Model ?? model, sets, fit, profiles, _fitting.Read(call), call.Cancellation);
        string others = sets.Exists(set => set.Table != sets[0].Table) ? " and others" : "";
        string title =
            call.Text(_title) ?? $"{Path.GetFileName(_model.Source(call))} on {Path.GetFileName(sets[0].Table.Source)}{others}";
        if (file.IsStandardOutput)
            report.Write(call.Terminal.Output, title);
        else
            file.Write(stream => report.Write(stream, title));
    }
}
