using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>What <see cref="Kalman.Run"/> is to do.</summary>
public sealed record KalmanOptions
{
    /// <summary>
    /// R's <c>nit</c>: steps 0 to nit take Pn as their predicted covariance. So 0 starts from Pn, and −1 from P.
    /// </summary>
    public int Nit { get; init; }

    /// <summary>How many steps to forecast after the last point.</summary>
    public int Steps { get; init; }

    /// <summary>Whether to smooth as well as filter.</summary>
    public bool Smooth { get; init; } = true;

    /// <summary>
    /// Whether to keep the whole covariance of the state at each step, and not only its diagonal. That takes points × states²
    /// numbers.
    /// </summary>
    public bool Covariances { get; init; } = true;
}

/// <summary>A series filtered, smoothed and forecast. Variances are not multiplied by the estimated scale. Immutable.</summary>
public sealed class KalmanResult
{
    private readonly double[] _values;
    private readonly KalmanOptions _options;

    // Fresh memory costs more than filtering again, so these are worked out when first asked for.
    private Innovations? _innovations;
    private StateEstimates? _filtered;

    internal KalmanResult(
        StateSpaceModel model, double[] values, KalmanOptions options, KalmanLikelihood likelihood, OutputEstimates forecast) =>
        (Model, _values, _options, Likelihood, Forecast) = (model, values, options, likelihood, forecast);

    /// <summary>The model that was run.</summary>
    public StateSpaceModel Model { get; }

    /// <summary>The likelihood, and the estimate of the scale.</summary>
    public KalmanLikelihood Likelihood { get; }

    /// <summary>
    /// v/√F, shaped like the values, NaN where missing. Each output is taken given the earlier ones of its step.
    /// </summary>
    public ImmutableArray<double> Residuals => (_innovations ??= Innovate()).Residuals.Freeze();

    /// <summary>Each point given the earlier steps, observation noise included.</summary>
    public OutputEstimates Predicted => (_innovations ??= Innovate()).Predicted;

    /// <summary>The steps after the last point, observation noise included.</summary>
    public OutputEstimates Forecast { get; }

    /// <summary>The state given the points up to and including each step.</summary>
    public StateEstimates Filtered => _filtered ??= Filter();

    /// <summary>The state given all points; null if smoothing was turned off.</summary>
    public StateEstimates? Smoothed { get; internal init; }

    /// <summary>Za given all points, without observation noise; null if smoothing was turned off.</summary>
    public OutputEstimates? SmoothedSignal { get => field ??= Smoothed is null ? null : Observe(Smoothed); internal init; }

    private Innovations Innovate()
    {
        var (residuals, mean, variance) = (new double[_values.Length], new double[_values.Length], new double[_values.Length]);
        var trace = new FilterTrace { Residuals = residuals, Predictions = mean, Variances = variance };
        Kalman.Trace(Model, _values, _options.Nit, trace);
        return new Innovations(residuals, new OutputEstimates(mean, variance));
    }

    private StateEstimates Filter()
    {
        var (n, points) = (Model.StateCount, _values.Length / Model.OutputCount);
        var (covariances, means) = (Kalman.RoomForCovariances(points, n, _options.Covariances), Kalman.Room(points, n));
        FilterTrace trace = _options.Covariances
            ? new() { Means = means, Covariances = covariances }
            : new() { Means = means, StateVariances = covariances };
        Kalman.Trace(Model, _values, _options.Nit, trace);
        Kalman.ClampVariances(trace.Covariances, n);
        return new StateEstimates(n, means, covariances);
    }

    private OutputEstimates Observe(StateEstimates states)
    {
        var (n, outputs) = (Model.StateCount, Model.OutputCount);
        var mean = new double[_values.Length];
        var variance = new double[mean.Length];
        for (int k = 0; k < mean.Length; k++)
        {
            var (step, output) = Math.DivRem(k, outputs);
            ReadOnlySpan<double> row = Model.Design.At(step).Slice(output * n, n);
            mean[k] = Dense.Dot(row, states.Mean(step));
            Dense.Sandwich(row, states.Covariance(step), variance.AsSpan(k), 1, n);
            variance[k] = Math.Max(0, variance[k]);
        }

        return new OutputEstimates(mean, variance);
    }

    private sealed record Innovations(double[] Residuals, OutputEstimates Predicted);
}
