using CtsFast.IO;
using CtsFast.StateSpace;

namespace CtsFast.Operations;

/// <summary>Fit autoregressions to an evenly spaced series by Yule-Walker, and choose the order by AIC.</summary>
[Verb("ar", HasCharts = true, HasReport = true, SaveHelp = "Save the chosen model, for tsmooth.")]
public sealed partial class ArRequest : Request<ArResponse>
{
    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>The highest order to try. Default: twice the root of the number of points.</summary>
    [Option("P")]
    public int? MaxOrder { get; init; }

    /// <summary>How many steps to forecast in a plot or report.</summary>
    [Option("N", Highest = EvenData.MostSteps)]
    public int Steps { get; init; } = 12;

    /// <summary>How to read the data.</summary>
    [OptionGroup]
    public ReadingOptions Reading { get; init; } = new();

    private protected override Response Respond(Job job)
    {
        EvenData data = job.ReadEven(Data, Reading);
        var fit = ArFit.Fit(data.Values, new ArOptions { MaxOrder = MaxOrder }, job.Cancellation);
        string title = $"AR({fit.Order}), chosen by AIC";
        OutputView[] Views() => [View(data, fit, Steps, job.Cancellation)];
        return new ArResponse(fit)
        {
            Text = report =>
            {
                report.Line($"{title}: {data.Description}");
                Summarize(report, fit);
            },
            Json = json => StateSpaceJson.WriteKeys(json, fit),
            Table = () => Tabulate(fit),
            Stored = json => StateSpaceFile.Write(json, fit.Model),
            Charts = () => DiscreteView.Charts(data, Views()),
            Report = stream => DiscreteView.WritePage(stream, title, data, Views(), page => Summarize(page, fit)),
        };
    }

    private static void Summarize(TextReport report, ArFit fit)
    {
        report.Line(
            $"mean {Figures.Significant(fit.DataMean)}, sigma2 {Figures.Significant(fit.Sigma2)}, "
            + $"AIC {Figures.Fixed(fit.Aic, 3)}");
        report.Heading($"Every order, beside the coefficients of order {fit.Order}");
        report.Table(Tabulate(fit));
    }

    private static ResultTable Tabulate(ArFit fit)
    {
        var orders = new double[fit.AicByOrder.Length];
        for (int m = 0; m < orders.Length; m++)
            orders[m] = m;
        return new ResultTable()
            .AddExact("order", orders)
            .Add("aic", [.. fit.AicByOrder])
            .Add("sigma2", [.. fit.Sigma2ByOrder])
            .Add("parcor", DiscreteView.Column(fit.Parcor.AsSpan(), orders.Length, first: 1))
            .Add("coefficient", DiscreteView.Column(fit.Coefficients.AsSpan(), orders.Length, first: 1));
    }

    /// <summary>
    /// It starts from the stationary distribution, which suits the first points better than the saved model's V0.
    /// </summary>
    private static OutputView View(EvenData data, ArFit fit, int steps, CancellationToken cancellation)
    {
        var model = StateSpaceModel.FromArima(fit.Coefficients.AsSpan(), []);
        var options = new SmoothingOptions { PredictEnd = data.Count + steps };
        var smoothed = SmoothedSeries.Of(model, data.Values, options, cancellation);
        double sigma2 = fit.Sigma2;
        double[] variance = [.. smoothed.Variance.Select(unscaled => unscaled * sigma2)];
        var residuals = new double[data.Count];
        double[] standardized = Array.ConvertAll(data.Values, value => (value - fit.DataMean) / Math.Sqrt(sigma2));
        Kalman.Filter(model, standardized, residuals, [], 0, cancellation);
        var curve = new Curve([.. smoothed.Mean], variance);
        return OutputView.Split(data.Names[0], data.Values, curve, data.Count) with { Residuals = residuals };
    }
}

/// <summary>The result of <see cref="ArRequest"/>.</summary>
public sealed class ArResponse : Response
{
    internal ArResponse(ArFit fit) => Fit = fit;

    /// <summary>The chosen autoregression, and the criteria of every order.</summary>
    public ArFit Fit { get; }
}
