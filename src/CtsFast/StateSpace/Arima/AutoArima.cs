using System.Collections.Immutable;

namespace CtsFast.StateSpace;

/// <summary>Which ARIMA models <see cref="AutoArima"/> may choose from.</summary>
public sealed record AutoArimaOptions
{
    /// <summary>The number of points in a season. Null for a model without one.</summary>
    public int? Period { get; init; }

    /// <summary>The number of differences. Null takes up to two, while the KPSS test rejects.</summary>
    public int? Differences { get; init; }

    /// <summary>The number of seasonal differences. Null takes one if the season is strong.</summary>
    public int? SeasonalDifferences { get; init; }

    /// <summary>Whether an intercept is tried without differences, and a drift with one.</summary>
    public bool AllowConstant { get; init; } = true;

    /// <summary>What chooses among orders.</summary>
    public InformationCriterion Criterion { get; init; } = InformationCriterion.Aicc;

    /// <summary>As <see cref="ArimaOptions.Regressors"/>. The tests see what a regression on them leaves.</summary>
    public IReadOnlyList<Regressor> Regressors { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>Rules on the regressors' coefficients.</summary>
    public IReadOnlyList<ParameterRule> Rules { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>The most trials from one start.</summary>
    public int MaxIterations { get; init; } = ArimaOptions.UsualIterations;
}

/// <summary>A model that <see cref="AutoArima"/> tried.</summary>
public readonly record struct ArimaCandidate
{
    internal ArimaCandidate(ArimaOptions options, double score) => (Options, Score) = (options, score);

    /// <summary>The model.</summary>
    public ArimaOptions Options { get; }

    /// <summary>Its criterion; positive infinity if it has a root on the unit circle, or no likelihood.</summary>
    public double Score { get; }
}

/// <summary>
/// An ARIMA model with its differences chosen by tests, and its orders by a criterion, in the manner of Hyndman and Khandakar
/// (2008). Immutable.
/// </summary>
public sealed class AutoArima
{
    private AutoArima(ArimaFit best, IEnumerable<ArimaCandidate> tried) => (Best, Tried) = (best, [.. tried]);

    /// <summary>The chosen model, fitted.</summary>
    public ArimaFit Best { get; }

    /// <summary>Every model that was fitted, the best first.</summary>
    public ImmutableArray<ArimaCandidate> Tried { get; }

    /// <summary>Chooses and fits a model.</summary>
    /// <param name="values">Evenly spaced, with NaN for a missing one.</param>
    /// <param name="options">Null takes the defaults, which have no season.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="InvalidInputException">The series or the options cannot be used.</exception>
    /// <exception cref="ComputationException">No model has a finite likelihood.</exception>
    public static AutoArima Fit(
        ReadOnlySpan<double> values, AutoArimaOptions? options = null, CancellationToken cancellationToken = default)
    {
        double[] copy = values.ToArray();
        return EngineMetrics.Measure("arima", copy.Length, () =>
        {
            var search = new OrderSearch(copy, options ?? new AutoArimaOptions(), cancellationToken);
            return new AutoArima(search.Run(), search.Tried);
        });
    }
}
