using System.Collections.Immutable;
using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Smooth, interpolate or forecast a series, with variances.</summary>
[Verb("predict", HasCharts = true)]
public sealed partial class PredictRequest : ModelRequest<PredictResponse>
{
    /// <summary>The most times that a count may ask for.</summary>
    internal const int MostTimes = 50_000_000;

    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>The times or dates to predict, in any order. Default: the data's own.</summary>
    [Option("T1,T2,...", Excludes = [nameof(Times), nameof(Steps)])]
    public string? At { get; init; }

    /// <summary>A list of times to predict, one a line, or a table that holds them.</summary>
    [Option("FILE", Excludes = [nameof(Steps)])]
    public Input? Times { get; init; }

    /// <summary>Forecast N steps past the last point.</summary>
    [Option("N", Lowest = 1, Highest = MostTimes)]
    public int? Steps { get; init; }

    /// <summary>The length of a step. Default: the median gap.</summary>
    [Option("DT", IsPositive = true)]
    public double? Step { get; init; }

    /// <summary>Also give the part of each real root and each conjugate pair.</summary>
    [Option]
    public bool Components { get; init; }

    /// <summary>Use only the data up to and at each time.</summary>
    [Option]
    public bool Filtered { get; init; }

    /// <summary>Whether to carry the parameters' uncertainty.</summary>
    [OptionGroup]
    public SamplingOptions Sampling { get; init; } = new();

    internal static double[] StepsAfter(TimeSeries series, int count, double step) =>
        [.. Enumerable.Range(1, count).Select(i => series.Times[^1] + (i * step))];

    /// <summary>Means that are large beside their sd are not rounded for reading, which would hide how they vary.</summary>
    internal static NumberColumn MeanColumn(double[] means, double variance) =>
        new("mean", means, IsExact: Math.Abs(means[0]) > 1e3 * Math.Max(Math.Sqrt(variance), means.Max() - means.Min()));

    private protected override Response Respond(Job job)
    {
        if (Step is not null && Steps is null)
            throw new UsageException($"{Named("step")} needs {Named("steps")}, the number of steps to forecast.");

        if (Sampling.Posterior && Components)
            throw new UsageException($"{Named("posterior")} gives no {Named("components")}, since each draw has other roots.");

        SourcedSeries data = ReadSeries(job, Data, Sampling);
        (double[] times, Regressor[] regressors) = TimesToPredict(job, data);
        ProcessPosterior? posterior = PosteriorOf(job, data, Sampling);
        (ProcessModel model, ProcessFit? fit, TimeSeries series) =
            posterior is { Fit: var mode } ? (mode.Model, mode, mode.Series) : ModelOf(job, data);
        var rows = new BandRows(model, times.Length);
        var options = new PredictionOptions { Filtered = Filtered, Components = Components, Regressors = regressors };
        Prediction[] bands =
        [
            .. rows.Bands.Select(
                band => posterior?.Predict(times, options with { Band = band }, job.Cancellation)
                    ?? model.Predict(series, times, options with { Band = band }, job.Cancellation)),
        ];
        foreach (ProcessComponent joint in bands[0].Components.Where(component => component.IsJoint))
            job.Note("jointComponent", $"{joint.Roots.Length} roots coincide, so their joint part is given as one component.");
        if (model.Transform is { } transform)
            TellOfTransform(job, transform, bands);

        return new PredictResponse([.. bands], model, fit)
        {
            Text = report =>
            {
                foreach (var (i, component) in bands[0].Components.Index())
                    report.Line($"{ColumnName(component, i)}: {ComponentText.Describe(component, data)}");
                report.Table(ToTable(data.Axis, bands, rows, model));
            },
            Json = json => WriteJson(json, data.Axis, bands, rows, model),
            Table = () => ToTable(data.Axis, bands, rows, model),
            Charts = () =>
            [
                ToChart(data, bands, options, Steps is not null),
                .. bands[0].Components.Select((_, i) => ModelCharts.Component(bands[0], i, data)),
            ],
        };
    }

    private static void TellOfTransform(Job job, ValueTransform transform, Prediction[] bands)
    {
        job.Note(
            "transformed",
            $"The predictions are in the values' own units. Under the {transform} transform they are skewed: 'mean' is the " +
            $"expected value, 'median' the middle one, and 'lower' and 'upper' bound 95%.");
        if (bands.Any(band => band.Mean.Any(double.IsInfinity)))
            job.Warn("noMean", "At some times the prediction is so skewed that it has no finite mean. Use the median there.");
    }

    /// <summary>What a skewed prediction has beyond its moments.</summary>
    private static (string Name, double[] Values)[] Quantiles(Prediction[] bands, ProcessModel model) => model.Transform is null
        ? []
        : [("median", Join(bands, band => band.Median)), ("lower", Join(bands, band => band.Lower)),
            ("upper", Join(bands, band => band.Upper))];

