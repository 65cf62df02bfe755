using System.Collections.Immutable;
using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>A structural model fitted by exact maximum likelihood, from an exactly diffuse start. Immutable.</summary>
public sealed class StructuralFit : FitResult
{
    private const double Tolerance = 1e-8;

    private readonly RegressionEstimate _estimate;

    private StructuralFit(StructuralOptions options, RegressionEstimate estimate, SearchOutcome outcome)
    {
        (Options, _estimate, Outcome) = (options, estimate, outcome);
        (ObservedCount, ParameterCount) = (estimate.Regression.Likelihood.Count, estimate.Regression.FreeCount);
        (LogLikelihood, Covariance) = (estimate.LogLikelihood, estimate.Covariance);
        (Estimates, StandardErrors) = (estimate.Estimates.Freeze(), estimate.StandardErrors.Freeze());
        Warnings = Converged ? [] : [new FitWarning(FitWarningKind.NotConverged, $"{StopMessage} Allow more iterations.")];
    }

    /// <summary>The model that was asked for.</summary>
    public StructuralOptions Options { get; }

    /// <summary>
    /// The variances irregular, level, slope and seasonal, as far as the model has them, and then the regressors' coefficients.
    /// <see cref="FitResult.Covariance"/> has their names.
    /// </summary>
    public ImmutableArray<double> Estimates { get; }

    /// <summary>Their standard errors, from the Hessian: 0 for a fixed one, and positive infinity for a variance of 0.</summary>
    public ImmutableArray<double> StandardErrors { get; }

    /// <summary>The standardised innovations; NaN at points that are missing, or that only fix the start.</summary>
    public ImmutableArray<double> Residuals => _estimate.Residuals.Freeze();

    /// <summary>
    /// The fitted model of the series. Any regressors' coefficients are its last states, and it ends where they do.
    /// </summary>
    public StateSpaceModel Model =>
        field ??= RegressionStates.Append(_estimate.Model, null, null, Options.Regressors, _estimate.Coefficients);

    internal int VarianceCount => _estimate.Regression.Model.Count;

    /// <summary>Fits a model.</summary>
    /// <param name="values">Evenly spaced, with NaN for a missing one.</param>
    /// <param name="options">The components.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="InvalidInputException">The series or the options cannot be used.</exception>
    /// <exception cref="ComputationException">No start has a finite likelihood.</exception>
    public static StructuralFit Fit(
        ReadOnlySpan<double> values, StructuralOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        double[] copy = values.ToArray();
        return EngineMetrics.Measure("structural", copy.Length, () => Estimate(copy, options, cancellationToken));
    }

    /// <summary>The steps after the last point, the irregular included, taking the estimates as known.</summary>
    /// <param name="steps">How many.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The number is negative or too large, or a regressor ends too soon.</exception>
    public OutputEstimates Forecast(int steps, CancellationToken cancellationToken = default)
    {
        _estimate.CheckSteps(steps, Options.Regressors);
        return _estimate.Forecast(steps, (j, t) => Options.Regressors[j].Values[t], cancellationToken);
    }

    /// <summary>The series without its irregular, given all points.</summary>
    /// <param name="cancellationToken">Stops the work.</param>
    public OutputEstimates Smooth(CancellationToken cancellationToken = default) => _estimate.SmoothSignal(cancellationToken);

    /// <summary>The smoothed components. All but the slope add up to each value that was observed.</summary>
    /// <param name="cancellationToken">Stops the work.</param>
    public ImmutableArray<StructuralComponent> Decompose(CancellationToken cancellationToken = default)
    {
        double[] errors = _estimate.Regression.Errors(_estimate.Coefficients);
        KalmanResult result = Kalman.Run(_estimate.Model, errors, new KalmanOptions { Covariances = false }, cancellationToken);
        var (states, signal) = (result.Smoothed!, result.SmoothedSignal!);
        StructuralComponent Of(string name, Func<int, double> mean, Func<int, double> variance) =>
            new(
                name,
                [.. Enumerable.Range(0, errors.Length).Select(mean)],
                [.. Enumerable.Range(0, errors.Length).Select(variance)]);

        List<StructuralComponent> components =
        [
            .. Enumerable.Range(0, VarianceCount - 1)
                .Select(i => Of(Covariance.Names[i + 1], t => states.Mean(t)[i], t => states.Variance(t, i))),
        ];
        if (Options.Regressors.Count > 0)
        {
            double Effect(int t) => Options.Regressors.Select((x, j) => x.Values[t] * Estimates[VarianceCount + j]).Sum();
            components.Add(Of("regression", Effect, _ => 0));
        }

        components.Add(Of(
            "irregular",
            t => double.IsNaN(errors[t]) ? 0 : errors[t] - signal.Mean[t],
            t => double.IsNaN(errors[t]) ? Estimates[0] : signal.Variance[t]));
        return [.. components];
    }

    /// <summary>The model and the log-likelihood, in one line.</summary>
    public override string ToString() => $"{Options.Title}; log-likelihood {Wording.Exact(Math.Round(LogLikelihood, 3))}";

    private protected override string DescribeStop() => Outcome.Describe(Tolerance);

    private static StructuralFit Estimate(double[] values, StructuralOptions options, CancellationToken cancellation)
    {
        var shape = new StructuralShape(options);
        var regression = new Regression(shape, values, options.Regressors, options.Rules);

        // A small variance of the level or the slope still shows in a long series, the more so the more often it is summed.
        double[] sizes = [.. Enumerable.Range(0, shape.Count).Select(i => regression.Likelihood.Unit / shape.Weight(i))];
        double Unit(int i) => sizes[i] * (i == 0 ? 0.01 : Math.Pow(1.0 + values.Length, i == 2 ? -2 : -1));
        var problem = new DifferencedProblem(regression, regression.SpaceWith(
            Enumerable.Range(0, shape.Count).Select(i => new Parameter(shape.Name(i), Transform.Asinh, Unit(i)) { Lower = 0 })));

        // The differences' variance is shared equally, or goes mostly to one component.
        var limits = new SearchLimits(Tolerance, options.MaxIterations);
        List<LocalSearch> climbs = [];
        for (int main = -1; main < shape.Count; main++)
        {
            IEnumerable<double> start = sizes.Select((size, i) => size * (main < 0 ? 1.0 / shape.Count : i == main ? 1 : 0.003));
            climbs.Add(new LocalSearch(problem, problem.Space.PointOf([.. start, .. regression.FirstCoefficients]), limits));
        }

        var race = new MultiStart { LeastTrials = 10, Patience = 30 };
        LocalSearch best = Scheduler.Run(scheduler => race.Run(scheduler, climbs), threads: 1, cancellation).Best;
        if (!best.Best.IsUsable)
        {
            throw options.Rules.Count > 0
                ? InvalidInputException.About("fix", "The rules leave the series no likelihood.", "Let one variance be above 0.")
                : new ComputationException("No start has a finite likelihood. Rescale the values.");
        }

        double[] found = problem.ValuesAt(best.Point);
        double[] scales = [.. found.Select((value, i) => i < shape.Count ? value : problem.Space[i].Unit)];
        return new StructuralFit(options, new RegressionEstimate(problem, found, scales, cancellation), best.Outcome!.Value);
    }
}
