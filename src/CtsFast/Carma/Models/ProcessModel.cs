using System.Collections.Immutable;
using System.Numerics;
using CtsFast.Carma;

namespace CtsFast;

/// <summary>One of several bands that see the same process Y: its values are mean + amplitude·Y + noise.</summary>
/// <param name="Name">The band's label in the series.</param>
/// <param name="Mean">The band's mean.</param>
/// <param name="Amplitude">The factor on the process, above zero.</param>
public sealed record Band(string Name, double Mean, double Amplitude);

/// <summary>
/// A stationary Gaussian process α(D)Y = β(D)ε, observed as mean + Y + noise. Immutable, and safe to share between threads.
/// </summary>
public abstract class ProcessModel
{
    private protected ProcessModel(Process process, double sigma2, double mean, double noiseVariance, IEnumerable<Band>? bands)
    {
        Bands = bands is null ? [] : [.. bands];
        ModelChecks.ValidateObservation(mean, noiseVariance, Bands);
        Process = process;
        Sigma2 = sigma2;
        Mean = mean;
        NoiseVariance = noiseVariance;
    }

    /// <summary>The autoregressive order p.</summary>
    public int Order => Process.Shape.Order;

    /// <summary>The intensity σ² of the driving noise ε.</summary>
    public double Sigma2 { get; }

    /// <summary>The mean of the observations. Where there are bands, each has its own instead.</summary>
    public double Mean { get; }

    /// <summary>The variance of white observation noise, which adds to any per-point errors.</summary>
    public double NoiseVariance { get; }

    /// <summary>The bands that observe the process; empty for a plain series.</summary>
    public ImmutableArray<Band> Bands { get; }

    /// <summary>The stationary variance of Y, without observation noise.</summary>
    public double Variance => Process.Sd * Process.Sd;

    /// <summary>The roots of α in 1/time, slowest first. Of a conjugate pair, the upper one comes first.</summary>
    public ImmutableArray<Complex> Roots => Process.Roots;

    /// <summary>|Im r|/2π for each of <see cref="Roots"/>, in cycles per unit of time.</summary>
    public ImmutableArray<double> Frequencies => [.. Roots.Select(root => Math.Abs(root.Imaginary) / Math.Tau)];

    internal Process Process { get; }

    /// <summary>The exact Gaussian log-likelihood of a series, in linear time. It allocates nothing once warm.</summary>
    /// <param name="series">The data.</param>
    /// <exception cref="InvalidInputException">Times repeat with no errors or noise, or the bands do not match.</exception>
    /// <exception cref="ComputationException">The likelihood is not finite in double precision.</exception>
    public double LogLikelihood(TimeSeries series)
    {
        ArgumentNullException.ThrowIfNull(series);
        return Likelihood.Evaluate(this, series);
    }

    /// <summary>Each point's one-step prediction error over its standard deviation, in the order of the series.</summary>
    /// <param name="series">The data.</param>
    /// <exception cref="InvalidInputException">Times repeat with no errors or noise, or the bands do not match.</exception>
    /// <exception cref="ComputationException">A prediction has no finite, positive variance in double precision.</exception>
    public double[] StandardizedResiduals(TimeSeries series)
    {
        ArgumentNullException.ThrowIfNull(series);
        return Likelihood.Residuals(this, series);
    }

    /// <summary>The model as time scales, amplitudes and spectral peaks.</summary>
    public FamiliarParameters Describe() => FamiliarValues.Describe(this);

    /// <summary>The autocovariance as celerite's terms: one for each real root and each conjugate pair, slowest first.</summary>
    /// <exception cref="InvalidInputException">Roots are repeated, which celerite's terms cannot express.</exception>
    public CeleriteTerm[] ToCeleriteTerms() => CeleriteMap.ToTerms(this);

    private protected static string List(ImmutableArray<double> numbers) =>
        $"({string.Join(", ", numbers.Select(Wording.Brief))})";

    private protected string DescribeLevels() =>
        $"sigma2 {Wording.Brief(Sigma2)}, mean {Wording.Brief(Mean)}"
        + (NoiseVariance > 0 ? $", noise variance {Wording.Brief(NoiseVariance)}" : "");
}
