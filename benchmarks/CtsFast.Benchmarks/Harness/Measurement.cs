namespace CtsFast.Benchmarks;

/// <summary>One benchmark beside at most one peer. Times and bytes are for one operation.</summary>
internal sealed record Measurement(string Work, double Seconds, long? AllocatedBytes)
{
    public string? Peer { get; init; }

    /// <summary>Null where the peer is not installed.</summary>
    public double? PeerSeconds { get; init; }

    public Agreement? Agreement { get; init; }
}

internal enum Agreement
{
    Same,
    Better,
    Differs,
}
