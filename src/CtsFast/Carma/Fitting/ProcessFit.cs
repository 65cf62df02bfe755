using System.Collections.Immutable;
using CtsFast.Carma;
using CtsFast.Numerics;

namespace CtsFast;

/// <summary>A row of cts's order table, which judges every lower order from one fit.</summary>
/// <param name="Order">The order d.</param>
/// <param name="TStatistic">The t statistic of the d-th orthogonalised coefficient.</param>
/// <param name="Aic">2d less the sum of the first d squared t statistics. The lowest marks the order to prefer.</param>
public readonly record struct OrderTableRow(int Order, double TStatistic, double Aic);

/// <summary>A CAR or CARMA model fitted to a series by maximum likelihood. Immutable.</summary>
public sealed class ProcessFit
{
    internal ProcessFit(TimeSeries series, FitOptions options, ProcessModel model, Uncertainty uncertainty)
    {
        Series = series;
        Options = options;
        Model = model;
        Covariance = uncertainty.Covariance;
        StandardErrors = uncertainty.StandardErrors;
        TStatistics = uncertainty.TStatistics;
    }

    /// <summary>The series that was fitted, less any clipped points.</summary>
    public TimeSeries Series { get; }

    /// <summary>The options that it was fitted with.</summary>
    public FitOptions Options { get; }

    /// <summary>The fitted model: a <see cref="CarModel"/> or a <see cref="CarmaModel"/>.</summary>
    public ProcessModel Model { get; }

    /// <summary>Whether the search reached an optimum.</summary>
    public bool Converged => StopReason is StopReason.Converged or StopReason.Plateau;

    /// <summary>Why the search stopped.</summary>
    public StopReason StopReason => Outcome.Reason;

    /// <summary>Why the search stopped, in words and numbers.</summary>
    public string StopMessage => Outcome.Describe(Options.Tolerance);

    /// <summary>The number of trials from the start that led here.</summary>
    public int Iterations => Outcome.Iterations;

    /// <summary>The maximum of the log-likelihood.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>The number of estimated parameters, σ² included.</summary>
    public int ParameterCount { get; internal init; }

    /// <summary>−2·logLikelihood + 2k, for k parameters.</summary>
    public double Aic => Score(InformationCriterion.Aic);

    /// <summary>AIC + 2k(k + 1)/(n − k − 1), for n points.</summary>
    public double Aicc => Score(InformationCriterion.Aicc);

    /// <summary>−2·logLikelihood + k·log n.</summary>
    public double Bic => Score(InformationCriterion.Bic);

    /// <summary>cts's sum of squared scaled residuals; null for CARMA models and series with errors.</summary>
    public double? SumOfSquares { get; internal init; }

    /// <summary>cts's AIC, n·log SS + 2(k − 1); null where <see cref="SumOfSquares"/> is.</summary>
    public double? CtsAic => CtsCriterion(2);

    /// <summary>cts's BIC, n·log SS + (k − 1)·log n; null where <see cref="SumOfSquares"/> is.</summary>
    public double? CtsBic => CtsCriterion(Math.Log(Series.Count));

    /// <summary>The standard errors of the estimates.</summary>
    public ModelStandardErrors StandardErrors { get; }

    /// <summary>
    /// The covariance of the estimates: the coefficients (phi1… or alpha1…, beta1…), logSigma2, and where estimated
    /// noiseVariance, the band amplitudes and the means.
    /// </summary>
    public ParameterCovariance Covariance { get; }

    /// <summary>The t statistics of a CAR model's orthogonalised coefficients; empty for a CARMA model.</summary>
    public ImmutableArray<double> TStatistics { get; }

    /// <summary>
    /// cts's order table; empty for a CARMA model. It overstates the evidence when a root is over 100 times the scale.
    /// </summary>
    public ImmutableArray<OrderTableRow> OrderTable
    {
        get
        {
            var rows = new OrderTableRow[TStatistics.Length];
            double aic = 0;
            for (int i = 0; i < rows.Length; i++)
                rows[i] = new OrderTableRow(i + 1, TStatistics[i], aic += 2 - (TStatistics[i] * TStatistics[i]));
            return rows.Freeze();
        }
    }

    /// <summary>What to know before trusting the fit.</summary>
    public ImmutableArray<FitWarning> Warnings { get; internal init; } = [];

    /// <summary>How many starts agreed, and the rival optima; null for a CAR model.</summary>
    public SearchSummary? Search { get; internal init; }

    /// <summary>The points that <see cref="FitOptions.ClipThreshold"/> left out of <see cref="Series"/>.</summary>
    public ImmutableArray<ClippedPoint> Clipped { get; internal init; } = [];

    internal SearchOutcome Outcome { get; init; }

    /// <summary>The profile-likelihood interval, at order 1.</summary>
    internal Estimate? TimeScale { get; init; }

    /// <summary>Fits a model. With no order given, this is the best fit of <see cref="OrderScan.Run"/>.</summary>
    /// <param name="series">The data.</param>
    /// <param name="options">What to fit; null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="InvalidInputException">The series or the options cannot be used.</exception>
    /// <exception cref="ComputationException">No start has a finite likelihood.</exception>
    public static ProcessFit Fit(TimeSeries series, FitOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        options ??= new FitOptions();
        return EngineMetrics.Measure("fit", series.Count, () => Fitter.Fit(series, options, cancellationToken));
    }

    /// <summary>The model as time scales, amplitudes and spectral peaks, with 95% intervals.</summary>
    public FamiliarParameters Describe() => FamiliarValues.Describe(Model, Covariance, TimeScale);

    /// <summary>The model and its log-likelihood, in one line.</summary>
    public override string ToString() => $"{Model}; log-likelihood {Wording.Exact(Math.Round(LogLikelihood, 3))}";

    internal double Score(InformationCriterion criterion) =>
        InformationCriteria.Score(criterion, LogLikelihood, ParameterCount, Series.Count);

    // log SS comes from the likelihood, −n/2·(log(2π·SS/n) + 1), which stays finite where SS itself would not.
    private double? CtsCriterion(double penalty) => SumOfSquares is null
        ? null
        : (-2 * LogLikelihood) + (Series.Count * (Math.Log(Series.Count / Math.Tau) - 1)) + (penalty * (ParameterCount - 1));
}
