using System.Collections.Immutable;
using System.Numerics;
using CtsFast.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace CtsFast.Diagnostics;

/// <summary>
/// The share of a sequence's variance at or below each Fourier frequency, with no taper. For white noise it follows the line
/// 2·frequency (Bartlett's test). Immutable.
/// </summary>
public sealed class CumulativePeriodogram
{
    internal CumulativePeriodogram(double[] centred)
    {
        int count = centred.Length / 2;
        Complex[] transform = Array.ConvertAll(centred, value => new Complex(value, 0));
        Fourier.Forward(transform, FourierOptions.NoScaling);
        var frequencies = new double[count];
        var shares = new double[count];
        double total = 0;
        for (int k = 0; k < count; k++)
        {
            frequencies[k] = (k + 1.0) / centred.Length;
            shares[k] = total += Math.Pow(transform[k + 1].Magnitude, 2);
        }

        for (int k = 0; k < count; k++)
        {
            shares[k] /= total;
            LargestDeviation = Math.Max(LargestDeviation, Math.Abs(shares[k] - (2 * frequencies[k])));
        }

        Frequencies = frequencies.Freeze();
        Shares = shares.Freeze();

        // Stephens's (1970) finite-sample form of the Kolmogorov-Smirnov limit.
        Bound = 1.358 / (Math.Sqrt(count) + 0.12 + (0.11 / Math.Sqrt(count)));
    }

    /// <summary>In cycles per point, up to ½.</summary>
    public ImmutableArray<double> Frequencies { get; }

    /// <summary>The share at each frequency, rising to 1.</summary>
    public ImmutableArray<double> Shares { get; }

    /// <summary>White noise stays this close to the line 95% of the time.</summary>
    public double Bound { get; }

    /// <summary>The largest distance from the line.</summary>
    public double LargestDeviation { get; }
}
