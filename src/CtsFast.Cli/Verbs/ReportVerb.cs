using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary><c>report</c>: from a data file to one HTML page.</summary>
internal sealed class ReportVerb : Verb
{
    /// <summary>Up to this many points, two orders above a given one are cheap enough to compare with it.</summary>
    private const int ShortSeries = 20_000;

    private readonly Flag _output;
    private readonly Flag _title;
    private readonly Flag _horizon;
    private readonly ModelOptions _model;
    private readonly SeriesOptions _input;

    public ReportVerb()
        : base("report", "Fit a series and write one HTML page: forecast, spectrum, components and checks.")
    {
        _output =
            new Flag("--output", "FILE", "The .html file to write, or - for stdout.") { Aliases = { "-o" }, NamesFile = true };
        Add(_output);
        _title = AddFlag("--title", "TEXT", "The page's title. Default: the names of the column and the file.");
        _horizon = AddFlag("--horizon", "T", "How far to forecast, in the unit of the times. Default: from the model's memory.");
        _model = new ModelOptions(this);
        _input = new SeriesOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "report data.csv -o report.html",
        "report curve.csv --order 2 --ma 1 --horizon 365 -o curve.html",
    ];

    /// <summary>The checked place for a page: an HTML file, or stdout.</summary>
    public static Destination PageDestination(Call call, Flag output)
    {
        Destination file = Destination.Of(call, output) ?? throw call.Missing(output);
        if (!file.IsStandardOutput && Path.GetExtension(file.Path).ToLowerInvariant() is not (".html" or ".htm"))
            throw new UsageException($"A report is an HTML page. End the name of {file.Path} in .html.");
        return file;
    }

    public override void Run(Call call)
    {
        Destination file = PageDestination(call, _output);
        double? horizon = call.PositiveNumber(_horizon);
        SourcedSeries data = _input.Read(call);
        ProcessModel? model = _model.Load(call);
        FitOptions options = _model.Fitting.Read(call);
        ProcessFit? fit = null;
        OrderScan? scan = null;
        if (model is null)
        {
            scan = options is { Order: null, Start: null } ? OrderScan.Run(data.Series, options, call.Cancellation) : null;
            fit = scan?.Best ?? ProcessFit.Fit(data.Series, options, call.Cancellation);
            call.Terminal.Note($"Fitted {fit}.");
            FittingOptions.PrintWarnings(call, fit);
            model = fit.Model;
        }

        scan ??= Rivals(call, fit?.Series ?? data.Series, model, options);
        var report = new ProcessReport(data, model, fit, scan, horizon, call.Cancellation);
        string title = call.Text(_title) ?? $"{data.ValueColumn} in {Path.GetFileName(data.Source)}";
        if (file.IsStandardOutput)
            report.Write(call.Terminal.Output, title);
        else
            file.Write(stream => report.Write(stream, title));
    }

    /// <summary>The models of the same kind, to set a given order beside; null if the data cannot bear them.</summary>
    private static OrderScan? Rivals(Call call, TimeSeries series, ProcessModel model, FitOptions options)
    {
        int extra = series.Count > ShortSeries ? 0 : Math.Clamp(Math.Min(series.Count / 10, 10) - model.Order, 0, 2);
        var rivals = new FitOptions
        {
            MaxOrder = model.Order + extra,
            MaxMovingAverageOrder = (model as CarmaModel)?.Beta.Length,
            Scale = (model as CarModel)?.Scale,
            EstimateNoise = options.EstimateNoise || model.NoiseVariance > 0,
            Mean = options.Mean,
            Criterion = options.Criterion,
            Threads = options.Threads,
        };
        try
        {
            return OrderScan.Run(series, rivals, call.Cancellation);
        }
        catch (Exception failure) when (failure is InvalidInputException or ComputationException)
        {
            call.Terminal.Note($"Other orders could not be compared. {failure.Message}");
            return null;
        }
    }
}
