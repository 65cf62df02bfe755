namespace CtsFast.Operations;

/// <summary>How far a request has come: a batch in series, and a fit in trials. Immutable.</summary>
public sealed class RunProgress
{
    internal RunProgress()
    {
    }

    /// <summary>The series that a batch has done, or the trials that a search has made from its current start.</summary>
    public long Done { get; internal init; }

    /// <summary>What <see cref="Done"/> will come to, estimated until the input has been read; null if it is not known.</summary>
    public long? Expected { get; internal init; }

    /// <summary>The series that could not be read or fitted.</summary>
    public long Failed { get; internal init; }

    /// <summary>The series that earlier runs had done.</summary>
    public long Resumed { get; internal init; }

    /// <summary>What a search minimises, such as the negative log-likelihood, at this trial; null in a batch.</summary>
    public double? Objective { get; internal init; }

    /// <summary>The time since the batch or the request began.</summary>
    public TimeSpan Elapsed { get; internal init; }
}
