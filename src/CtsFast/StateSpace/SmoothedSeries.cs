using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>Points to treat as missing.</summary>
/// <param name="Start">The first, counted from 1.</param>
/// <param name="Count">How many.</param>
public readonly record struct MissedInterval(int Start, int Count);

/// <summary>
/// Which points <see cref="SmoothedSeries.Of"/> uses, and how far it goes. Positions count from 1, as in TSSS.
/// </summary>
public sealed record SmoothingOptions
{
    /// <summary>The last point to use. Null for the last of the series.</summary>
    public int? FilterEnd { get; init; }

    /// <summary>The last position to estimate, which may lie after the series. Null for the last of the series.</summary>
    public int? PredictEnd { get; init; }

    /// <summary>Points to leave out.</summary>
    public IReadOnlyList<MissedInterval> Missed { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>A point is used only if it lies above this, once the mean is subtracted.</summary>
    public double Minimum { get; init; } = double.NegativeInfinity;

    /// <summary>A point is used only if it lies below this, once the mean is subtracted.</summary>
    public double Maximum { get; init; } = double.PositiveInfinity;
}

/// <summary>A series smoothed, filled in and extended about its mean, as by TSSS's <c>tsmooth</c>. Immutable.</summary>
public sealed class SmoothedSeries
{
    private readonly StateSpaceModel _model;
    private readonly double[] _centred;

    private SmoothedSeries(StateSpaceModel model, double[] centred) => (_model, _centred) = (model, centred);

    /// <summary>The mean of all values, used or not, which was subtracted before the smoothing.</summary>
    public double DataMean { get; private init; }

    /// <summary>The smoothed Hx plus <see cref="DataMean"/>, up to the end of prediction.</summary>
    public ImmutableArray<double> Mean { get; private init; }

    /// <summary>The variance of the smoothed Hx, without observation noise.</summary>
    public ImmutableArray<double> Variance { get; private init; }

    /// <summary>The value less <see cref="Mean"/>, whether the point was used or not; NaN where there is no value.</summary>
    public ImmutableArray<double> EstimationError { get; private init; }

    /// <summary>Whether each position's value entered the smoothing.</summary>
    public ImmutableArray<bool> Used { get; private init; }

    /// <summary>The log-likelihood of the points used, under the model exactly as given.</summary>
    public double LogLikelihood { get; private init; }

    /// <summary>−2·logLikelihood + 2(states + 1).</summary>
    public double Aic { get; private init; }

    /// <summary>Smooths a series.</summary>
    /// <param name="model">A model of one output. It starts from Pn.</param>
    /// <param name="values">Evenly spaced, with NaN for a missing one.</param>
    /// <param name="options">Null uses every point.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The series or the options cannot be used.</exception>
    /// <exception cref="ComputationException">The model makes a point impossible, or overflows.</exception>
    public static SmoothedSeries Of(
        StateSpaceModel model,
        ReadOnlySpan<double> values,
        SmoothingOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (model.OutputCount != 1)
        {
            throw new InvalidInputException(
                InputProblem.InvalidModel,
                $"The model has {model.OutputCount} outputs.",
                "Give one with a single output, or use the Kalman smoother.");
        }

        double dataMean = SeriesFaults.CheckedMoments(values).Mean;
        double[] centred = Select(values, dataMean, options ?? new SmoothingOptions());
        var (likelihood, mean, variance) = Kalman.SmoothSignal(model, centred, cancellationToken);
        var errors = new double[mean.Length];
        var used = new bool[mean.Length];
        for (int t = 0; t < mean.Length; t++)
        {
            mean[t] += dataMean;
            used[t] = !double.IsNaN(centred[t]);
            errors[t] = t < values.Length ? values[t] - mean[t] : double.NaN;
        }

        return new SmoothedSeries(model, centred)
        {
            DataMean = dataMean,
            Mean = mean.Freeze(),
            Variance = variance.Freeze(),
            EstimationError = errors.Freeze(),
            Used = used.Freeze(),
            LogLikelihood = likelihood.UnscaledLogLikelihood,
            Aic = (-2 * likelihood.UnscaledLogLikelihood) + (2 * (model.StateCount + 1)),
        };
    }

    /// <summary>
    /// The whole smoothed state at each position, as TSSS's <c>mean.smooth</c> and <c>cov.smooth</c>. It describes the series
    /// less <see cref="DataMean"/>, and is worked out at each call.
    /// </summary>
    /// <param name="covariances">As <see cref="KalmanOptions.Covariances"/>.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The result is too large to hold.</exception>
    public StateEstimates SmoothStates(bool covariances = true, CancellationToken cancellationToken = default) =>
        Kalman.Run(_model, _centred, new KalmanOptions { Covariances = covariances }, cancellationToken).Smoothed!;

    /// <summary>The centred values up to the end of prediction, with NaN for those not to use.</summary>
    private static double[] Select(ReadOnlySpan<double> values, double mean, SmoothingOptions options)
    {
        int predictEnd = options.PredictEnd ?? values.Length;
        int filterEnd = options.FilterEnd ?? Math.Min(values.Length, Math.Max(1, predictEnd));
        if (filterEnd < 1 || filterEnd > values.Length)
            throw InvalidInputException.About(
                "filter-end", $"The end of filtering is {Wording.Exact(filterEnd)}.", $"It must be from 1 to {values.Length}.");
        if (predictEnd < filterEnd)
        {
            throw InvalidInputException.About(
                "predict-end", $"The end of prediction is {Wording.Exact(predictEnd)}.",
                $"It must be at least the end of filtering, {filterEnd}.");
        }

        if (!(options.Minimum < options.Maximum))
            throw InvalidInputException.About(
                "minmax", "The limits on the observations leave no room.", "Give the lower one first.");

        double[] centred = Kalman.Room(predictEnd, 1);
        for (int t = 0; t < predictEnd; t++)
        {
            double value = t < filterEnd ? values[t] - mean : double.NaN;
            centred[t] = value > options.Minimum && value < options.Maximum ? value : double.NaN;
        }

        foreach (var (start, count) in options.Missed)
        {
            if (start < 1 || start > values.Length || count < 0)
            {
                throw InvalidInputException.About(
                    "missed", $"A missed interval starts at {Wording.Exact(start)} and has {Wording.Count(count, "point")}.",
                    $"It must start from 1 to {values.Length}, and its length cannot be negative.");
            }

            if (start <= filterEnd)
                centred.AsSpan(start - 1, Math.Min(count, filterEnd - start + 1)).Fill(double.NaN);
        }

        return Array.TrueForAll(centred, double.IsNaN)
            ? throw SeriesFaults.Option(
                "The options leave no point to use.", $"The limits apply to the values less their mean, {Wording.Brief(mean)}.")
            : centred;
    }
}
