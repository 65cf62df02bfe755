using System.Collections.Immutable;
using System.Numerics;
using CtsFast.Carma;
using CtsFast.Numerics;

namespace CtsFast;

/// <summary>
/// A stationary Gaussian process α(D)Y = β(D)ε, observed as mean + Y + noise. Immutable, and safe to share between threads.
/// </summary>
public abstract partial class ProcessModel
{
    private Process? _process;

    private protected ProcessModel(Process process, double sigma2, double mean, double noiseVariance, IEnumerable<Band>? bands)
        : this(process, true, sigma2, mean, noiseVariance, bands)
    {
    }

    /// <summary>
    /// A process that is not exactly that of the coefficients, but a search's own, serves as the outline alone. The filters
    /// get theirs from the coefficients when first needed, so that a model gives the same bits after it is saved and loaded.
    /// </summary>
    private protected ProcessModel(
        Process outline, bool isExact, double sigma2, double mean, double noiseVariance, IEnumerable<Band>? bands)
    {
        Bands = bands is null ? [] : [.. bands];
        ModelChecks.ValidateObservation(mean, noiseVariance, Bands);
        foreach (Band band in Bands)
            (HasLags, HasBandNoise) = (HasLags || band.Lag != 0, HasBandNoise || band.NoiseVariance > 0);
        Outline = outline;
        _process = isExact ? outline : null;
        Sigma2 = sigma2;
        Mean = mean;
        NoiseVariance = noiseVariance;
    }

    /// <summary>The autoregressive order p.</summary>
    public int Order => Outline.Factored.Order;

    /// <summary>The intensity σ² of the driving noise ε.</summary>
    public double Sigma2 { get; }

    /// <summary>The mean of the observations. Where there are bands, each has its own instead.</summary>
    public double Mean { get; private set; }

    /// <summary>The variance of white observation noise, which adds to any per-point errors.</summary>
    public double NoiseVariance { get; }

    /// <summary>The bands that observe the process; empty for a plain series.</summary>
    public ImmutableArray<Band> Bands { get; private set; }

    /// <summary>The stationary variance of Y, without observation noise.</summary>
    public double Variance => Outline.Sd * Outline.Sd;

    /// <summary>The roots of α in 1/time, slowest first. Of a conjugate pair, the upper one comes first.</summary>
    public ImmutableArray<Complex> Roots => Outline.Roots;

    /// <summary>|Im r|/2π for each of <see cref="Roots"/>, in cycles per unit of time.</summary>
    public ImmutableArray<double> Frequencies
    {
        get
        {
            var frequencies = new double[Order];
            for (int i = 0; i < frequencies.Length; i++)
                frequencies[i] = Math.Abs(Roots[i].Imaginary) / Math.Tau;
            return frequencies.Freeze();
        }
    }

    /// <summary>The unit of the dates that were fitted, if known. The engine only carries it, for CtsFast.IO to store.</summary>
    internal string? TimeUnitName { get; private set; }

    /// <summary>Whether any band has a lag.</summary>
    internal bool HasLags { get; }

    /// <summary>Whether any band has noise of its own.</summary>
    internal bool HasBandNoise { get; }

    internal Process Process => _process ??= BuildProcess();

    /// <summary>The process to within rounding, which never costs a search for roots.</summary>
    internal Process Outline { get; }

    /// <summary>
    /// The exact Gaussian log-likelihood of a series, in linear time, with the Jacobian of any transform. Without a
    /// transform or a regression, it allocates nothing once warm.
    /// </summary>
    /// <param name="series">The data.</param>
    /// <exception cref="InvalidInputException">Times repeat with no errors or noise, or the bands do not match.</exception>
    /// <exception cref="ComputationException">The likelihood is not finite in double precision.</exception>
    public double LogLikelihood(TimeSeries series)
    {
        ArgumentNullException.ThrowIfNull(series);
        return Likelihood.Evaluate(this, Stationary(series, out double logJacobian)) + logJacobian;
    }

    /// <summary>Each point's one-step prediction error over its standard deviation, in the order of the series.</summary>
    /// <param name="series">The data.</param>
    /// <exception cref="InvalidInputException">Times repeat with no errors or noise, or the bands do not match.</exception>
    /// <exception cref="ComputationException">A prediction has no finite, positive variance in double precision.</exception>
    public double[] StandardizedResiduals(TimeSeries series)
    {
        ArgumentNullException.ThrowIfNull(series);
        return Likelihood.Residuals(this, Stationary(series));
    }

    /// <summary>The model as time scales, amplitudes and spectral peaks.</summary>
    public FamiliarParameters Describe() => FamiliarValues.Describe(this);

    /// <summary>The autocovariance as celerite's terms: one for each real root and each conjugate pair, slowest first.</summary>
    /// <exception cref="InvalidInputException">Roots are repeated, which celerite's terms cannot express.</exception>
    public ImmutableArray<CeleriteTerm> ToCeleriteTerms() => CeleriteMap.ToTerms(this).Freeze();

    internal ProcessModel WithTimeUnitName(string? name)
    {
        var copy = (ProcessModel)MemberwiseClone();
        copy.TimeUnitName = name;
        return copy;
    }

    private protected abstract Process BuildProcess();

    private protected static string List(ImmutableArray<double> numbers) =>
        $"({string.Join(", ", numbers.Select(Wording.Brief))})";

    private protected string DescribeLevels() =>
        $"sigma2 {Wording.Brief(Sigma2)}, mean {Wording.Brief(Mean)}"
        + (NoiseVariance > 0 ? $", noise variance {Wording.Brief(NoiseVariance)}" : "")
        + (Regression is null ? "" : $", {Wording.Count(Regression.Names.Length, "further term")} in the mean")
        + (Transform is null ? "" : $", transform {Transform}");
}
