namespace CtsFast;

/// <summary>One of several bands that see the same process Y: its values are mean + amplitude·Y(t − lag) + noise.</summary>
/// <param name="Name">The band's label in the series.</param>
/// <param name="Mean">The band's mean.</param>
/// <param name="Amplitude">The factor on the process, above zero.</param>
public sealed record Band(string Name, double Mean, double Amplitude)
{
    /// <summary>How long the band trails the process, in the unit of the times. A band that leads has a negative lag.</summary>
    public double Lag { get; init; }

    /// <summary>The variance of the band's own white noise, which adds to the model's and to any per-point errors.</summary>
    public double NoiseVariance { get; init; }
}
