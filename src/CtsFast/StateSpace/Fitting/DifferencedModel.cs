using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// A family of models whose differences wₜ = yₜ − Δ₁yₜ₋₁ − … are a stationary ARMA series, with nothing known of the values
/// before the first. ARIMA and structural models are both of this kind, and so share one likelihood.
/// </summary>
internal abstract class DifferencedModel
{
    /// <summary>The number of parameters.</summary>
    public int Count { get; protected init; }

    public double[] Delta { get; protected init; } = [];

    /// <summary>The number of differences. Polynomials of a lower degree vanish in them.</summary>
    public int Differences { get; protected init; }

    public int ArOrder { get; protected init; }

    public int MaOrder { get; protected init; }

    /// <summary>The length of the state of <see cref="Build"/>.</summary>
    public int States { get; protected init; }

    /// <summary>Whether all variances are in units of a σ² that is found in closed form. No prediction then beats 1.</summary>
    public abstract bool HasScale { get; }

    /// <summary>Parameters under which the differences are white noise of variance 1, or not far from it.</summary>
    public abstract double[] Plain { get; }

    public abstract string Name(int parameter);

    /// <summary>Writes φ, and the autocovariances of the moving average from lag 0. Both start at zero.</summary>
    public abstract void Describe(ReadOnlySpan<double> parameters, Span<double> phi, Span<double> autocovariances);

    /// <summary>The model of the values, with an exactly diffuse start. Null if there is none.</summary>
    public abstract StateSpaceModel? Build(ReadOnlySpan<double> parameters);

    /// <summary>Adds factor·Σᵢcᵢcᵢ₊ₖ to each lag k. It skips zeros, of which a long season has many.</summary>
    protected static void AddAutocovariances(ReadOnlySpan<double> c, double factor, Span<double> autocovariances)
    {
        for (int i = 0; i < c.Length; i++)
        {
            if (c[i] != 0)
                Dense.AddScaled(autocovariances[..(c.Length - i)], factor * c[i], c[i..]);
        }
    }
}
