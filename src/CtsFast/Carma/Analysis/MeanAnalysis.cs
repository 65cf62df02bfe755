using System.Collections.Immutable;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>
/// The analyses of a model with a regression or a transform. Each takes those off the series, asks the plain model, and puts
/// them back. A prediction is linear in the coefficients, so the effect of an error in them is the prediction that a model with
/// that error for its coefficients makes from a series of zeros.
/// </summary>
internal static class MeanAnalysis
{
    /// <summary>The random stream of the coefficients, beyond those of the path and of any band's noise.</summary>
    private const int CoefficientStream = 1 << 20;

    /// <summary>The prediction of the transformed values.</summary>
    public static Prediction Predict(
        ProcessModel model, TimeSeries series, ReadOnlySpan<double> times, PredictionOptions? options, CancellationToken halt)
    {
        TimeSeries stationary = model.Stationary(series);
        Prediction plain = model.Plain.Predict(stationary, times, options, halt);
        if (model.Regression is not { } regression)
            return plain;

        options = (options ?? new()) with { Components = false, Regressors = RegressorsAt(series, times, options?.Regressors) };
        double[] mean = [.. plain.Mean], variance = [.. plain.Variance];
        regression.AddTo(mean, 1, times, options.Regressors);
        TimeSeries zeros = Zeros(series, stationary);
        foreach (double[] error in regression.Errors)
            AddSquares(variance, Predict(model.WithTransform(null).WithMeans(error), zeros, times, options, halt).Mean);
        return plain.With(mean, variance);
    }

    public static Backtest Backtest(
        ProcessModel model, ProcessFit? fit, TimeSeries series, int last, BacktestOptions? options, CancellationToken halt)
    {
        TimeSeries stationary = model.Stationary(series), zeros = Zeros(series, stationary);
        Backtest plain = model.Plain.Backtest(stationary, last, options, halt);
        double[] mean = new double[last], variance = [.. plain.Variance];
        foreach (double[] error in model.Regression?.Errors ?? [])
            AddSquares(variance, model.WithTransform(null).WithMeans(error).Backtest(zeros, last, options, halt).Mean);

        var covered = new bool[last];
        for (int i = 0; i < last; i++)
        {
            double value = series.Values[series.Count - last + i], miss = plain.Observed[i] - plain.Mean[i];
            covered[i] = Math.Abs(miss) <= Distributions.Normal95 * Math.Sqrt(variance[i]);
            mean[i] = (model.Transform?.Apply(value) ?? value) - miss;
            (mean[i], variance[i]) = model.Transform?.Moments(mean[i], variance[i]) ?? (mean[i], variance[i]);
        }

        return new Backtest(model, fit, series, mean, variance) { IsCovered = covered };
    }

    /// <summary>
    /// The errors are in the values' own units, so a first draw without them gives the transform's slope at each.
    /// </summary>
    public static double[] Simulate(
        ProcessModel model, ReadOnlySpan<double> times, long seed, SimulationOptions options, CancellationToken halt)
    {
        if (model.Transform is { } transform && options.Errors.Count > 0)
        {
            double[] errors = [.. options.Errors];
            SeriesChecks.Validate(times, times, errors, []);
            double[] exact = Simulate(model, times, seed, options with { Errors = [] }, halt);
            for (int i = 0; i < errors.Length; i++)
                errors[i] *= exact[i] > 0 ? Math.Exp(transform.LogSlope(exact[i])) : 0;
            options = options with { Errors = errors };
        }

        return Restore(model, model.Plain.Simulate(times, seed, options, halt), times, options.Regressors);
    }

    /// <summary>The coefficients are drawn too, so that the draws spread as the prediction does.</summary>
    public static double[] SimulateConditional(
        ProcessModel model, TimeSeries series, ReadOnlySpan<double> times, long seed, SimulationOptions options,
        CancellationToken halt)
    {
        if (model.Regression is { Errors.Length: > 0 } regression)
        {
            var random = new SeededRandom(ProcessAnalysis.SeedOfDraw(seed, options.Draw), CoefficientStream);
            double[] drawn = [.. model.Means, .. regression.Coefficients];
            foreach (double[] error in regression.Errors)
                Dense.AddScaled(drawn, random.NextNormal(), error);
            model = model.WithMeans(drawn);
        }

        double[] values = model.Plain.SimulateConditional(model.Stationary(series), times, seed, options, halt);
        return Restore(model, values, times, RegressorsAt(series, times, options.Regressors));
    }

    private static double[] Restore(
        ProcessModel model, double[] values, ReadOnlySpan<double> times, IReadOnlyList<Regressor> regressors)
    {
        model.Regression?.AddTo(values, 1, times, regressors);
        for (int i = 0; model.Transform is not null && i < values.Length; i++)
            values[i] = model.Transform.Invert(values[i]);
        return Array.TrueForAll(values, double.IsFinite) ? values : throw new ComputationException(
            "A draw passes the range of the transform, or of double precision. Draw nearer to the data, or use the logarithm.");
    }

    /// <summary>Those that were given; at the series' own times, failing that, its own.</summary>
    private static IReadOnlyList<Regressor> RegressorsAt(
        TimeSeries series, ReadOnlySpan<double> times, IReadOnlyList<Regressor>? given) =>
        given is { Count: > 0 } ? given : times.SequenceEqual(series.Times.AsSpan()) ? series.Regressors : [];

    private static TimeSeries Zeros(TimeSeries series, TimeSeries stationary) =>
        series.WithValues(new double[series.Count], [.. stationary.Errors]).WithSortedRegressors(series.Regressors);

    private static void AddSquares(double[] sums, ImmutableArray<double> terms)
    {
        for (int i = 0; i < sums.Length; i++)
            sums[i] += terms[i] * terms[i];
    }
}