    private static string ColumnName(ProcessComponent component, int index) => $"{ComponentText.Kind(component)}{index + 1}";

    private static double[] Join(Prediction[] bands, Func<Prediction, ImmutableArray<double>> column) => bands.Length == 1
        ? System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsArray(column(bands[0]))!
        : [.. bands.SelectMany(band => column(band))];

    private static void WriteJson(Utf8JsonWriter json, TimeAxis axis, Prediction[] bands, BandRows rows, ProcessModel model)
    {
        json.WriteTimes(axis, Join(bands, band => band.Times));
        BandRows.Write(json, rows.Labels);
        json.WriteNumbers("mean", Join(bands, band => band.Mean));
        json.WriteNumbers("variance", Join(bands, band => band.Variance));
        json.WriteNumbers("observationVariance", Join(bands, band => band.ObservationVariance));
        foreach (var (name, values) in Quantiles(bands, model))
            json.WriteNumbers(name, values);
        if (bands[0].Components.IsEmpty)
        {
            json.WriteNull("components");
            return;
        }

        json.WriteStartArray("components");
        foreach (var (i, component) in bands[0].Components.Index())
        {
            json.WriteStartObject();
            json.WriteNumbers("root", [component.Root.Real, component.Root.Imaginary]);
            json.WriteString("kind", ComponentText.Kind(component));
            json.WriteFinite("timeScale", component.TimeScale);
            json.WriteFinite("period", component.Period);
            json.WriteBoolean("joint", component.IsJoint);
            json.WriteNumber("rootCount", component.Roots.Length);
            json.WriteNumbers("mean", Join(bands, band => band.Components[i].Mean));
            json.WriteNumbers("variance", Join(bands, band => band.Components[i].Variance));
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static ResultTable ToTable(TimeAxis axis, Prediction[] bands, BandRows rows, ProcessModel model)
    {
        ResultTable table = BandRows.AddTo(new ResultTable().AddTime(axis, Join(bands, band => band.Times)), rows.Labels)
            .Add(MeanColumn(Join(bands, band => band.Mean), bands[0].Variance.Max()))
            .Add("variance", Join(bands, band => band.Variance))
            .Add("observationVariance", Join(bands, band => band.ObservationVariance));
        foreach (var (name, values) in Quantiles(bands, model))
            table.Add(name, values);
        foreach (var (i, component) in bands[0].Components.Index())
        {
            table.Add(ColumnName(component, i), Join(bands, band => band.Components[i].Mean));
            table.Add($"{ColumnName(component, i)}Variance", Join(bands, band => band.Components[i].Variance));
        }

        return table;
    }

    private static Chart ToChart(SourcedSeries data, Prediction[] bands, PredictionOptions options, bool isForecast)
    {
        string name = isForecast ? "forecast" : options.Filtered ? "filtered" : "smoothed";
        var chart = new Chart(
            $"{data.ValueColumn} in {data.Source}", SeriesCharts.TimeAxis(data), new(data.ValueColumn))
        { IsWide = true };
        foreach (Prediction band in bands)
        {
            var color = SeriesCharts.ColorOf(data.Series, band.Band);
            string? label = band.Band is null ? $"{name}, 95% interval" : null;
            chart.Estimate(band.Times, band.Median, band.Lower, band.Upper, color, label);
        }

        // A short forecast would be lost at the end of a long series.
        int shown = isForecast ? Math.Max(300, 5 * bands[0].Times.Length) : data.Series.Count;
        return chart.Observations(data.Series, Math.Max(0, data.Series.Count - shown));
    }

    private (double[] Times, Regressor[] Regressors) TimesToPredict(Job job, SourcedSeries data)
    {
        string[] names = [.. data.Series.Regressors.Select(regressor => regressor.Name)];
        if (Times is not null)
        {
            var listed = TimesFile.Read(job, Times, Reading.ForReader() with { Regressors = names }, data);
            return (listed.Times, listed.Regressors);
        }

        if (At is null && Steps is null)
            return ([.. data.Series.Times], [.. data.Series.Regressors]);
        TimesFile.RefuseFor(names);
        return Steps is { } count
            ? (StepsAfter(data.Series, count, Step ?? data.Series.MedianGap), [])
            : (Array.ConvertAll(At!.Split(','), data.Axis.Parse), []);
    }
}

/// <summary>The result of <see cref="PredictRequest"/>.</summary>
public sealed class PredictResponse : Response
{
    internal PredictResponse(ImmutableArray<Prediction> predictions, ProcessModel model, ProcessFit? fit)
    {
        Predictions = predictions;
        Model = model;
        Fit = fit;
    }

    /// <summary>One for each band of the model, or a single one if it has none.</summary>
    public ImmutableArray<Prediction> Predictions { get; }

    /// <summary>The model, as given or as fitted.</summary>
    public ProcessModel Model { get; }

    /// <summary>The fit; null if the model was given.</summary>
    public ProcessFit? Fit { get; }
}
