namespace CtsFast.Benchmarks;

/// <summary>A row of a table: one piece of work beside at most one peer. Times and allocation are for one operation.</summary>
internal sealed record Measurement(string Work, double Seconds)
{
    public long? AllocatedBytes { get; init; }

    /// <summary>The resident memory of a whole process at its highest.</summary>
    public long? PeakBytes { get; init; }

    public string? Peer { get; init; }

    public double? PeerSeconds { get; init; }

    public long? PeerPeakBytes { get; init; }

    /// <summary>The median, over the rounds, of the peer's time over ours.</summary>
    public double? Ratio { get; init; }

    public Agreement? Agreement { get; init; }

    public string Remark { get; init; } = "";

    public bool LacksPeer => Peer is not null && PeerSeconds is null;
}

internal enum Agreement
{
    Same,
    Better,

    /// <summary>Each side has the higher likelihood in some of many fits, and ours no less often.</summary>
    BestAsOften,
    Differs,
}
