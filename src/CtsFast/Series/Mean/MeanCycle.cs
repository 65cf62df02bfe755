namespace CtsFast;

/// <summary>A cycle of known period in the mean, as a cosine and a sine for each harmonic.</summary>
public sealed record MeanCycle
{
    /// <summary>Describes a cycle. A fit or a model checks its ranges.</summary>
    /// <param name="period">The period, in the unit of the times.</param>
    /// <param name="harmonics">The number of harmonics, from 1 to 100. More give a sharper shape.</param>
    public MeanCycle(double period, int harmonics = 1) => (Period, Harmonics) = (period, harmonics);

    /// <summary>The period, in the unit of the times.</summary>
    public double Period { get; }

    /// <summary>The number of harmonics.</summary>
    public int Harmonics { get; }
}
