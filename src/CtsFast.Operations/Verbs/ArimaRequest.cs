using CtsFast.IO;
using CtsFast.StateSpace;

namespace CtsFast.Operations;

/// <summary>Fit an ARIMA model to an evenly spaced series, and forecast it.</summary>
[Verb("arima", HasCharts = true, HasReport = true,
    SaveHelp = "Save the state-space model of the series less its intercept, for kalman.")]
public sealed partial class ArimaRequest : Request<ArimaResponse>
{
    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>The autoregressive order, the differences and the moving-average order.</summary>
    [Option("p,d,q")]
    public required ArimaOrder Order { get; init; }

    /// <summary>The same for the seasonal part. Default: none.</summary>
    [Option("P,D,Q")]
    public ArimaOrder Seasonal { get; init; }

    /// <summary>The number of points in a season, for <see cref="Seasonal"/>.</summary>
    [Option("S", Lowest = 1)]
    public int? Period { get; init; }

    /// <summary>Take the mean as 0. A model with differences never has one.</summary>
    [Option]
    public bool NoIntercept { get; init; }

    /// <summary>How many steps to forecast.</summary>
    [Option("N", Highest = EvenData.MostSteps)]
    public int Steps { get; init; } = 12;

    /// <summary>How to read the data.</summary>
    [OptionGroup]
    public ReadingOptions Reading { get; init; } = new();

    internal static ArimaOrder ParseOrder(OptionText given) => OrderOf(given);

    internal static ArimaOrder ParseSeasonal(OptionText given) => OrderOf(given);

    private protected override Response Respond(Job job)
    {
        ArimaOptions options = ForEngine(job);
        EvenData data = job.ReadEven(Data, Reading);
        var fit = ArimaFit.Fit(data.Values, options, job.Cancellation);
        foreach (FitWarning warning in fit.Warnings)
            job.Tell(warning.Notice);

        OutputEstimates ahead = fit.Forecast(Steps, job.Cancellation);
        var forecast = Curve.Of(ahead);
        string title = options.Title;
        OutputView[] Views() => [View(data, fit, forecast, job.Cancellation)];
        void Results(HtmlPage page)
        {
            foreach (FitWarning warning in fit.Warnings)
                page.Callout(warning.Notice.ToString(job.Spelling), isGood: false);
            Summarize(page, data, fit, forecast);
        }

        return new ArimaResponse(fit, ahead)
        {
            Text = report =>
            {
                report.Line($"{title}: {data.Description}");
                Summarize(report, data, fit, forecast);
            },
            Json = json =>
            {
                StateSpaceJson.WriteKeys(json, fit);
                json.WriteStartObject("forecast");
                json.WriteTimes(data.Axis, data.Times(data.Count, Steps));
                json.WriteNumbers("mean", forecast.Mean);
                json.WriteNumbers("se", Array.ConvertAll(forecast.Variance, Math.Sqrt));
                json.WriteEndObject();
            },
            Table = () => Tabulate(data, fit, forecast, job.Cancellation),
            Stored = json => StateSpaceFile.Write(json, fit.Model),
            Charts = () => DiscreteView.Charts(data, Views()),
            Report = stream => DiscreteView.WritePage(stream, title, data, Views(), Results),
        };
    }

    private static ArimaOrder OrderOf(OptionText given) =>
        given.Numbers() is [var p, var d, var q] orders
        && Array.TrueForAll(orders, x => x is >= 0 and <= 64 && x == Math.Floor(x))
            ? new ArimaOrder((int)p, (int)d, (int)q)
            : throw given.Wrong("three whole numbers from 0 to 64, such as 1,0,1", given.Text());

    private static void Summarize(TextReport report, EvenData data, ArimaFit fit, Curve forecast)
    {
        List<string[]> rows = [["coefficient", "estimate", "standard error"]];
        for (int i = 0; i < fit.Coefficients.Length; i++)
        {
            string error = Figures.StandardError(fit.StandardErrors[i], 4);
            rows.Add([fit.Covariance.Names[i], Figures.Significant(fit.Coefficients[i]), error]);
        }

        rows.Add(["sigma2", Figures.Significant(fit.Sigma2), ""]);
        report.Line();
        report.Table(rows);
        report.Line();
        report.Line(
            $"log-likelihood {Figures.Fixed(fit.LogLikelihood, 3)}, "
            + $"AIC {Figures.Fixed(fit.Aic, 3)}, BIC {Figures.Fixed(fit.Bic, 3)}");
        report.Paragraph(fit.StopMessage);
        DiscreteView.PrintForecast(report, data, data.Names[0], forecast);
    }

    private static ResultTable Tabulate(EvenData data, ArimaFit fit, Curve forecast, CancellationToken cancellation)
    {
        int rows = data.Count + forecast.Mean.Length;
        OutputEstimates filled = fit.Interpolate(cancellation);
        return new ResultTable()
            .AddTime(data.Axis, data.Times(0, rows))
            .AddExact("value", DiscreteView.Column(data.Values, rows))
            .Add("residual", DiscreteView.Column(fit.Residuals.AsSpan(), rows))
            .Add("mean", [.. filled.Mean, .. forecast.Mean])
            .Add("se", Array.ConvertAll<double, double>([.. filled.Variance, .. forecast.Variance], Math.Sqrt));
    }

    private static OutputView View(EvenData data, ArimaFit fit, Curve forecast, CancellationToken cancellation) =>
        new(data.Names[0], data.Values, Curve.Of(fit.Interpolate(cancellation)), forecast)
        {
            Residuals = [.. fit.Residuals.Select(residual => residual / Math.Sqrt(fit.Sigma2))],
        };

    private ArimaOptions ForEngine(Job job) => new()
    {
        Order = Order,
        Seasonal = Seasonal,
        Period = Period ?? (Seasonal == default ? null : throw job.Missing("period")),
        IncludeMean = !NoIntercept,
    };
}

/// <summary>The result of <see cref="ArimaRequest"/>.</summary>
public sealed class ArimaResponse : Response
{
    internal ArimaResponse(ArimaFit fit, OutputEstimates forecast)
    {
        Fit = fit;
        Forecast = forecast;
    }

    /// <summary>The fit.</summary>
    public ArimaFit Fit { get; }

    /// <summary>The mean and the variance of each step after the series.</summary>
    public OutputEstimates Forecast { get; }
}
