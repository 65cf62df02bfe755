using System.Buffers;

namespace CtsFast.StateSpace;

/// <summary>
/// The Kalman filter, smoother and forecast. Values are evenly spaced, with NaN for a missing one; with several outputs, the
/// values of a step stand side by side. Every call is thread-safe.
/// </summary>
public static class Kalman
{
    /// <summary>The likelihood alone, as R's <c>KalmanLike</c>. Warm calls allocate nothing.</summary>
    /// <param name="model">The model.</param>
    /// <param name="values">The series.</param>
    /// <param name="nit">As <see cref="KalmanOptions.Nit"/>.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">A value is infinite, or the series does not fit the model.</exception>
    /// <exception cref="ComputationException">The model makes a point impossible, or overflows.</exception>
    public static KalmanLikelihood Likelihood(
        StateSpaceModel model, ReadOnlySpan<double> values, int nit = 0, CancellationToken cancellationToken = default) =>
        Filter(model, values, default, default, nit, cancellationToken);

    /// <summary>Filters into the caller's memory, as R's <c>KalmanRun</c>. Warm calls allocate nothing.</summary>
    /// <param name="model">The model.</param>
    /// <param name="values">The series.</param>
    /// <param name="residuals">Room for v/√F, as long as the values; or empty.</param>
    /// <param name="states">Room for the filtered states, points × states; or empty.</param>
    /// <param name="nit">As <see cref="KalmanOptions.Nit"/>.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">A value is infinite, or a length does not fit the model.</exception>
    /// <exception cref="ComputationException">The model makes a point impossible, or overflows.</exception>
    public static KalmanLikelihood Filter(
        StateSpaceModel model,
        ReadOnlySpan<double> values,
        Span<double> residuals,
        Span<double> states,
        int nit = 0,
        CancellationToken cancellationToken = default)
    {
        int points = CountPoints(model, values, 0);
        CheckRoom(residuals, residuals.IsEmpty ? 0 : values.Length, nameof(residuals), values);
        CheckRoom(states, states.IsEmpty ? 0 : (long)points * model.StateCount, nameof(states), values);
        var trace = new FilterTrace { Residuals = residuals, Means = states, Cancellation = cancellationToken };
        return Trace(model, values, nit, trace);
    }

    /// <summary>
    /// Smooths into the caller's memory, as R's <c>KalmanSmooth</c>. For a constant model of one output with no wide start,
    /// warm calls allocate nothing that grows with the series.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="values">The series.</param>
    /// <param name="states">Room for the smoothed states, points × states.</param>
    /// <param name="covariances">Room for their covariances, points × states × states.</param>
    /// <param name="nit">As <see cref="KalmanOptions.Nit"/>.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">A value is infinite, or a length does not fit the model.</exception>
    /// <exception cref="ComputationException">The model makes a point impossible, or overflows.</exception>
    public static KalmanLikelihood Smooth(
        StateSpaceModel model,
        ReadOnlySpan<double> values,
        Span<double> states,
        Span<double> covariances,
        int nit = 0,
        CancellationToken cancellationToken = default)
    {
        long points = CountPoints(model, values, 0);
        CheckRoom(states, points * model.StateCount, nameof(states), values);
        CheckRoom(covariances, points * model.StateCount * model.StateCount, nameof(covariances), values);
        if (!model.NeedsWideStart(nit))
            return Pass(model, values, nit, states, covariances, default, default, cancellationToken);

        KalmanLikelihood likelihood = Likelihood(model, values, nit, cancellationToken);
        SegmentSmoother.Run(model, values, nit, new() { Means = states, Covariances = covariances }, cancellationToken);
        return likelihood;
    }

