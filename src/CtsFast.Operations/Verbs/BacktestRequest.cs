using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Forecast past points of a series, and compare with what was observed.</summary>
[Verb("backtest", HasCharts = true)]
public sealed partial class BacktestRequest : ModelRequest<BacktestResponse>
{
    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>Forecast the last L points.</summary>
    [Option("L", Lowest = 1, Excludes = [nameof(Rolling), nameof(Horizon), nameof(Stride), nameof(Refit)])]
    public int? Last { get; init; }

    /// <summary>Update point by point. Default: forecast all from one origin.</summary>
    [Option(Excludes = [nameof(Rolling)])]
    public bool OneStep { get; init; }

    /// <summary>Fit the model without those points.</summary>
    [Option]
    public bool Holdout { get; init; }

    /// <summary>Forecast from N origins, with a model fitted to the points before them.</summary>
    [Option("N", Lowest = 1)]
    public int? Rolling { get; init; }

    /// <summary>The points to forecast from each origin. Default: 10, or fewer in a short series.</summary>
    [Option("H", Lowest = 1)]
    public int? Horizon { get; init; }

    /// <summary>The points between origins. Default: the horizon, or fewer to stay in the second half.</summary>
    [Option("S", Lowest = 1)]
    public int? Stride { get; init; }

    /// <summary>Fit the model again at every origin.</summary>
    [Option(Excludes = [nameof(Model)])]
    public bool Refit { get; init; }

    private protected override Response Respond(Job job) => (Last, Rolling) switch
    {
        ({ } last, _) => TestLast(job, ReadSeries(job, Data), last),
        (_, { } origins) => TestRolling(job, ReadSeries(job, Data), origins),
        _ => throw new UsageException($"backtest needs {Named("last")} L, or {Named("rolling")} N.", "missingOption"),
    };

    private BacktestResponse TestRolling(Job job, SourcedSeries data, int origins)
    {
        var options = new RollingOptions { Horizon = Horizon, Stride = Stride, Refit = Refit };
        RollingBacktest test = GivenModel(job) is { } given
            ? given.BacktestRolling(data.Series, origins, options, job.Cancellation)
            : data.Series.BacktestRolling(origins, Fitting.ForEngine(job, Reading), options, job.Cancellation);
        if (test.Fit is { } fit)
        {
            job.Note("fitted", $"To the first {Phrases.Count(fit.Series.Count, "point")}, fitted {FitText.Brief(fit)}.");
            FittingOptions.TellOf(job, fit);
        }

        return new RollingResult(test, data, Refit).Describe();
    }

    private BacktestResponse TestLast(Job job, SourcedSeries data, int last)
    {
        var options = new BacktestOptions { OneStep = OneStep };
        Backtest test = Compute(job, data, last, options);
        TimeSeries tested = Holdout ? data.Series : test.Fit?.Series ?? data.Series;
        string[] bands = BandRows.LabelsOf(tested, tested.Count - last);
        ResultTable table = BandRows.AddTo(new ResultTable().AddTime(data.Axis, test.Times.AsSpan()), bands)
            .AddExact("observed", [.. test.Observed])
            .Add(PredictRequest.MeanColumn([.. test.Mean], test.Variance.Max()))
            .Add("variance", [.. test.Variance]);
        return new BacktestResponse(test, null)
        {
            Text = report =>
            {
                string how = options.OneStep ? "one step at a time" : "from one origin";
                report.Line($"{FitText.ModelName(test.Model)} forecasts of the last {Phrases.Count(last, "point")}, {how}");
                report.Table(table);
                report.Heading($"RMSE {Figures.Significant(test.Rmse, 4)}");
                report.Line($"{Math.Round(test.Coverage95 * last)} of {last} within their 95% intervals");
            },
            Json = json =>
            {
                json.WriteTimes(data.Axis, test.Times.AsSpan());
                BandRows.Write(json, bands);
                json.WriteNumbers("observed", test.Observed.AsSpan());
                json.WriteNumbers("mean", test.Mean.AsSpan());
                json.WriteNumbers("variance", test.Variance.AsSpan());
                json.WriteFinite("rmse", test.Rmse);
                json.WriteFinite("coverage95", test.Coverage95);
                json.WritePropertyName("model");
                ModelFile.Write(json, test.Model, data.Axis.UnitName);
            },
            Table = () => table,
            Charts = () => [BacktestCharts.Last(test, tested, bands, data)],
        };
    }

    private Backtest Compute(Job job, SourcedSeries data, int last, BacktestOptions options)
    {
        ProcessModel? given = GivenModel(job);
        if (given is not null && Holdout)
            job.Warn("noEffect", $"{Named("holdout")} has no effect with {Named("model")}, since nothing is fitted.");
        if (given is not null)
            return given.Backtest(data.Series, last, options, job.Cancellation);
        if (!Holdout)
            return FitModel(job, data).Backtest(last, options, job.Cancellation);

        Backtest test = data.Series.BacktestHoldout(last, Fitting.ForEngine(job, Reading), options, job.Cancellation);
        job.Note("fitted", $"Fitted, without the last {Phrases.Count(last, "point")}, {FitText.Brief(test.Fit!)}.");
        FittingOptions.TellOf(job, test.Fit!);
        return test;
    }
}

/// <summary>The result of <see cref="BacktestRequest"/>.</summary>
public sealed class BacktestResponse : Response
{
    internal BacktestResponse(Backtest? backtest, RollingBacktest? rolling)
    {
        Backtest = backtest;
        Rolling = rolling;
    }

    /// <summary>The forecasts of the last points, beside what was observed; null for a rolling backtest.</summary>
    public Backtest? Backtest { get; }

    /// <summary>The forecasts from many origins, with their scores; null for a test of the last points.</summary>
    public RollingBacktest? Rolling { get; }
}
