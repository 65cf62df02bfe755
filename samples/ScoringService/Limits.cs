namespace ScoringService;

/// <summary>What one caller may cost. Set them in the configuration section "Limits".</summary>
internal sealed record Limits
{
    public long RequestBytes { get; init; } = 1 << 20;

    public double RequestSeconds { get; init; } = 10;

    public int Series { get; init; } = 10_000;
}
