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

    /// <summary>
    /// Draw N evenly spaced times: from 0 or the origin of a trend or cycle, or after the data with <see cref="Conditional"/>.
    /// </summary>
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

    /// <summary>Make N draws, numbered in a column. If FILE is named they are given its data.</summary>
    [Option("N", Lowest = 1, Highest = PredictRequest.MostTimes)]
    public int? Draws { get; init; }

    /// <summary>With <see cref="Draws"/>, take only the model and the times from FILE.</summary>
    [Option(Excludes = [nameof(Conditional)])]
    public bool Unconditional { get; init; }

    private protected override Response Respond(Job job)
    {
        long seed = Seed ?? FreshSeed(job);
        ProcessModel? loaded = GivenModel(job);
        SourcedSeries? data = Data is null ? null : ReadSeries(job, Data);
        ProcessFit? fit = loaded is null ? FitModel(job, data) : null;
        ProcessModel model = loaded ?? fit!.Model;
        TimeSeries? given = !(Conditional || (Draws is not null && data is not null && !Unconditional)) ? null
            : fit?.Series ?? data?.Series
                ?? throw new UsageException($"{Named("conditional")} needs a {Named("data")} of data to condition on.");
        TimesFile at = TimesToDraw(job, data, given, model.Regression);

        double[] DrawBand(int draw, string? band)
        {
            var options = new SimulationOptions { Band = band, Draw = draw, Regressors = at.Regressors };
            return given is null
                ? model.Simulate(at.Times, seed, options with { Errors = at.Errors }, job.Cancellation)
                : model.SimulateConditional(given, at.Times, seed, options, job.Cancellation);
        }

        // Times that come with bands are each drawn in their own. Others are drawn in every band.
        var rows = new BandRows(model, at.Times.Length);
        bool ownBands = !model.Bands.IsEmpty && at.Bands.Length > 0;
        IEnumerable<double> Draw(int draw)
        {
            if (!ownBands)
                return rows.Bands.SelectMany(band => DrawBand(draw, band));
            Dictionary<string, double[]> byBand = at.Bands.Distinct().ToDictionary(band => band, band => DrawBand(draw, band));
            return at.Bands.Select((band, i) => byBand[band][i]);
        }

        int count = Draws ?? 1, length = ownBands ? at.Times.Length : at.Times.Length * rows.Bands.Length;
        if (count > 1 && (long)count * length > PredictRequest.MostTimes)
        {
            throw new UsageException(
                $"{count} draws of {Phrases.Count(length, "value")} pass the limit of {PredictRequest.MostTimes} rows. " +
                $"Give fewer {Named("draws")}, in several runs with other seeds.");
        }

        T[] InEachDraw<T>(T[] column) => count == 1 ? column : [.. Enumerable.Repeat(column, count).SelectMany(same => same)];
        double[] values = [.. Enumerable.Range(0, count).SelectMany(Draw)];
        double[] times = InEachDraw(ownBands ? at.Times : rows.Repeat(at.Times));
        double[] errors = given is not null ? [] : InEachDraw(ownBands ? at.Errors : rows.Repeat(at.Errors));
        string[] bands = InEachDraw(ownBands ? at.Bands : rows.Labels);
        double[] numbers = Draws is null ? [] : [.. values.Select((_, row) => (row / length) + 1.0)];
        if (given is not null && !Conditional)
            job.Note("conditional", $"The draws are given the data. For new series, give {Named("unconditional")}.");

        ResultTable table = Draws is null ? new ResultTable() : new ResultTable().AddExact("draw", numbers);
        table.AddTime(at.Axis, times).AddExact("value", values);
        if (errors.Length > 0)
            table.AddExact("error", errors);
        BandRows.AddTo(table, bands);
        foreach (Regressor regressor in at.Regressors.Where(
            each => each.Name is not ("draw" or "time" or "date" or "value" or "error" or "band")))
            table.AddExact(regressor.Name, InEachDraw(ownBands ? [.. regressor.Values] : rows.Repeat([.. regressor.Values])));
        return new SimulateResponse([.. values], seed)
        {
            Text = report => report.Table(table),
            Json = json =>
            {
                json.WriteNumber("seed", seed);
                if (Draws is not null)
                    json.WriteNumbers("draw", numbers);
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

    private TimesFile TimesToDraw(Job job, SourcedSeries? data, TimeSeries? given, Regression? regression)
    {
        if (Times is not null)
            return TimesFile.Read(job, Times, Reading.ForReader() with { Regressors = regression?.Regressors ?? [] }, data);
        if (Count is not { } count)
        {
            return data is not null && Step is null
                ? TimesFile.Of(data)
                : throw new UsageException($"simulate needs times. Give {Named("count")} N, or {Named("times")} FILE.");
        }

        TimesFile.RefuseFor(regression?.Regressors ?? []);
        double step = Step ?? data?.Series.MedianGap ?? 1;
        return given is null
            ? new TimesFile(
                TimeAxis.Numbers, [.. Enumerable.Range(0, count).Select(i => (regression?.Origin ?? 0) + (i * step))], [], [])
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

    /// <summary>The draws, in the order of the rows of the table.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>The seed that gives these draws again.</summary>
    public long Seed { get; }
}
