using System.Collections.Immutable;
using CtsFast.Carma;
using CtsFast.Numerics;

namespace CtsFast;

/// <summary>
/// What a CAR or CARMA model, or a fit of one, says of a series: predictions, backtests, diagnostics, spectra and draws. Time and
/// memory are linear in the data plus the requested times.
/// </summary>
public static partial class ProcessAnalysis
{
    /// <summary>The process at any times, given a series.</summary>
    /// <param name="model">The model.</param>
    /// <param name="series">The data.</param>
    /// <param name="times">Times before, between, at or after the data, in any order.</param>
    /// <param name="options">Null gives the smoothed process, without components.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">A time is not finite, or the series or band does not suit the model.</exception>
    /// <exception cref="ComputationException">The model predicts more sharply than double precision can follow.</exception>
    public static Prediction Predict(
        this ProcessModel model,
        TimeSeries series,
        ReadOnlySpan<double> times,
        PredictionOptions? options = null,
        CancellationToken cancellationToken = default) =>
        ComputePrediction(model, series, times.ToArray().Freeze(), options, cancellationToken);

    /// <summary>The process at any times, given the fitted series. Its parameters are taken as known.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="times">Times before, between, at or after the data, in any order.</param>
    /// <param name="options">Null gives the smoothed process, without components.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">A time is not finite, or the band is not one of the model's.</exception>
    public static Prediction Predict(
        this ProcessFit fit,
        ReadOnlySpan<double> times,
        PredictionOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return fit.Model.Predict(fit.Series, times, options, cancellationToken);
    }

    /// <summary>The process at the series' own times.</summary>
    /// <param name="model">The model.</param>
    /// <param name="series">The data.</param>
    /// <param name="options">Null gives the smoothed process, without components.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The series or band does not suit the model.</exception>
    /// <exception cref="ComputationException">The model predicts more sharply than double precision can follow.</exception>
    public static Prediction Smooth(
        this ProcessModel model,
        TimeSeries series,
        PredictionOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        return ComputePrediction(model, series, series.Times, options, cancellationToken);
    }

    /// <summary>The process at the fitted series' own times.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="options">Null gives the smoothed process, without components.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The band is not one of the model's.</exception>
    public static Prediction Smooth(
        this ProcessFit fit, PredictionOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return fit.Model.Smooth(fit.Series, options, cancellationToken);
    }

    /// <summary>
    /// Each point's distance from what all the other points predict for it, in standard deviations, in the order of the series.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="series">The data.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The series does not suit the model.</exception>
    /// <exception cref="ComputationException">The model predicts more sharply than double precision can follow.</exception>
    public static double[] LeaveOneOutResiduals(
        this ProcessModel model, TimeSeries series, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(series);
        series = model.Stationary(series);
        var residuals = new double[series.Count];
        new SmoothingPass(model, series, [], []) { LeaveOneOut = residuals, Cancellation = cancellationToken }.Run();
        return residuals;
    }

    private static Prediction ComputePrediction(
        ProcessModel model,
        TimeSeries series,
        ImmutableArray<double> times,
        PredictionOptions? options,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(series);
        if (!model.IsPlain)
            return MeanAnalysis.Predict(model, series, times.AsSpan(), options, cancellationToken).Inverted(model.Transform);

        Level level = Level.Of(model, options?.Band);
        RootGroup[] groups = options is { Components: true } ? model.Process.RootGroups : [];
        bool filtered = options is { Filtered: true }, byClock = filtered && !model.HasLags;
        SmoothingPass pass = new SmoothingPass(model, series, level.OnClock(times.AsSpan()), groups)
        {
            Filtered = byClock,
            Cancellation = cancellationToken,
        }.Run();
        if (filtered && !byClock)
            LaggedForecasts.Filter(model, series, times, level.Lag, groups, pass, cancellationToken);
        var components = new ProcessComponent[groups.Length];
        for (int g = 0; g < groups.Length; g++)
        {
            var roots = Array.ConvertAll(groups[g].Members, member => model.Roots[member]);
            components[g] = new ProcessComponent(roots.Freeze(), groups[g].IsJoint, series.MedianGap)
            {
                Mean = ToMeans(pass.Means[g + 1], 0, level.Unit),
                Variance = ToVariances(pass.Variances[g + 1], double.PositiveInfinity, level.Unit),
            };
        }

        return new Prediction(level.NoiseVariance)
        {
            Times = times,
            Mean = ToMeans(pass.Means[0], level.Mean, level.Unit),
            Variance = ToVariances(pass.Variances[0], 1, level.Unit),
            Components = components.Freeze(),
            Band = level.Band,
        };
    }

    private static ImmutableArray<double> ToMeans(double[] means, double offset, double unit)
    {
        foreach (ref double mean in means.AsSpan())
            mean = offset + (unit * mean);
        return means.Freeze();
    }

    private static ImmutableArray<double> ToVariances(double[] variances, double most, double unit)
    {
        foreach (ref double variance in variances.AsSpan())
            variance = double.ClampNative(variance, 0, most) * unit * unit;
        return variances.Freeze();
    }
}
