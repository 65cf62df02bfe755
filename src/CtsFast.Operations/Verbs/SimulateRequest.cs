using System.Collections.Immutable;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Draw a series from a model, exactly, at any times.</summary>
[Verb("simulate")]
public sealed partial class SimulateRequest : ModelRequest<SimulateResponse>
{
    /// <summary>Data to fit or to condition on.</summary>
    [Option("FILE", IsOperand = true)]
    public Input? Data { get; init; }

    /// <summary>A list of times, or a table whose times and errors to use. Default: those of FILE.</summary>
    [Option("FILE", Excludes = [nameof(Count), nameof(Step)])]
    public Input? Times { get; init; }

    /// <summary>Draw N evenly spaced times: from 0, or after the data with <see cref="Conditional"/>.</summary>
    [Option("N", Lowest = 1, Highest = PredictRequest.MostTimes)]
    public int? Count { get; init; }

    /// <summary>The gap for <see cref="Count"/>. Default: FILE's median gap, or 1.</summary>
    [Option("DT", IsPositive = true)]
    public double? Step { get; init; }

    /// <summary>A whole number that picks the draw. Default: a fresh one, which is reported.</summary>
    [Option("S")]
    public long? Seed { get; init; }

    /// <summary>Draw the process, without noise, given the data in FILE.</summary>
    [Option]
    public bool Conditional { get; init; }

    private protected override Response Respond(Job job)
    {
        long seed = Seed ?? FreshSeed(job);
        ProcessModel? loaded = GivenModel(job);
        SourcedSeries? data = Data is null ? null : job.ReadSeries(Data, Reading);
        ProcessFit? fit = loaded is null ? FitModel(job, data) : null;
        ProcessModel model = loaded ?? fit!.Model;
        TimeSeries? given = !Conditional ? null
            : fit?.Series ?? data?.Series
                ?? throw new UsageException($"{Named("conditional")} needs a {Named("data")} of data to condition on.");
        TimesFile at = TimesToDraw(job, data, given);

        double[] Draw(string? band) =>
            given is null
                ? model.Simulate(at.Times, seed, new SimulationOptions { Errors = at.Errors, Band = band }, job.Cancellation)
                : model.SimulateConditional(given, at.Times, seed, new SimulationOptions { Band = band }, job.Cancellation);

        // Times that come with bands are each drawn in their own. Others are drawn in every band.
        var rows = new BandRows(model, at.Times.Length);
        bool ownBands = !model.Bands.IsEmpty && at.Bands.Length > 0;
        Dictionary<string, double[]> draws = ownBands ? at.Bands.Distinct().ToDictionary(band => band, Draw) : [];
        double[] values = ownBands ? [.. at.Bands.Select((band, i) => draws[band][i])] : [.. rows.Bands.SelectMany(Draw)];
        double[] times = ownBands ? at.Times : rows.Repeat(at.Times);
        double[] errors = given is not null ? [] : ownBands ? at.Errors : rows.Repeat(at.Errors);
        string[] bands = ownBands ? at.Bands : rows.Labels;

        ResultTable table = new ResultTable().AddTime(at.Axis, times).AddExact("value", values);
        if (errors.Length > 0)
            table.AddExact("error", errors);
        BandRows.AddTo(table, bands);
        return new SimulateResponse([.. values], seed)
        {
            Text = report => report.Table(table),
            Json = json =>
            {
                json.WriteNumber("seed", seed);
                json.WriteTimes(at.Axis, times);
                BandRows.Write(json, bands);
                json.WriteNumbers("value", values);
                if (errors.Length > 0)
                    json.WriteNumbers("error", errors);
            },
            Table = () => table,
        };
    }

    internal static long FreshSeed(Job job)
    {
        int seed = System.Security.Cryptography.RandomNumberGenerator.GetInt32(1_000_000_000);
        job.Note("seed", $"Give {Named("seed", $"{seed}")} to draw this again.");
        return seed;
    }

    private TimesFile TimesToDraw(Job job, SourcedSeries? data, TimeSeries? given)
    {
        if (Times is not null)
            return TimesFile.Read(job, Times, Reading.ForReader(), data);
        if (Count is not { } count)
        {
            return data is not null && Step is null
                ? TimesFile.Of(data)
                : throw new UsageException($"simulate needs times. Give {Named("count")} N, or {Named("times")} FILE.");
        }

        double step = Step ?? data?.Series.MedianGap ?? 1;
        return given is null
            ? new TimesFile(TimeAxis.Numbers, [.. Enumerable.Range(0, count).Select(i => i * step)], [], [])
            : new TimesFile(data!.Axis, PredictRequest.StepsAfter(data.Series, count, step), [], []);
    }
}

/// <summary>The result of <see cref="SimulateRequest"/>.</summary>
public sealed class SimulateResponse : Response
{
    internal SimulateResponse(ImmutableArray<double> values, long seed)
    {
        Values = values;
        Seed = seed;
    }

    /// <summary>The draw, in the order of the rows of the table.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>The seed that gives this draw again.</summary>
    public long Seed { get; }
}
