using System.Collections.Immutable;

namespace CtsFast;

/// <summary>Another local optimum, which fits nearly as well as the best.</summary>
/// <param name="Model">The model there.</param>
/// <param name="LogLikelihood">Its log-likelihood.</param>
public sealed record RivalOptimum(ProcessModel Model, double LogLikelihood);

/// <summary>A point that was left out as an outlier.</summary>
/// <param name="SourceIndex">Its position in the arrays that the series came from.</param>
/// <param name="Time">Its time.</param>
/// <param name="Value">Its value.</param>
/// <param name="Residual">Its standardised leave-one-out residual when it was dropped.</param>
public sealed record ClippedPoint(int SourceIndex, double Time, double Value, double Residual);

/// <summary>How sure the global search for a CARMA model is of its optimum.</summary>
public sealed class SearchSummary
{
    internal SearchSummary(int starts, int agreeing, ImmutableArray<RivalOptimum> rivals) =>
        (Starts, Agreeing, Rivals) = (starts, agreeing, rivals);

    /// <summary>The number of starts that were climbed, out of the many more that were screened.</summary>
    public int Starts { get; }

    /// <summary>How many of them ended within 0.02 of the best log-likelihood.</summary>
    public int Agreeing { get; }

    /// <summary>The other optima within 2 of the best log-likelihood, the best first.</summary>
    public ImmutableArray<RivalOptimum> Rivals { get; }
}