    /// <summary>Filters, smooths and forecasts.</summary>
    /// <param name="model">The model.</param>
    /// <param name="values">The series.</param>
    /// <param name="options">Null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">A value is infinite, or the series or options do not fit the model.</exception>
    /// <exception cref="ComputationException">The model makes a point impossible, or overflows.</exception>
    public static KalmanResult Run(
        StateSpaceModel model,
        ReadOnlySpan<double> values,
        KalmanOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        options ??= new KalmanOptions();
        int points = CountPoints(model, values, options.Steps);
        int n = model.StateCount;
        double[] covariances = RoomForCovariances(options.Smooth ? points : 0, n, options.Covariances);
        double[] means = Room(options.Smooth ? points : 0, n);
        double[] forecast = Room(options.Steps, model.OutputCount);
        double[] variances = Room(options.Steps, model.OutputCount);
        bool bySegments = options.Smooth && (!options.Covariances || model.NeedsWideStart(options.Nit));
        KalmanLikelihood likelihood = Pass(
            model,
            values,
            options.Nit,
            bySegments ? [] : means,
            bySegments ? [] : covariances,
            forecast,
            variances,
            cancellationToken);
        OutputEstimates? signal = null;
        if (bySegments)
        {
            var (mean, variance) = (new double[values.Length], new double[values.Length]);
            var trace = new SmootherTrace { Signal = mean, SignalVariances = variance, Means = means };
            (options.Covariances ? ref trace.Covariances : ref trace.Variances) = covariances;
            SegmentSmoother.Run(model, values, options.Nit, trace, cancellationToken);
            signal = new OutputEstimates(mean, variance);
        }

        return new KalmanResult(model, values.ToArray(), options, likelihood, new OutputEstimates(forecast, variances))
        {
            Smoothed = options.Smooth ? new StateEstimates(n, means, covariances) : null,
            SmoothedSignal = signal,
        };
    }

    /// <summary>Filters on the fastest engine that takes the model.</summary>
    internal static KalmanLikelihood Trace(StateSpaceModel model, ReadOnlySpan<double> values, int nit, FilterTrace trace)
    {
        if (!SingleOutputFilter.TryRun(model, values, nit, trace, out KalmanLikelihood likelihood))
        {
            GeneralFilter filter = model.RentFilter();
            likelihood = filter.Run(values, nit, trace, null);
            model.Return(filter);
        }

        CheckFinite(model, likelihood, values, trace);
        return likelihood;
    }

    /// <summary>Smooths Za of a single output, in memory of points × states where the model is constant.</summary>
    internal static (KalmanLikelihood Likelihood, double[] Mean, double[] Variance) SmoothSignal(
        StateSpaceModel model, ReadOnlySpan<double> values, CancellationToken cancellationToken)
    {
        var (mean, variance) = (new double[values.Length], new double[values.Length]);
        if (model.NeedsWideStart(0))
        {
            KalmanLikelihood exact = Likelihood(model, values, 0, cancellationToken);
            SegmentSmoother.Run(model, values, 0, new() { Signal = mean, SignalVariances = variance }, cancellationToken);
            return (exact, mean, variance);
        }

        var trace = new FilterTrace
        {
            Predictions = mean,
            Variances = variance,
            Gains = Room(values.Length, model.StateCount),
            Cancellation = cancellationToken,
        };
        if (SingleOutputFilter.TryRun(model, values, 0, trace, out KalmanLikelihood likelihood))
        {
            CheckFinite(model, likelihood, values, trace);
            SingleOutputSmoother.Run(model.SingleOutput!, values, trace);
            return (likelihood, mean, variance);
        }

        KalmanResult result = Run(model, values, null, cancellationToken);
        return (result.Likelihood, result.SmoothedSignal!.Mean.ToArray(), result.SmoothedSignal.Variance.ToArray());
    }

    internal static double[] Room(long steps, int each) =>
        GC.AllocateUninitializedArray<double>(SeriesFaults.CheckedLength(steps, each));

    internal static double[] RoomForCovariances(int points, int states, bool whole) =>
        !whole || (long)points * states * states <= SeriesFaults.MostNumbers
            ? Room(points, whole ? states * states : states)
            : throw InvalidInputException.About(
                "covariances",
                $"The whole covariances of {states} states at {points} points are too many numbers to hold.",
                "Ask for the variances alone, or use fewer points.");

    /// <summary>Refuses a model whose matrices vary, and end before some number of steps.</summary>
    internal static void CheckSteps(StateSpaceModel model, long steps)
    {
        CheckSteps(model.Transition, "The transition matrix", steps);
        CheckSteps(model.Design, "The observation matrix", steps);
        CheckSteps(model.StateNoise, "The state noise", steps);
        CheckSteps(model.ObservationNoise, "The observation noise", steps);
    }

