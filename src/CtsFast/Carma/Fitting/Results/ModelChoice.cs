using System.Collections.Immutable;

namespace CtsFast;

/// <summary>One of the models that <see cref="FitOptions.Auto"/> compared.</summary>
public sealed class TriedModel
{
    internal TriedModel(FitOptions options, double logLikelihood, double criterion, double score)
    {
        Options = options;
        LogLikelihood = logLikelihood;
        Criterion = criterion;
        Score = score;
    }

    /// <summary>The options that fit it: its orders, noise, trend and cycles, and the rest as they were given.</summary>
    public FitOptions Options { get; }

    /// <summary>Its log-likelihood, after one climb.</summary>
    public double LogLikelihood { get; }

    /// <summary>Its <see cref="FitOptions.Criterion"/>.</summary>
    public double Criterion { get; }

    /// <summary>What it was ranked by: the criterion, plus a charge for a trend or a cycle that red noise could mimic.</summary>
    public double Score { get; }
}

/// <summary>How <see cref="FitOptions.Auto"/> came to a model. Immutable.</summary>
public sealed class ModelChoice
{
    internal ModelChoice(ImmutableArray<TriedModel> tried)
    {
        Tried = tried;
    }

    /// <summary>The models that were compared, by rising score. The first was chosen.</summary>
    public ImmutableArray<TriedModel> Tried { get; }

    /// <summary>The options that repeat the fit without the search.</summary>
    public FitOptions Options => Tried[0].Options;
}
