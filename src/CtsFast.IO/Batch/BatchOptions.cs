namespace CtsFast.IO;

/// <summary>Which part of a batch to do, and how to follow it.</summary>
public sealed record BatchOptions
{
    /// <summary>The shard to do, from 0: it takes the series whose position, modulo <see cref="ShardCount"/>, is this.</summary>
    public int Shard { get; init; }

    /// <summary>The number of shards that the batch is split into.</summary>
    public int ShardCount { get; init; } = 1;

    /// <summary>Whether to keep what an earlier run to the same output has done. With no such run, it starts afresh.</summary>
    public bool Resume { get; init; }

    /// <summary>Called up to ten times a second, on the caller's thread.</summary>
    public Action<BatchProgress>? Progress { get; init; }

    /// <summary>Called with a sentence on what the run found or chose, by one thread at a time.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>What messages call the stream that was last opened for the path "-".</summary>
    internal Func<string> NameOfInput { get; init; } = StandardName;

    private static string StandardName() => "stdin";

    internal static OptionMention ResumeOption => new("resume", nameof(Resume));

    internal void Notify(Notice notice) => Note?.Invoke(notice.Message);
}
