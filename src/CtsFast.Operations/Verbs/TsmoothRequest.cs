using System.Globalization;
using CtsFast.IO;
using CtsFast.StateSpace;

namespace CtsFast.Operations;

/// <summary>Smooth, fill in and extend an evenly spaced series about its mean.</summary>
[Verb("tsmooth", HasCharts = true, HasReport = true)]
public sealed partial class TsmoothRequest : Request<TsmoothResponse>
{
    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>A state-space model file, in R's letters or Kitagawa's.</summary>
    [Option("MODEL")]
    public required Input Model { get; init; }

    /// <summary>The last point to use, counted from 1. Default: the last of the series.</summary>
    [Option("N", Lowest = 1)]
    public int? FilterEnd { get; init; }

    /// <summary>The last position to estimate. Default: the last of the series.</summary>
    [Option("N", Lowest = 1, Highest = 100 * EvenData.MostSteps)]
    public int? PredictEnd { get; init; }

    /// <summary>Intervals to treat as missing, counted from 1.</summary>
    [Option("START:COUNT,...")]
    public IReadOnlyList<MissedInterval> Missed { get; init; } = [];

    /// <summary>Use only points between these limits, once the mean is subtracted.</summary>
    [Option("LO,HI")]
    public IReadOnlyList<double> Minmax { get; init; } = [];

    /// <summary>Add the full smoothed covariances of the state to the JSON.</summary>
    [Option]
    public bool Covariances { get; init; }

    /// <summary>How to read the data.</summary>
    [OptionGroup]
    public ReadingOptions Reading { get; init; } = new();

    internal static MissedInterval[] ParseMissed(OptionText given) =>
        Array.ConvertAll(string.Join(',', given.Texts()).Split(','), ReadInterval);

    private protected override Response Respond(Job job)
    {
        SmoothingOptions options = ForEngine();
        StateSpaceModel model = Model.Read(StateSpaceFile.Read);
        EvenData data = job.ReadEven(Data, Reading);
        var smoothed = SmoothedSeries.Of(model, data.Values, options, job.Cancellation);
        int rows = smoothed.Mean.Length;
        string title = $"Smoothing by a model of {Phrases.Count(model.StateCount, "state")}";
        OutputView[] Views() => [View(data, smoothed, options)];
        ResultTable Tabulate() => new ResultTable()
            .AddTime(data.Axis, data.Times(0, rows))
            .AddExact("value", DiscreteView.Column(data.Values, rows))
            .Add("mean", [.. smoothed.Mean])
            .Add("variance", [.. smoothed.Variance])
            .Add("estimationError", [.. smoothed.EstimationError]);

        return new TsmoothResponse(smoothed)
        {
            Text = report =>
            {
                report.Line($"{title}: {data.Description}");
                Summarize(report, smoothed);
                report.Line();
                report.Table(Tabulate());
            },
            Json = json =>
            {
                json.WriteTimes(data.Axis, data.Times(0, rows));
                StateSpaceJson.WriteKeys(json, smoothed);
                bool keeps = Covariances || EvenData.KeepsCovariances(rows, model.StateCount);
                StateSpaceJson.WriteStates(json, smoothed.SmoothStates(keeps, job.Cancellation), Covariances);
            },
            Table = Tabulate,
            Charts = () => [.. DiscreteView.Charts(data, Views()), DrawErrors(data, smoothed)],
            Report = stream => DiscreteView.WritePage(stream, title, data, Views(), page =>
            {
                Summarize(page, smoothed);
                page.Figure(
                    DrawErrors(data, smoothed),
                    "Each value less its estimate. Values that were not used test the model: most should lie within the band.");
            }),
        };
    }

    private static void Summarize(TextReport report, SmoothedSeries smoothed)
    {
        report.Line();
        report.Table(
        [
            ["points used", $"{smoothed.Used.AsSpan().Count(true)}"],
            ["mean of the data", Figures.Significant(smoothed.DataMean, 8)],
            ["log-likelihood", Figures.Fixed(smoothed.LogLikelihood, 4)],
            ["AIC", Figures.Fixed(smoothed.Aic, 4)],
        ]);
    }

    private static OutputView View(EvenData data, SmoothedSeries smoothed, SmoothingOptions options)
    {
        double[] Where(bool used) =>
            [.. data.Values.Select((value, t) => (t < smoothed.Used.Length && smoothed.Used[t]) == used ? value : double.NaN)];

        int end = options.FilterEnd ?? Math.Min(data.Count, smoothed.Mean.Length);
        var curve = new Curve([.. smoothed.Mean], [.. smoothed.Variance]);
        return OutputView.Split(data.Names[0], Where(used: true), curve, end) with { LeftOut = Where(used: false) };
    }

    private static Chart DrawErrors(EvenData data, SmoothedSeries smoothed)
    {
        double[] times = data.Times(0, smoothed.Mean.Length);
        double[] Where(bool used) =>
            [.. smoothed.EstimationError.Select((error, t) => smoothed.Used[t] == used ? error : double.NaN)];

        var chart = new Chart("Estimation error", data.TimeAxis, new("value less estimate")) { IsWide = true }
            .Estimate(times, new double[times.Length], [.. smoothed.Variance], Palette.Model, "estimate")
            .Points(times, Where(used: true), Palette.Data, "used");
        return Array.Exists(Where(used: false), double.IsFinite)
            ? chart.Points(times, Where(used: false), Palette.Accent, "not used")
            : chart;
    }

    private static MissedInterval ReadInterval(string text) =>
        text.Split(':') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int start)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int count)
            ? new MissedInterval(start, count)
            : throw new UsageException($"{Named("missed")} takes intervals such as 41:30,101:20, not {Phrases.Quote(text)}.");

    private SmoothingOptions ForEngine()
    {
        double[] limits = Minmax.Count > 0 ? [.. Minmax] : [double.NegativeInfinity, double.PositiveInfinity];
        if (limits.Length != 2)
        {
            string given = Phrases.Quote(string.Join(',', limits.Select(Figures.Plain)));
            throw new UsageException($"{Named("minmax")} takes two limits, as in {Named("minmax")}=-150,150, not {given}.");
        }

        return new SmoothingOptions
        {
            FilterEnd = FilterEnd,
            PredictEnd = PredictEnd,
            Missed = Missed,
            Minimum = limits[0],
            Maximum = limits[1],
        };
    }
}

/// <summary>The result of <see cref="TsmoothRequest"/>.</summary>
public sealed class TsmoothResponse : Response
{
    internal TsmoothResponse(SmoothedSeries smoothed) => Smoothed = smoothed;

    /// <summary>The estimate at each position, with its variance.</summary>
    public SmoothedSeries Smoothed { get; }
}
