using CtsFast.Carma;

namespace CtsFast;

public static partial class ProcessAnalysis
{
    /// <summary>Forecasts the last points of a series with a given model.</summary>
    /// <param name="model">The model.</param>
    /// <param name="series">The data, with the points to test.</param>
    /// <param name="last">How many points to test. At least one must remain before them.</param>
    /// <param name="options">Null makes all the forecasts from one origin.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The count is out of range, or the series does not suit the model.</exception>
    public static Backtest Backtest(
        this ProcessModel model,
        TimeSeries series,
        int last,
        BacktestOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        return ComputeBacktest(model, null, series, last, options, cancellationToken);
    }

    /// <summary>Forecasts the last points of the fitted series, with the model that was fitted to them too.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="last">How many points to test. At least one must remain before them.</param>
    /// <param name="options">Null makes all the forecasts from one origin.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The count is out of range.</exception>
    public static Backtest Backtest(
        this ProcessFit fit, int last, BacktestOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return ComputeBacktest(fit.Model, fit, fit.Series, last, options, cancellationToken);
    }

    /// <summary>Fits a model without the last points of a series, and forecasts them.</summary>
    /// <param name="series">The data, with the points to test.</param>
    /// <param name="last">How many points to hold out.</param>
    /// <param name="fitOptions">What to fit; null takes the defaults.</param>
    /// <param name="options">Null makes all the forecasts from one origin.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="InvalidInputException">The count is out of range, or the rest cannot be fitted.</exception>
    /// <exception cref="ComputationException">No start has a finite likelihood.</exception>
    public static Backtest BacktestHoldout(
        this TimeSeries series,
        int last,
        FitOptions? fitOptions = null,
        BacktestOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ProcessFit fit = FitWithout(series, last, fitOptions, cancellationToken);

        // The forecasts do not see what the fit clipped. The tested points are never clipped.
        HashSet<int> clipped = [.. fit.Clipped.Select(point => point.SourceIndex)];
        TimeSeries seen = clipped.Count == 0
            ? series
            : series.Take([.. Enumerable.Range(0, series.Count).Where(i => !clipped.Contains(series.SourceIndex(i)))]);
        return ComputeBacktest(fit.Model, fit, seen, last, options, cancellationToken);
    }

    private static Backtest ComputeBacktest(
        ProcessModel model,
        ProcessFit? fit,
        TimeSeries series,
        int last,
        BacktestOptions? options,
        CancellationToken cancellationToken)
    {
        int first = FirstTested(series, last);
        if (!model.IsPlain)
            return MeanAnalysis.Backtest(model, fit, series, last, options, cancellationToken);

        var innovations = new (double Error, double Variance)[series.Count];
        SmoothingPass pass = new SmoothingPass(model, series, [], [])
        {
            Filtered = true,
            FirstUnseen = options is { OneStep: true } ? series.Count : first,
            Innovations = innovations,
            Cancellation = cancellationToken,
        }.Run();
        if (model.HasLags)
            LaggedForecasts.Backtest(model, series, first, options is { OneStep: true }, innovations, cancellationToken);

        var mean = new double[last];
        var variance = new double[last];
        for (int point = first; point < series.Count; point++)
        {
            double unit = pass.Observations.Unit(point);
            mean[point - first] = series.Values[point] - (unit * innovations[point].Error);
            variance[point - first] = unit * unit * innovations[point].Variance;
        }

        return new Backtest(model, fit, series, mean, variance);
    }

    private static ProcessFit FitWithout(TimeSeries series, int last, FitOptions? options, CancellationToken cancellationToken)
    {
        TimeSeries rest = series.Take([.. Enumerable.Range(0, FirstTested(series, last))]);
        try
        {
            return ProcessFit.Fit(rest, options, cancellationToken);
        }
        catch (InvalidInputException fault) when (fault.Problem == InputProblem.TooFewPoints)
        {
            throw new InvalidInputException(
                InputProblem.TooFewPoints,
                $"The last {Wording.Count(last, "point")} cannot be held out. {fault.Cause}",
                "Hold out fewer, or fit a lower order.");
        }
    }

    private static int FirstTested(TimeSeries series, int last)
    {
        ArgumentNullException.ThrowIfNull(series);
        if (last >= 1 && last < series.Count)
            return series.Count - last;
        throw new InvalidInputException(
            last < 1 ? InputProblem.InvalidOption : InputProblem.TooFewPoints,
            $"The last {Wording.Count(last, "point")} cannot be tested in a series of {Wording.Count(series.Count, "point")}.",
            "Test at least one, and leave some to forecast from.")
        {
            Option = "last",
        };
    }
}
