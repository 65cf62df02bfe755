using System.Collections.Immutable;

namespace CtsFast;

/// <summary>A lag, and the log-likelihood there when all other parameters fit best.</summary>
public readonly record struct LagLikelihood
{
    internal LagLikelihood(double lag, double logLikelihood) => (Lag, LogLikelihood) = (lag, logLikelihood);

    /// <summary>The lag, in the unit of the times.</summary>
    public double Lag { get; }

    /// <summary>The profile log-likelihood, less the share of any priors.</summary>
    public double LogLikelihood { get; }
}

/// <summary>What the data say of how long one band trails the reference band. Immutable.</summary>
public sealed class BandLag
{
    internal BandLag(string band, string reference, Estimate lag) => (Band, ReferenceBand, Lag) = (band, reference, lag);

    /// <summary>The band's name.</summary>
    public string Band { get; }

    /// <summary>The name of the band whose lag is 0.</summary>
    public string ReferenceBand { get; }

    /// <summary>
    /// The lag, with the least and the greatest one whose profile log-likelihood is within 1.92 of the best. A limit that the
    /// data do not give is infinite.
    /// </summary>
    public Estimate Lag { get; }

    /// <summary>The other peaks of the profile within 2 of the best, the best first.</summary>
    public ImmutableArray<LagLikelihood> Rivals { get; internal init; } = [];

    /// <summary>The whole profile, by rising lag. Empty after a local search, or if a scan chose another.</summary>
    public ImmutableArray<LagLikelihood> Profile { get; internal init; } = [];

    /// <summary>The height of the profile at the estimate. Without priors it is the fit's log-likelihood.</summary>
    internal double Top { get; init; }

    /// <summary>Whether the band fits about as well as a process of its own, unrelated to the others.</summary>
    internal bool IsUnrelated { get; init; }

    /// <summary>Whether the estimate lies at an end of its range.</summary>
    internal bool IsAtEnd { get; init; }
}
