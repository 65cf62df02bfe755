namespace CtsFast;

/// <summary>What a robust <see cref="OnlineFilter"/> makes of a point.</summary>
public enum Alarm
{
    /// <summary>The point is as the model expects, and was taken in.</summary>
    None = 0,

    /// <summary>The point is too far from its prediction. It was left out, and did not move the state.</summary>
    Outlier = 1,

    /// <summary>This point and those just before it lie about a new level, which the filter now follows.</summary>
    Shift = 2,
}

/// <summary>Makes an <see cref="OnlineFilter"/> leave out spikes, and follow lasting shifts of the level.</summary>
public sealed record RobustOptions
{
    /// <summary>A point whose |Z| passes this is an outlier. At least 2. Of normal points, 1 in 16,000 passes 4.</summary>
    public double Threshold { get; init; } = 4;
}
