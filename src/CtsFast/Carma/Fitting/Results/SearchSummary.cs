using System.Collections.Immutable;

namespace CtsFast;

/// <summary>Another local optimum, which fits nearly as well as the best.</summary>
public sealed record RivalOptimum
{
    internal RivalOptimum(ProcessModel model, double logLikelihood)
    {
        Model = model;
        LogLikelihood = logLikelihood;
    }

    /// <summary>The model there.</summary>
    public ProcessModel Model { get; }

    /// <summary>Its log-likelihood.</summary>
    public double LogLikelihood { get; }
}

/// <summary>A point that was left out as an outlier, or is suspected of being one.</summary>
public sealed record ClippedPoint
{
    internal ClippedPoint(int sourceIndex, double time, double value, double residual)
    {
        SourceIndex = sourceIndex;
        Time = time;
        Value = value;
        Residual = residual;
    }

    /// <summary>Its position in the arrays that the series came from.</summary>
    public int SourceIndex { get; }

    /// <summary>Its time.</summary>
    public double Time { get; }

    /// <summary>Its value.</summary>
    public double Value { get; }

    /// <summary>Its standardised leave-one-out residual, under the fit that still had it.</summary>
    public double Residual { get; }
}

/// <summary>How sure the global search is of its optimum.</summary>
public sealed class SearchSummary
{
    internal SearchSummary(int starts, int agreeing, ImmutableArray<RivalOptimum> rivals) =>
        (Starts, Agreeing, Rivals) = (starts, agreeing, rivals);

    /// <summary>The number of starts that were climbed, out of the many more that were scored.</summary>
    public int Starts { get; }

    /// <summary>How many of them ended within 0.02 of the best log-likelihood.</summary>
    public int Agreeing { get; }

    /// <summary>The other optima within 2 of the best log-likelihood, the best first.</summary>
    public ImmutableArray<RivalOptimum> Rivals { get; }
}
