using System.Collections.Immutable;

namespace CtsFast;

/// <summary>
/// Standard errors, shaped like the model. A parameter that was not estimated has null; one that the data leave
/// undetermined has positive infinity.
/// </summary>
public sealed class ModelStandardErrors
{
    internal ModelStandardErrors()
    {
    }

    /// <summary>Of a CAR model's φ; empty for a CARMA model.</summary>
    public ImmutableArray<double> Phi { get; internal init; } = [];

    /// <summary>Of a CARMA model's α; empty for a CAR model.</summary>
    public ImmutableArray<double> Alpha { get; internal init; } = [];

    /// <summary>Of a CARMA model's β; empty for a CAR model.</summary>
    public ImmutableArray<double> Beta { get; internal init; } = [];

    /// <summary>Of σ².</summary>
    public double Sigma2 { get; internal init; }

    /// <summary>Of the mean.</summary>
    public double? Mean { get; internal init; }

    /// <summary>Of each coefficient of the model's regression; empty if it has none.</summary>
    public ImmutableArray<double> Regression { get; internal init; } = [];

    /// <summary>Of the power of a Box-Cox transform.</summary>
    public double? Lambda { get; internal init; }

    /// <summary>Of the noise variance.</summary>
    public double? NoiseVariance { get; internal init; }

    /// <summary>Of each band's mean; empty without bands, or where the means were fixed.</summary>
    public ImmutableArray<double> BandMeans { get; internal init; } = [];

    /// <summary>Of each band's amplitude; 0 for the reference band, whose amplitude is 1. Empty without bands.</summary>
    public ImmutableArray<double> BandAmplitudes { get; internal init; } = [];

    /// <summary>Of each band's own noise variance; empty unless those were estimated.</summary>
    public ImmutableArray<double> BandNoiseVariances { get; internal init; } = [];
}
