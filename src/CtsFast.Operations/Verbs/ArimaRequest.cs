using CtsFast.IO;
using CtsFast.StateSpace;

namespace CtsFast.Operations;

/// <summary>Fit an ARIMA model to an evenly spaced series, and forecast it.</summary>
[Verb("arima", HasCharts = true, HasReport = true, SaveHelp = "Save the state-space model of the series, for kalman.")]
public sealed partial class ArimaRequest : Request<ArimaResponse>
{
    private const int CandidatesShown = 5;

    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>The autoregressive order, the differences and the moving-average order. Or give <see cref="Auto"/>.</summary>
    [Option("p,d,q")]
    public ArimaOrder? Order { get; init; }

    /// <summary>The same for the seasonal part. Default: none.</summary>
    [Option("P,D,Q")]
    public ArimaOrder Seasonal { get; init; }

    /// <summary>The number of points in a season. Default: 12 for months and 4 for quarters.</summary>
    [Option("S", Lowest = 1)]
    public int? Period { get; init; }

    /// <summary>Choose the differences by tests, and the orders and any constant by <see cref="Criterion"/>.</summary>
    [Option(Excludes = [nameof(Order), nameof(Seasonal), nameof(Drift)])]
    public bool Auto { get; init; }

    /// <summary>What chooses among orders.</summary>
    [Option("aic|aicc|bic")]
    public InformationCriterion Criterion { get; init; } = InformationCriterion.Aicc;

    /// <summary>Take the mean as 0. A model with differences never has one.</summary>
    [Option]
    public bool NoIntercept { get; init; }

    /// <summary>Add a linear trend, to a model with at most one difference.</summary>
    [Option]
    public bool Drift { get; init; }

    /// <summary>How many steps to forecast. Default: 12, or as far as the regressors reach.</summary>
    [Option("N", Highest = EvenData.MostSteps)]
    public int? Steps { get; init; }

    /// <summary>The regressors, and the rules on coefficients.</summary>
    [OptionGroup]
    public RegressionOptions Regression { get; init; } = new();

    /// <summary>How to read the data.</summary>
    [OptionGroup]
    public ReadingOptions Reading { get; init; } = new();

    internal static ArimaOrder? ParseOrder(OptionText given) => ParseSeasonal(given);

    internal static ArimaOrder ParseSeasonal(OptionText given) =>
        given.Numbers() is [var p, var d, var q] orders
        && Array.TrueForAll(orders, x => x is >= 0 and <= 64 && x == Math.Floor(x))
            ? new ArimaOrder((int)p, (int)d, (int)q)
            : throw given.Wrong("three whole numbers from 0 to 64, such as 1,0,1", given.Text());

    /// <summary>What of a model's options still holds when its orders are to be chosen.</summary>
    internal static AutoArimaOptions AutoOf(ArimaOptions options, InformationCriterion? criterion) => new()
    {
        Period = options.Period,
        AllowConstant = options.IncludeMean,
        Criterion = criterion ?? InformationCriterion.Aicc,
        Regressors = options.Regressors,
        Rules = options.Rules,
        MaxIterations = options.MaxIterations,
    };

    private protected override Response Respond(Job job)
    {
        if (Order is null && !Auto)
            throw new UsageException(
                $"arima needs {Named("order")} p,d,q, or {Named("auto")} to choose the orders.", "missingOption");
        RegressedSeries series = job.ReadRegressed(Data, Reading, Regression.Regressors);
        var data = new EvenData(series);
        ArimaOptions options = ForEngine(job, series);
        AutoArima? search = Auto ? AutoArima.Fit(data.Values, AutoOf(options, Criterion), job.Cancellation) : null;
        ArimaFit fit = search?.Best ?? ArimaFit.Fit(data.Values, options, job.Cancellation);
        job.Tell(fit.Warnings.Select(warning => warning.Notice));

        OutputEstimates forecast = fit.Forecast(DiscreteFitView.StepsOf(job, Steps, series), job.Cancellation);
        OutputView[] Views() =>
        [
            new(data.Names[0], data.Values, Curve.Of(fit.Interpolate(job.Cancellation)), Curve.Of(forecast))
            {
                Residuals = [.. fit.Residuals.Select(residual => residual / Math.Sqrt(fit.Sigma2))],
            },
        ];
        void Summarize(TextReport report)
        {
            DiscreteFitView.Summarize(report, fit,
            [
                ["coefficient", "estimate", "standard error"],
                .. DiscreteFitView.Rows(fit, fit.Coefficients),
                ["sigma2", Figures.Significant(fit.Sigma2), ""],
            ]);
            if (search is not null)
                ListTried(report, search);
            DiscreteView.PrintForecast(report, data, data.Names[0], Curve.Of(forecast));
        }

        return new ArimaResponse(fit, forecast, search)
        {
            Text = report =>
            {
                report.Line($"{fit.Options.Title}: {data.Description}");
                Summarize(report);
            },
            Json = json =>
            {
                DiscreteFitJson.Write(json, fit);
                json.WriteNumbers("residuals", fit.Residuals.AsSpan());
                DiscreteFitView.WriteForecast(json, data, forecast);
                if (search is not null)
                    DiscreteFitJson.WriteTried(json, search);
            },
            Table = () => DiscreteFitView.Tabulate(data, fit.Residuals, fit.Interpolate(job.Cancellation), forecast),
            Stored = json => StateSpaceFile.Write(json, fit.SeriesModel),
            Charts = () => DiscreteView.Charts(data, Views()),
            Report = stream => DiscreteView.WritePage(stream, fit.Options.Title, data, Views(), page =>
            {
                DiscreteFitView.AddWarnings(page, job, fit);
                Summarize(page);
            }),
        };
    }

    private void ListTried(TextReport report, AutoArima search)
    {
        static string Title(ArimaOptions model) => model.Title + (model.IncludeMean && !model.Drift ? " with intercept" : "");
        report.Heading($"The best of {Phrases.Count(search.Tried.Length, "model")} tried");
        report.Table(
        [
            ["model", Criterion == InformationCriterion.Aicc ? "AICc" : Criterion.ToString().ToUpperInvariant()],
            .. search.Tried.Take(CandidatesShown).Where(each => double.IsFinite(each.Score))
                .Select(each => new[] { Title(each.Options), Figures.Fixed(each.Score, 2) }),
        ]);
    }

    private ArimaOptions ForEngine(Job job, RegressedSeries series) => new()
    {
        Order = Order ?? default,
        Seasonal = Seasonal,
        Period = Seasonal == default && !Auto
            ? Period
            : DiscreteFitView.PeriodOf(job, Period, series) ?? (Auto ? null : throw job.Missing("period")),
        IncludeMean = !NoIntercept,
        Drift = Drift,
        Regressors = series.Regressors,
        Rules = Regression.Rules,
        MaxIterations = Regression.MaxIterations,
    };
}

/// <summary>The result of <see cref="ArimaRequest"/>.</summary>
public sealed class ArimaResponse : Response
{
    internal ArimaResponse(ArimaFit fit, OutputEstimates forecast, AutoArima? search) =>
        (Fit, Forecast, Search) = (fit, forecast, search);

    /// <summary>The fit.</summary>
    public ArimaFit Fit { get; }

    /// <summary>The mean and the variance of each step after the series.</summary>
    public OutputEstimates Forecast { get; }

    /// <summary>The models that were tried; null if the orders were given.</summary>
    public AutoArima? Search { get; }
}
