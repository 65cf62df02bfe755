using System.Collections.Immutable;
using CtsFast.Carma;

namespace CtsFast;

/// <summary>A value with its 95% confidence interval. The limits are null where there is no fit to give them.</summary>
public sealed record Estimate
{
    internal Estimate(double value, double? lower = null, double? upper = null)
    {
        Value = value;
        Lower = lower;
        Upper = upper;
    }

    /// <summary>The estimate.</summary>
    public double Value { get; }

    /// <summary>The lower limit; 0 where the data set none.</summary>
    public double? Lower { get; }

    /// <summary>The upper limit; positive infinity where the data set none.</summary>
    public double? Upper { get; }
}

/// <summary>The Lorentzian that one real root, or one conjugate pair, puts in the spectrum.</summary>
public sealed record Lorentzian
{
    internal Lorentzian(Estimate centre, Estimate width)
    {
        Centre = centre;
        Width = width;
    }

    /// <summary>|Im r|/2π, in cycles per unit of time; 0 for a real root.</summary>
    public Estimate Centre { get; }

    /// <summary>The full width at half maximum, |Re r|/π, in cycles per unit of time.</summary>
    public Estimate Width { get; }
}

/// <summary>A model in the terms that its users think in. Times and values are in the series' units.</summary>
public sealed class FamiliarParameters
{
    /// <summary>Takes the quantities in the order of <see cref="FamiliarValues.Of"/>.</summary>
    internal FamiliarParameters(int order, Estimate[] estimates)
    {
        Sd = estimates[0];
        int next = 1;
        if (order == 1)
            TimeScale = estimates[next++];
        if (order == 2)
            (NaturalFrequency, DampingRatio) = (estimates[next++], estimates[next++]);
        var lorentzians = ImmutableArray.CreateBuilder<Lorentzian>();
        for (; next < estimates.Length; next += 2)
            lorentzians.Add(new Lorentzian(estimates[next], estimates[next + 1]));
        Lorentzians = TimeScale is null
            ? lorentzians.DrainToImmutable()
            : [new Lorentzian(new Estimate(0), Over(1 / Math.PI, TimeScale))];
    }

    /// <summary>The standard deviation of the process, without noise.</summary>
    public Estimate Sd { get; }

    /// <summary>SF∞ = √2·sd: the root mean square difference between values far apart.</summary>
    public Estimate StructureFunctionLimit => new(Math.Sqrt(2) * Sd.Value, Math.Sqrt(2) * Sd.Lower, Math.Sqrt(2) * Sd.Upper);

    /// <summary>
    /// At order 1, a damped random walk: the time τ in which the autocorrelation falls to 1/e.
    /// </summary>
    public Estimate? TimeScale { get; }

    /// <summary>At order 2, an oscillator s² + 2ζω₀s + ω₀²: ω₀/2π, in cycles per unit of time.</summary>
    public Estimate? NaturalFrequency { get; }

    /// <summary>At order 2: ζ, which is below 1 if the oscillator rings.</summary>
    public Estimate? DampingRatio { get; }

    /// <summary>At order 2: Q = 1/2ζ.</summary>
    public Estimate? QualityFactor => DampingRatio is null ? null : Over(0.5, DampingRatio);

    /// <summary>One for each real root and each conjugate pair, slowest first.</summary>
    public ImmutableArray<Lorentzian> Lorentzians { get; }

    private static Estimate Over(double numerator, Estimate estimate) =>
        new(numerator / estimate.Value, numerator / estimate.Upper, numerator / estimate.Lower);
}
