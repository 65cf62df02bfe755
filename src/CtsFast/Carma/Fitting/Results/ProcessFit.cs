using System.Collections.Immutable;
using CtsFast.Carma;
using CtsFast.Numerics;

namespace CtsFast;

/// <summary>A row of cts's order table, which judges every lower order from one fit.</summary>
public readonly record struct OrderTableRow
{
    internal OrderTableRow(int order, double tStatistic, double aic)
    {
        Order = order;
        TStatistic = tStatistic;
        Aic = aic;
    }

    /// <summary>The order d.</summary>
    public int Order { get; }

    /// <summary>The t statistic of the d-th orthogonalised coefficient.</summary>
    public double TStatistic { get; }

    /// <summary>2d less the sum of the first d squared t statistics. The lowest marks the order to prefer.</summary>
    public double Aic { get; }
}

/// <summary>A CAR or CARMA model fitted to a series by maximum likelihood. Immutable.</summary>
/// <remarks>
/// Its covariance is that of the coefficients (phi1… or alpha1…, beta1…), logSigma2, and where estimated noiseVariance, the
/// band amplitudes, the means and the regression. It is taken at the fitted lags, which have intervals instead.
/// </remarks>
public sealed class ProcessFit : FitResult
{
    internal ProcessFit(TimeSeries series, FitOptions options, ProcessModel model, Uncertainty uncertainty)
    {
        Series = series;
        ObservedCount = series.Count;
        Options = options;
        Model = model;
        Covariance = uncertainty.Covariance;
        StandardErrors = uncertainty.StandardErrors;
        Limit = uncertainty.Limit;
        TStatistics = uncertainty.TStatistics;
    }

    /// <summary>The series that was fitted, less any clipped points.</summary>
    public TimeSeries Series { get; }

    /// <summary>The options that it was fitted with.</summary>
    public FitOptions Options { get; }

    /// <summary>The fitted model: a <see cref="CarModel"/> or a <see cref="CarmaModel"/>.</summary>
    public ProcessModel Model { get; }

    /// <summary>cts's sum of squared scaled residuals; null for CARMA models and series with errors.</summary>
    public double? SumOfSquares { get; internal init; }

    /// <summary>cts's AIC, n·log SS + 2(k − 1); null where <see cref="SumOfSquares"/> is.</summary>
    public double? CtsAic => CtsCriterion(2);

    /// <summary>cts's BIC, n·log SS + (k − 1)·log n; null where <see cref="SumOfSquares"/> is.</summary>
    public double? CtsBic => CtsCriterion(Math.Log(Series.Count));

    /// <summary>The standard errors of the estimates.</summary>
    public ModelStandardErrors StandardErrors { get; }

    /// <summary>The t statistics of a CAR model's orthogonalised coefficients; empty for CARMA, or if a root is fixed.</summary>
    public ImmutableArray<double> TStatistics { get; }

    /// <summary>
    /// cts's order table; empty if the t statistics are. It overstates the evidence when a root is over 100 times the scale.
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

    /// <summary>How many starts agreed, and the rival optima; null for a CAR fit that made one climb.</summary>
    public SearchSummary? Search { get; internal init; }

    /// <summary>The interval, rivals and profile of each lag that was estimated, in the order of the bands.</summary>
    public ImmutableArray<BandLag> Lags { get; internal init; } = [];

    /// <summary>What <see cref="FitOptions.Auto"/> tried, and the options that repeat its choice; null without it.</summary>
    public ModelChoice? Choice { get; internal init; }

    /// <summary>The points that <see cref="FitOptions.ClipThreshold"/> left out of <see cref="Series"/>.</summary>
    public ImmutableArray<ClippedPoint> Clipped { get; internal init; } = [];

    /// <summary>The points that were fitted, but look like outliers. A warning names the worst of them.</summary>
    public ImmutableArray<ClippedPoint> Suspects { get; internal init; } = [];

    /// <summary>The estimates of <see cref="Describe"/>, which a fit works out at once only where results list them.</summary>
    internal Lazy<Estimate[]> Familiar { get; init; } = null!;

    /// <summary>Stands in for the covariance where a root has run to a limit.</summary>
    internal LimitCovariance? Limit { get; }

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

    /// <summary>The model as time scales, amplitudes and spectral peaks, with 95% profile-likelihood intervals.</summary>
    public FamiliarParameters Describe() => new(Model.Order, Familiar.Value);

    /// <summary>The model and its log-likelihood, in one line.</summary>
    public override string ToString() => $"{Model}; log-likelihood {Wording.Exact(Math.Round(LogLikelihood, 3))}";

    private protected override string DescribeStop() => Outcome.Describe(Options.Tolerance);

    // log SS comes from the likelihood, −n/2·(log(2π·SS/n) + 1), which stays finite where SS itself would not.
    private double? CtsCriterion(double penalty) => SumOfSquares is null
        ? null
        : (-2 * LogLikelihood) + (Series.Count * (Math.Log(Series.Count / Math.Tau) - 1)) + (penalty * (ParameterCount - 1));
}