    /// <summary>
    /// Filters and forecasts, and smooths if there is room for the states. What is not asked for is in pooled memory.
    /// </summary>
    private static KalmanLikelihood Pass(
        StateSpaceModel model,
        ReadOnlySpan<double> values,
        int nit,
        Span<double> means,
        Span<double> covariances,
        Span<double> forecast,
        Span<double> forecastVariances,
        CancellationToken cancellationToken)
    {
        int length = SeriesFaults.CheckedLength((long)values.Length + forecast.Length, 1);
        double[] pooled = ArrayPool<double>.Shared.Rent((2 * length) + means.Length);
        var trace = new FilterTrace
        {
            Predictions = pooled.AsSpan(0, length),
            Variances = pooled.AsSpan(length, length),
            Gains = pooled.AsSpan(2 * length, means.Length),
            Means = means,
            Covariances = covariances,
            Cancellation = cancellationToken,
        };

        bool fast = SingleOutputFilter.TryRun(model, values, nit, trace, out KalmanLikelihood likelihood);
        StoredSteps? stored = fast || means.IsEmpty
            ? null
            : new StoredSteps(model.StateCount, model.OutputCount, means.Length / model.StateCount);
        if (!fast)
            likelihood = new GeneralFilter(model).Run(values, nit, trace, stored);
        CheckFinite(model, likelihood, values, trace);
        if (stored is not null)
        {
            stored.Smooth(cancellationToken);
            stored.Means.CopyTo(means);
            stored.Covariances.CopyTo(covariances);
        }
        else if (!means.IsEmpty)
        {
            SingleOutputSmoother.Run(model.SingleOutput!, values, trace);
        }

        ClampVariances(covariances, model.StateCount);
        trace.Predictions[values.Length..].CopyTo(forecast);
        trace.Variances[values.Length..].CopyTo(forecastVariances);
        ArrayPool<double>.Shared.Return(pooled);
        return likelihood;
    }

    /// <summary>A state that is observed exactly has the variance 0, which rounding may leave just below it.</summary>
    internal static void ClampVariances(Span<double> covariances, int states)
    {
        for (int start = 0; start < covariances.Length; start += states * states)
        {
            for (int i = 0; i < states; i++)
            {
                if (covariances[start + (i * (states + 1))] < 0)
                    covariances[start + (i * (states + 1))] = 0;
            }
        }
    }

    private static void CheckFinite(
        StateSpaceModel model, KalmanLikelihood likelihood, ReadOnlySpan<double> values, FilterTrace trace)
    {
        // What has overflowed stays so, to the last step. A diffuse start that no value fixes leaves an infinite variance.
        double last = trace.Predictions.IsEmpty ? 0 : trace.Predictions[^1];
        if (!trace.Predictions.IsEmpty && (model.DiffuseStates.IsEmpty || double.IsNaN(trace.Variances[^1])))
            last += trace.Variances[^1];
        last += trace.Means.IsEmpty ? 0 : trace.Means[^1];
        if (!double.IsFinite(likelihood.UnscaledLogLikelihood) || !double.IsFinite(last))
            throw SeriesFaults.NotFinite(values);
    }

    private static int CountPoints(StateSpaceModel model, ReadOnlySpan<double> values, int steps)
    {
        ArgumentNullException.ThrowIfNull(model);
        SeriesFaults.CheckSteps(steps);
        if (values.Length % model.OutputCount != 0)
        {
            throw new InvalidInputException(
                InputProblem.ShapeMismatch,
                $"The model has {model.OutputCount} outputs, and the series {Wording.Count(values.Length, "value")}.",
                $"Give {model.OutputCount} values for each step, with NaN for a missing one.");
        }

        int points = values.Length / model.OutputCount;
        CheckSteps(model, (long)points + steps);
        return points;
    }

    private static void CheckSteps(SystemMatrix matrix, string name, long steps)
    {
        if (matrix.Steps > 1 && matrix.Steps < steps)
        {
            throw new InvalidInputException(
                InputProblem.ShapeMismatch,
                $"{name} has values for {matrix.Steps} steps.",
                $"Give it {steps}: one for each point, and for each step of the forecast.");
        }
    }

    private static void CheckRoom(Span<double> room, long needed, string name, ReadOnlySpan<double> values)
    {
        if (room.Length != needed || values.Overlaps(room))
        {
            throw new InvalidInputException(
                InputProblem.ShapeMismatch,
                room.Length != needed ? $"The span for the {name} has length {room.Length}." : $"The {name} overlap the values.",
                $"Give a span of its own of length {needed}.");
        }
    }
}
