using System.Collections.Immutable;
using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// A regression with seasonal ARIMA errors, fitted by exact maximum likelihood, as by R's <c>arima(method = "ML")</c>, but from
/// an exactly diffuse start. Immutable.
/// </summary>
public sealed class ArimaFit : FitResult
{
    /// <summary>A root this close to the unit circle is reported as being on it.</summary>
    private const double NearUnit = 0.999;

    private readonly ArimaShape _shape;
    private readonly RegressionEstimate _estimate;

    internal ArimaFit(ArimaProblem problem, double[] point, SearchOutcome outcome, CancellationToken cancellation)
    {
        double[] scales = [.. problem.Space.Parameters.ToArray().Select(parameter => parameter.Unit)];
        (Options, _shape, Outcome) = (problem.Options, problem.Shape, outcome);
        _estimate = new RegressionEstimate(problem, problem.ValuesAt(point), scales, cancellation);
        (ObservedCount, ParameterCount) = (problem.Regression.Likelihood.Count, problem.Regression.FreeCount);
        (LogLikelihood, Covariance) = (_estimate.LogLikelihood, _estimate.Covariance);
        (Coefficients, StandardErrors) = (_estimate.Estimates.Freeze(), _estimate.StandardErrors.Freeze());
        Warnings = [.. Check()];
    }

    /// <summary>The model that was asked for, or that <see cref="AutoArima"/> chose.</summary>
    public ArimaOptions Options { get; }

    /// <summary>
    /// The estimates, named by <see cref="FitResult.Covariance"/>: ar1…, ma1…, sar1…, sma1…, intercept, drift and the regressors,
    /// with R's signs.
    /// </summary>
    public ImmutableArray<double> Coefficients { get; }

    /// <summary>
    /// Their standard errors, from the Hessian: 0 for a fixed one, and positive infinity, with a warning, where it gives none.
    /// </summary>
    public ImmutableArray<double> StandardErrors { get; }

    /// <summary>The maximum-likelihood variance of the innovations.</summary>
    public double Sigma2 => _estimate.Evaluation.Scale;

    /// <summary>The innovations, each scaled to the variance <see cref="Sigma2"/>; NaN at points not in the likelihood.</summary>
    public ImmutableArray<double> Residuals => _estimate.Residuals.Freeze();

    /// <summary>
    /// The fitted model of the series less its intercept and regression, in units of <see cref="Sigma2"/>, as R's fit holds it.
    /// </summary>
    public StateSpaceModel Model => field ??=
        ArimaForm.Checked(_shape.Phi(_estimate.Estimates), _shape.Theta(_estimate.Estimates), _shape.Delta, ArimaForm.Kappa);

    /// <summary>
    /// The fitted model of the series itself, in units of <see cref="Sigma2"/> and from an exactly diffuse start. Any intercept,
    /// drift and regressors' coefficients are its last states. With regressors it ends where they do.
    /// </summary>
    public StateSpaceModel SeriesModel => field ??= RegressionStates.Append(
        _estimate.Model,
        _shape.HasMean ? _estimate.Coefficients[0] : null,
        Options.Drift ? _estimate.Coefficients[LineTerms - 1] : null,
        Options.Regressors,
        _estimate.Coefficients[LineTerms..]);

    private int LineTerms => (_shape.HasMean ? 1 : 0) + (Options.Drift ? 1 : 0);

    /// <summary>Fits a model.</summary>
    /// <param name="values">Evenly spaced, with NaN for a missing one.</param>
    /// <param name="options">The orders.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="InvalidInputException">The series or the options cannot be used.</exception>
    /// <exception cref="ComputationException">No start has a finite likelihood.</exception>
    public static ArimaFit Fit(ReadOnlySpan<double> values, ArimaOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        double[] copy = values.ToArray();
        return EngineMetrics.Measure(
            "arima", copy.Length, () => Estimate(ArimaProblem.Of(copy, options), null, cancellationToken));
    }

    /// <summary>The steps after the last point, in the units of the data, taking the estimates as known.</summary>
    /// <param name="steps">How many.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The number is negative or too large, or a regressor ends too soon.</exception>
    public OutputEstimates Forecast(int steps, CancellationToken cancellationToken = default)
    {
        _estimate.CheckSteps(steps, Options.Regressors);
        return _estimate.Forecast(
            steps,
            (j, t) => j >= LineTerms ? Options.Regressors[j - LineTerms].Values[t] : j == 0 && _shape.HasMean ? 1 : t + 1.0,
            cancellationToken);
    }

    /// <summary>
    /// The series with its gaps filled from both sides. An observed value comes back as it is, with variance 0.
    /// </summary>
    /// <param name="cancellationToken">Stops the work.</param>
    public OutputEstimates Interpolate(CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        double[] mean = [.. _estimate.Regression.Values], variance = new double[mean.Length];
        OutputEstimates? smoothed = null;
        foreach (int t in _estimate.Regression.Likelihood.Series.Gaps)
        {
            smoothed ??= _estimate.SmoothSignal(cancellationToken);
            (mean[t], variance[t]) = (smoothed.Mean[t], smoothed.Variance[t]);
        }

        return new OutputEstimates(mean, variance);
    }

    /// <summary>The orders and the log-likelihood, in one line.</summary>
    public override string ToString() => $"{Options.Title}; log-likelihood {Wording.Exact(Math.Round(LogLikelihood, 3))}";

    internal static ArimaFit Estimate(ArimaProblem problem, double[]? start, CancellationToken cancellation)
    {
        var (point, outcome) = Scheduler.Run(scheduler => problem.Maximize(scheduler, start), threads: 1, cancellation);
        return new ArimaFit(problem, point, outcome, cancellation);
    }

    private protected override string DescribeStop() => Outcome.Describe(ArimaProblem.Tolerance);

    private IEnumerable<FitWarning> Check()
    {
        if (!Converged)
        {
            string remedy = StopReason == StopReason.IterationLimit ? "Allow more iterations, or try" : "Try";
            yield return new FitWarning(FitWarningKind.NotConverged, $"{StopMessage} {remedy} lower orders.");
        }

        if (_shape.ArRadius(_estimate.Estimates) > NearUnit)
        {
            yield return new FitWarning(
                FitWarningKind.Boundary,
                "An autoregressive root is on the unit circle, or nearly: the series may need a difference.");
        }

        if (_shape.MaRadius(_estimate.Estimates) > NearUnit)
        {
            yield return new FitWarning(
                FitWarningKind.Boundary,
                "A moving-average root is on the unit circle, where standard errors mean little: the model may have a difference "
                + "or a term too many.");
        }

        if (!_estimate.IsIdentified)
        {
            yield return new FitWarning(
                FitWarningKind.NotIdentified,
                "The data cannot tell some coefficients apart, so standard errors are unbounded or mean little. Lower the "
                + "orders.");
        }
    }
}
