namespace ScoringService;

/// <summary>What callers may cost. Set them in the configuration section "Limits".</summary>
internal sealed record Limits
{
    public long RequestBytes { get; init; } = 1 << 20;

    /// <summary>The deadline of a request, with any time that it waits for a fit thread.</summary>
    public double RequestSeconds { get; init; } = 10;

    /// <summary>The fits and reports that run at once. One core is left for scoring.</summary>
    public int FitThreads { get; init; } = Math.Max(1, Environment.ProcessorCount - 1);

    /// <summary>The fits and reports that may wait for a thread.</summary>
    public int WaitingFits { get; init; } = 8;

    public int Series { get; init; } = 10_000;

    /// <summary>The posted points that are kept for reports, over all series.</summary>
    public long Points { get; init; } = 20_000_000;
}
