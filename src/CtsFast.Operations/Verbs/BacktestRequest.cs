using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Forecast the last points of a series, and compare with what was observed.</summary>
[Verb("backtest")]
public sealed partial class BacktestRequest : ModelRequest<BacktestResponse>
{
    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>The number of points to forecast.</summary>
    [Option("L", Lowest = 1)]
    public required int Last { get; init; }

    /// <summary>Update point by point. Default: forecast all from one origin.</summary>
    [Option]
    public bool OneStep { get; init; }

    /// <summary>Fit the model without those points.</summary>
    [Option]
    public bool Holdout { get; init; }

    private protected override Response Respond(Job job)
    {
        SourcedSeries data = job.ReadSeries(Data, Reading);
        var options = new BacktestOptions { OneStep = OneStep };
        Backtest test = Compute(job, data, Last, options);
        TimeSeries tested = Holdout ? data.Series : test.Fit?.Series ?? data.Series;
        string[] bands = BandRows.LabelsOf(tested, tested.Count - Last);
        ResultTable table = BandRows.AddTo(new ResultTable().AddTime(data.Axis, test.Times.AsSpan()), bands)
            .AddExact("observed", [.. test.Observed])
            .Add(PredictRequest.MeanColumn([.. test.Mean], test.Variance.Max()))
            .Add("variance", [.. test.Variance]);
        return new BacktestResponse(test)
        {
            Text = report =>
            {
                string how = options.OneStep ? "one step at a time" : "from one origin";
                report.Line($"{FitText.ModelName(test.Model)} forecasts of the last {Phrases.Count(Last, "point")}, {how}");
                report.Table(table);
                report.Heading($"RMSE {Figures.Significant(test.Rmse, 4)}");
                report.Line($"{Math.Round(test.Coverage95 * Last)} of {Last} within their 95% intervals");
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

        Backtest test = data.Series.BacktestHoldout(last, Fitting.ForEngine(job), options, job.Cancellation);
        job.Note("fitted", $"Fitted {test.Model}, without the last {Phrases.Count(last, "point")}.");
        FittingOptions.TellOf(job, test.Fit!);
        return test;
    }
}

/// <summary>The result of <see cref="BacktestRequest"/>.</summary>
public sealed class BacktestResponse : Response
{
    internal BacktestResponse(Backtest backtest) => Backtest = backtest;

    /// <summary>The forecasts, beside what was observed.</summary>
    public Backtest Backtest { get; }
}
