using System.Collections.Immutable;

namespace CtsFast;

/// <summary>What every fit by a search of the likelihood reports, whatever the family of its model. Immutable.</summary>
public abstract class FitResult
{
    private protected FitResult()
    {
    }

    /// <summary>Whether the search reached an optimum. A fit that did not is still returned, with a warning.</summary>
    public bool Converged => StopReason is StopReason.Converged or StopReason.Plateau;

    /// <summary>Why the search stopped.</summary>
    public StopReason StopReason => Outcome.Reason;

    /// <summary>Why the search stopped, in words and numbers.</summary>
    public string StopMessage => DescribeStop();

    /// <summary>The number of trials from the start that led here.</summary>
    public int Iterations => Outcome.Iterations;

    /// <summary>
    /// n, the number of values in the likelihood: not those that are missing or clipped, or that start the differencing.
    /// </summary>
    public int ObservedCount { get; private protected init; }

    /// <summary>k, the number of estimated parameters, σ² included.</summary>
    public int ParameterCount { get; internal init; }

    /// <summary>The log-likelihood at the estimates, with all its constants and without any prior or penalty.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>−2·logLikelihood + 2k.</summary>
    public double Aic => Score(InformationCriterion.Aic);

    /// <summary>AIC + 2k(k + 1)/(n − k − 1); infinite where n is not above k + 1.</summary>
    public double Aicc => Score(InformationCriterion.Aicc);

    /// <summary>−2·logLikelihood + k·log n.</summary>
    public double Bic => Score(InformationCriterion.Bic);

    /// <summary>The covariance of the estimates, with their names.</summary>
    public ParameterCovariance Covariance { get; private protected init; } = null!;

    /// <summary>What to know before trusting the fit.</summary>
    public ImmutableArray<FitWarning> Warnings { get; internal init; } = [];

    internal SearchOutcome Outcome { get; init; }

    internal double Score(InformationCriterion criterion) =>
        InformationCriteria.Score(criterion, LogLikelihood, ParameterCount, ObservedCount);

    private protected abstract string DescribeStop();
}
