using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Score points as they come: a line in, a JSON line out.</summary>
[Verb("stream", Product = VerbProduct.Lines)]
public sealed partial class StreamRequest : Request<StreamResponse>
{
    /// <summary>The points, one to a line.</summary>
    [Option("FILE", FileUse = FileUse.Live)]
    public required Input Data { get; init; }

    /// <summary>A model file, or the JSON of a fit. A saved <see cref="State"/> has its own.</summary>
    [Option("MODEL")]
    public Input? Model { get; init; }

    /// <summary>Go on from this state if it exists. Save to it at the end, and on a signal.</summary>
    [Option("FILE", FileUse = FileUse.Written)]
    public string? State { get; init; }

    /// <summary>Also save the state after every N points.</summary>
    [Option("N", Lowest = 1)]
    public int? SaveEvery { get; init; }

    /// <summary>Raise an alarm for a spike, and leave it out; and for a lasting shift, and follow it.</summary>
    [Option]
    public bool Robust { get; init; }

    /// <summary>With <see cref="Robust"/>, the |z| that makes an outlier. Default: the state's, or 4.</summary>
    [Option("Z", IsPositive = true)]
    public double? Threshold { get; init; }

    /// <summary>Go on from the <see cref="State"/> under a <see cref="Model"/> other than its own.</summary>
    [Option]
    public bool Swap { get; init; }

    /// <summary>The times, by name or number from 1. Default: from the header, or 1.</summary>
    [Option("COLUMN", Section = ReadingOptions.Section)]
    public string? Time { get; init; }

    /// <summary>The values. A line without one gets a forecast.</summary>
    [Option("COLUMN", Section = ReadingOptions.Section)]
    public string? Value { get; init; }

    /// <summary>The measurement errors (standard deviations), or none.</summary>
    [Option("COLUMN", Section = ReadingOptions.Section)]
    public string? Error { get; init; }

    /// <summary>The bands, for a model that has them. Default: from the header, or last.</summary>
    [Option("COLUMN", Section = ReadingOptions.Section)]
    public string? Band { get; init; }

    /// <summary>A code for a missing value, such as -999. Repeatable.</summary>
    [Option("CODE", Section = ReadingOptions.Section)]
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>The times count backwards: send the oldest first.</summary>
    [Option(Section = ReadingOptions.Section)]
    public bool Ages { get; init; }

    /// <summary>The unit of dates. Default: the model's or the state's, or d.</summary>
    [Option("s|min|h|d|y", Section = ReadingOptions.Section,
        Meanings = [IO.TimeUnit.Seconds, IO.TimeUnit.Minutes, IO.TimeUnit.Hours, IO.TimeUnit.Days, IO.TimeUnit.Years])]
    public TimeUnit? TimeUnit { get; init; }

    /// <summary>How to read 01/02/03. Default: refuse such a date.</summary>
    [Option("dmy|mdy|ymd", Section = ReadingOptions.Section,
        Meanings = [IO.DateOrder.DayFirst, IO.DateOrder.MonthFirst, IO.DateOrder.YearFirst])]
    public DateOrder? DateOrder { get; init; }

    private protected override Response Respond(Job job)
    {
        if (State is not null)
            AtomicFile.Check(State);
        if (SaveEvery is not null && State is null)
            throw new UsageException($"{Named("save-every")} needs {Named("state")}, the file to save to.");
        if (Swap && (State is null || Model is null))
            throw new UsageException($"{Named("swap")} needs {Named("state")}, and the new {Named("model")}.");

        var options = new SeriesReadOptions
        {
            Time = Time,
            Value = Value,
            Error = Error,
            Band = Band,
            MissingCodes = Missing,
            Ages = Ages,
            TimeUnit = TimeUnit ?? IO.TimeUnit.Days,
            DateOrder = DateOrder,
        };
        if (TimeUnit is not null)
            job.Units.SawTimes(TimeAxis.Dates(options.TimeUnit));

        OnlineFilter filter = Start(job, State);
        options = options with
        {
            TimeUnit = job.Units.OfModel ?? options.TimeUnit,
            Regressors = filter.Model.Regression?.Regressors ?? [],
        };
        using Stream lines = Data.Open();
        var points = new PointReader(lines, options, !filter.Model.Bands.IsEmpty);
        return new StreamRun(job, filter, points, Data.Name, State, SaveEvery).Run();
    }

    /// <summary>A state that was saved by a robust filter goes on as one, asked or not.</summary>
    private RobustOptions? RobustFrom(RobustOptions? saved)
    {
        RobustOptions? robust = saved ?? (Robust ? new RobustOptions() : null);
        return Threshold is not { } threshold ? robust
            : robust is null ? throw new UsageException($"{Named("threshold")} needs {Named("robust")}.")
            : robust with { Threshold = threshold };
    }

    private OnlineFilter Start(Job job, string? statePath)
    {
        ProcessModel? model = Model is null ? null : job.ReadModel(Model);
        OnlineFilter filter;
        if (File.Exists(statePath))
        {
            OnlineState state = OnlineStateFile.Load(statePath);
            filter = new OnlineFilter(state, RobustFrom(state.Robust));
            if (model?.GetTimeUnit() is { } unit)
                job.Units.SawTimes(TimeAxis.Dates(unit));
            job.Units.SawModel(filter.Model.GetTimeUnit(), statePath);
            if (model is not null && !OnlineStateFile.AreSame(model, filter.Model))
            {
                if (!Swap)
                {
                    throw new UsageException(
                        $"{statePath} was saved under another model: {filter.Model}. To go on under the new one, give " +
                        $"{Named("swap")}. Otherwise leave out {Named("model")}, or name a new {Named("state")}.");
                }

                filter = filter.WithModel(model.WithTimeUnit(model.GetTimeUnit() ?? filter.Model.GetTimeUnit()));
                job.Note("swapped", $"The new model takes the place of the one in {statePath}.");
            }

            job.Note("resumed", $"Going on from {statePath}, after {Phrases.Count(filter.Count, "point")}.");
        }
        else
        {
            if (model is null)
            {
                throw statePath is null
                    ? job.Missing("model")
                    : new UsageException(
                        $"There is no file '{statePath}'. Check the name, or give {Named("model")} to start anew.");
            }

            filter = new OnlineFilter(model, RobustFrom(null));
            if (statePath is not null)
                job.Note("newState", $"Starting anew, as there is no {statePath} yet.");
        }

        // A file that cannot be written must show now, and not after a day of points.
        if (statePath is not null)
            OnlineStateFile.Save(filter.GetState(), statePath);
        return filter;
    }
}

/// <summary>The result of <see cref="StreamRequest"/>.</summary>
public sealed class StreamResponse : Response
{
    internal StreamResponse(OnlineState state, long answered, long refused)
    {
        State = state;
        Answered = answered;
        Refused = refused;
    }

    /// <summary>The state of the filter after the last point.</summary>
    public OnlineState State { get; }

    /// <summary>The lines that were answered.</summary>
    public long Answered { get; }

    /// <summary>The lines that were refused, each with a warning.</summary>
    public long Refused { get; }
}
