namespace CtsFast.IO;

/// <summary>How far a batch has come. Immutable.</summary>
public sealed class BatchProgress
{
    internal BatchProgress()
    {
    }

    /// <summary>The rows so far, one for each series.</summary>
    public long Rows { get; internal init; }

    /// <summary>Those of <see cref="Rows"/> whose series could not be read or fitted.</summary>
    public long Failed { get; internal init; }

    /// <summary>Those of <see cref="Rows"/> that earlier runs had made.</summary>
    public long Resumed { get; internal init; }

    /// <summary>The rows that there will be, estimated until the input has been read; null until that is possible.</summary>
    public long? Expected { get; internal init; }

    /// <summary>The time that this run has taken.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The id and the message of the first series that failed in this run; null if none has.</summary>
    public string? FirstFailure { get; internal init; }
}
