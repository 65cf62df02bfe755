using System.Collections.Immutable;
using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// A seasonal ARIMA model fitted by exact maximum likelihood, as by R's <c>arima(method = "ML")</c>. Immutable.
/// </summary>
public sealed class ArimaFit : FitResult
{
    /// <summary>A root this close to the unit circle is reported as being on it.</summary>
    private const double NearUnit = 0.999;

    private readonly double _level;
    private readonly double[] _centred;

    private ArimaFit(
        double[] values, ArimaOptions options, ArimaLikelihood likelihood, double[] coefficients, Covariance? inverseHessian)
    {
        Options = options;
        ArimaShape shape = likelihood.Shape;
        var (innovations, variances) = (new double[values.Length], new double[values.Length]);
        KalmanLikelihood result = likelihood.Filter(coefficients, quick: false, innovations, variances);
        if (result.ObservedCount == 0 && !likelihood.HasGaps)
            result = likelihood.Filter(coefficients, quick: true, innovations, variances);
        double scale = likelihood.Scale;
        ObservedCount = result.ObservedCount;
        ParameterCount = shape.Count + 1;
        Sigma2 = result.S2 * scale * scale;
        LogLikelihood = result.LogLikelihood - (ObservedCount * Math.Log(scale));
        if (!double.IsFinite(LogLikelihood))
            throw new ComputationException("The likelihood is not finite at the estimates. Lower the orders.");

        Model = ArimaForm.Checked(shape.Phi(coefficients), shape.Theta(coefficients), shape.Delta, ArimaForm.Kappa);
        _level = likelihood.Centre + (scale * shape.Mean(coefficients));
        _centred = values;
        for (int t = 0; t < innovations.Length; t++)
        {
            _centred[t] -= _level;
            innovations[t] *= scale / Math.Sqrt(variances[t]);
        }

        Residuals = [.. innovations];
        double[] covariance = inverseHessian?.Matrix ?? [.. Enumerable.Repeat(double.NaN, shape.Count * shape.Count)];
        for (int i = 0; shape.HasMean && i < shape.Count; i++)
        {
            coefficients[^1] = _level;
            covariance[(i * shape.Count) + shape.ArmaCount] *= scale;
            covariance[(shape.ArmaCount * shape.Count) + i] *= scale;
        }

        var (names, errors) = (new string[shape.Count], new double[shape.Count]);
        for (int i = 0; i < shape.Count; i++)
            names[i] = shape.Name(i);
        Covariance = new ParameterCovariance([.. names], covariance);
        for (int i = 0; i < shape.Count; i++)
            errors[i] = Math.Sqrt(Covariance[i, i]);
        Coefficients = [.. coefficients];
        StandardErrors = [.. errors];
    }

    /// <summary>The model that was asked for.</summary>
    public ArimaOptions Options { get; }

    /// <summary>
    /// The estimates, named by <see cref="FitResult.Covariance"/>: ar1…, ma1…, sar1…, sma1… and intercept, with R's signs.
    /// </summary>
    public ImmutableArray<double> Coefficients { get; }

    /// <summary>Their standard errors, from the Hessian. Positive infinity, with a warning, where it gives none.</summary>
    public ImmutableArray<double> StandardErrors { get; }

    /// <summary>The maximum-likelihood variance of the innovations.</summary>
    public double Sigma2 { get; }

    /// <summary>The innovations, each scaled to the variance <see cref="Sigma2"/>; NaN at points not in the likelihood.</summary>
    public ImmutableArray<double> Residuals { get; }

    /// <summary>The fitted model of the series less its intercept, in units of <see cref="Sigma2"/>.</summary>
    public StateSpaceModel Model { get; }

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
        return EngineMetrics.Measure("arima", copy.Length, () => Estimate(copy, options, cancellationToken));
    }

    /// <summary>The steps after the last point, in the units of the data, taking the estimates as known.</summary>
    /// <param name="steps">How many.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The number is negative, or too large to hold.</exception>
    public OutputEstimates Forecast(int steps, CancellationToken cancellationToken = default)
    {
        SeriesFaults.CheckSteps(steps);
        double[] mean = Kalman.Room((long)_centred.Length + steps, 1);
        var variance = new double[mean.Length];
        var trace = new FilterTrace { Predictions = mean, Variances = variance, Cancellation = cancellationToken };
        Kalman.Trace(Model, _centred, 0, trace);
        return InDataUnits(mean[_centred.Length..], variance[_centred.Length..]);
    }

    /// <summary>
    /// The series with its gaps filled from both sides. An observed value comes back as it is, with variance 0.
    /// </summary>
    /// <param name="cancellationToken">Stops the work.</param>
    public OutputEstimates Interpolate(CancellationToken cancellationToken = default)
    {
        var (_, mean, variance) = Kalman.SmoothSignal(Model, _centred, cancellationToken);
        return InDataUnits(mean, variance);
    }

    /// <summary>The orders and the log-likelihood, in one line.</summary>
    public override string ToString() => $"{Options.Title}; log-likelihood {Wording.Exact(Math.Round(LogLikelihood, 3))}";

    private protected override string DescribeStop() => Outcome.Describe(ArimaProblem.Tolerance);

    private static ArimaFit Estimate(double[] values, ArimaOptions options, CancellationToken cancellation)
    {
        var likelihood = new ArimaLikelihood(new ArimaShape(options), values);
        var problem = new ArimaProblem(likelihood, quick: !likelihood.HasGaps);
        var (coefficients, outcome) = Scheduler.Run(problem.Maximize, threads: 1, cancellation);
        Covariance? covariance = likelihood.CovarianceAt(coefficients, cancellation);
        ImmutableArray<FitWarning> warnings = Check(likelihood.Shape, coefficients, outcome, covariance);
        return new ArimaFit(values, options, likelihood, coefficients, covariance) { Outcome = outcome, Warnings = warnings };
    }

    private OutputEstimates InDataUnits(double[] mean, double[] variance)
    {
        foreach (ref double value in mean.AsSpan())
            value += _level;
        Dense.Scale(variance, Sigma2);
        return new OutputEstimates(mean, variance);
    }

    private static ImmutableArray<FitWarning> Check(
        ArimaShape shape, ReadOnlySpan<double> c, SearchOutcome outcome, Covariance? covariance)
    {
        var warnings = new List<FitWarning>();
        if (outcome.Reason is not (StopReason.Converged or StopReason.Plateau))
        {
            warnings.Add(new FitWarning(
                FitWarningKind.NotConverged, $"{outcome.Describe(ArimaProblem.Tolerance)} Try lower orders."));
        }

        if (Math.Max(ArimaShape.Radius(c[shape.Ar], -1), ArimaShape.Radius(c[shape.SeasonalAr], -1)) > NearUnit)
        {
            warnings.Add(new FitWarning(
                FitWarningKind.Boundary,
                "An autoregressive root is on the unit circle, or nearly: the series may need a difference."));
        }

        if (Math.Max(ArimaShape.Radius(c[shape.Ma], 1), ArimaShape.Radius(c[shape.SeasonalMa], 1)) > NearUnit)
        {
            warnings.Add(new FitWarning(
                FitWarningKind.Boundary,
                "A moving-average root is on the unit circle, where standard errors mean little: the model may have a difference "
                + "or a term too many."));
        }

        if (covariance is not { Inflation: < 1e6 })
        {
            warnings.Add(new FitWarning(
                FitWarningKind.NotIdentified,
                "The data cannot tell some coefficients apart, so standard errors are unbounded or mean little. Lower the "
                + "orders."));
        }

        return [.. warnings];
    }
}
