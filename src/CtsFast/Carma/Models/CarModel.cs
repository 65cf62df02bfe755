using System.Collections.Immutable;
using CtsFast.Carma;

namespace CtsFast;

/// <summary>
/// The CAR(p) model of Belcher, Hampton and Tunnicliffe Wilson (1994): α(D)Y = (1 + D/κ)ᵖ⁻¹ε. Each root w of
/// zᵖ + φ₁zᵖ⁻¹ + … + φₚ gives α the root −κ(1 − w)/(1 + w).
/// </summary>
public sealed class CarModel : ProcessModel
{
    internal const int MaxOrder = 32;

    /// <summary>Creates a model from its parameters.</summary>
    /// <param name="scale">κ, in 1/time.</param>
    /// <param name="phi">φ₁ to φₚ. Every root w must have |w| &lt; 1.</param>
    /// <param name="sigma2">The intensity of ε.</param>
    /// <param name="mean">The mean of the observations.</param>
    /// <param name="noiseVariance">The variance of white observation noise.</param>
    /// <param name="bands">The bands, where several observe the process.</param>
    /// <exception cref="InvalidInputException">A parameter is out of range, or the model is not stationary.</exception>
    public CarModel(
        double scale,
        ReadOnlySpan<double> phi,
        double sigma2,
        double mean = 0,
        double noiseVariance = 0,
        IEnumerable<Band>? bands = null)
        : base(ProcessBuilder.FromCar(scale, phi, sigma2), sigma2, mean, noiseVariance, bands)
    {
        Scale = scale;
        Phi = [.. phi];
    }

    /// <summary>A fitted model, whose roots the search already has.</summary>
    internal CarModel(Process outline, ReadOnlySpan<double> phi, double sigma2, double mean, double noiseVariance, Band[] bands)
        : base(outline, isExact: false, sigma2, mean, noiseVariance, bands)
    {
        Scale = outline.Rate;
        Phi = [.. phi];
    }

    /// <summary>The scale κ, in 1/time.</summary>
    public double Scale { get; }

    /// <summary>The coefficients φ₁ to φₚ.</summary>
    public ImmutableArray<double> Phi { get; }

    /// <summary>The parameters, in one line.</summary>
    public override string ToString() => $"CAR({Order}): scale {Wording.Brief(Scale)}, phi {List(Phi)}, {DescribeLevels()}";

    private protected override Process BuildProcess() => ProcessBuilder.FromCar(Scale, Phi.AsSpan(), Sigma2);
}
