namespace CtsFast.Operations;

/// <summary>How a caller follows a request while it runs. Callbacks come one at a time, but from any thread.</summary>
public sealed record RunOptions
{
    /// <summary>Called with each note and warning as it arises. Its message spells options as the request's front does.</summary>
    public Action<Notice>? OnNotice { get; init; }

    /// <summary>Called with a line for each trial of a search, where the request asks for a trace.</summary>
    public Action<string>? OnTrace { get; init; }

    /// <summary>Called after each trial of a search, and up to ten times a second in a batch.</summary>
    public Action<RunProgress>? OnProgress { get; init; }

    /// <summary>Takes the answers of a <see cref="StreamRequest"/> at once, as lines of JSON, in place of its response.</summary>
    public Stream? Answers { get; init; }

    /// <summary>Gives the JSON of a bench with some options in a new process that has a variable set; null if it fails.</summary>
    internal Func<string, string, Dictionary<string, string>, string?>? MeasureElsewhere { get; init; }
}
