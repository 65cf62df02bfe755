using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// Conditions a Gaussian state on one row of outputs y = Cx + e, e ~ N(0, R), any of which may be missing. With
/// LLᵀ = CPCᵀ + R over the outputs seen: e = L⁻¹v, B = L⁻¹C, W = BP, and then x += Wᵀe, P −= WᵀW. Matrices are row-major.
/// It allocates nothing once made, and serves one thread.
/// </summary>
internal sealed class MeasurementUpdate(int states, int outputs)
{
    /// <summary>An output is fixed by the earlier ones when they leave it less than this share of its variance.</summary>
    private const double Determined = 4e-15;

    private readonly double[] _factor = new double[outputs * outputs];
    private readonly double[] _design = new double[outputs * states];
    private readonly double[] _gains = new double[outputs * states];
    private readonly double[] _whitened = new double[outputs];
    private readonly double[] _innovations = new double[outputs];
    private readonly double[] _variances = new double[outputs];
    private readonly int[] _used = new int[outputs];

    /// <summary>How many outputs entered: those seen, less any that the model fixes exactly and that agree with it.</summary>
    public int Count { get; private set; }

    /// <summary>log det(CPCᵀ + R) over the outputs that entered.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>vᵀ(CPCᵀ + R)⁻¹v over the outputs that entered.</summary>
    public double Quadratic { get; private set; }

    /// <summary>For each output, its innovation given the earlier outputs of the row; NaN where it did not enter.</summary>
    public ReadOnlySpan<double> Innovations => _innovations;

    /// <summary>The variances of <see cref="Innovations"/>, which are independent.</summary>
    public ReadOnlySpan<double> Variances => _variances;

    /// <summary>e, of length <see cref="Count"/>.</summary>
    public ReadOnlySpan<double> Whitened => _whitened.AsSpan(0, Count);

    /// <summary>B, <see cref="Count"/> × states.</summary>
    public ReadOnlySpan<double> Design => _design.AsSpan(0, Count * states);

    /// <summary>W, <see cref="Count"/> × states.</summary>
    public ReadOnlySpan<double> Gains => _gains.AsSpan(0, Count * states);

    /// <summary>Turns a predicted mean and covariance into filtered ones.</summary>
    /// <param name="mean">x, updated in place.</param>
    /// <param name="covariance">P, symmetric and updated in place.</param>
    /// <param name="innovation">v: each output less its prediction, NaN where the output is missing.</param>
    /// <param name="design">C, outputs × states. Rows of missing outputs are not read.</param>
    /// <param name="noise">R, outputs × outputs. Only the lower triangle is read.</param>
    /// <returns>False, with x and P untouched, when the row has no density: a value is not finite, or is impossible.</returns>
    public bool Apply(
        Span<double> mean,
        Span<double> covariance,
        ReadOnlySpan<double> innovation,
        ReadOnlySpan<double> design,
        ReadOnlySpan<double> noise)
    {
        (Count, LogDeterminant, Quadratic) = (0, 0, 0);
        for (int i = 0; i < outputs; i++)
        {
            _innovations[i] = _variances[i] = double.NaN;
            if (!double.IsNaN(innovation[i])
                && !Whiten(i, innovation[i], design.Slice(i * states, states), noise[(i * outputs)..], mean, covariance))
            {
                return false;
            }
        }

        for (int k = 0; k < Count; k++)
        {
            ReadOnlySpan<double> gain = _gains.AsSpan(k * states, states);
            Dense.AddScaled(mean[..states], _whitened[k], gain);
            for (int i = 0; i < states; i++)
                Dense.AddScaled(covariance.Slice(i * states, states), -gain[i], gain);
        }

        for (int i = 0; i < states; i++)
            covariance[(i * states) + i] = Math.Max(0, covariance[(i * states) + i]);
        return true;
    }

    /// <summary>Adds one row to L, e, B and W.</summary>
    private bool Whiten(
        int output,
        double innovation,
        ReadOnlySpan<double> row,
        ReadOnlySpan<double> noise,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> covariance)
    {
        Span<double> gain = _gains.AsSpan(Count * states, states);
        Span<double> design = _design.AsSpan(Count * states, states);
        Span<double> factor = _factor.AsSpan(Count * outputs, outputs);
        Dense.Multiply(row, covariance, gain, 1, states, states);
        row.CopyTo(design);
        double total = Dense.Dot(row, gain) + noise[output];
        double variance = total;
        double rest = innovation;
        for (int k = 0; k < Count; k++)
        {
            // L's new row is L⁻¹R + Wc: first the share of the noise, then that of the state.
            ReadOnlySpan<double> earlier = _factor.AsSpan(k * outputs, k + 1);
            factor[k] = (noise[_used[k]] - Dense.Dot(earlier[..k], factor)) / earlier[k];
        }

        for (int k = 0; k < Count; k++)
        {
            ReadOnlySpan<double> earlierGain = _gains.AsSpan(k * states, states);
            factor[k] += Dense.Dot(row, earlierGain);
            variance -= factor[k] * factor[k];
            rest -= factor[k] * _whitened[k];
            Dense.AddScaled(gain, -factor[k], earlierGain);
            Dense.AddScaled(design, -factor[k], _design.AsSpan(k * states, states));
        }

        if (!double.IsFinite(variance) || !double.IsFinite(rest))
            return false;
        if (variance <= Determined * Math.Abs(total))
        {
            double size = Math.Abs(innovation) + Math.Abs(Dense.Dot(row, mean));
            return Math.Abs(rest) <= (1e-9 * size) + (1e-6 * Math.Sqrt(Math.Abs(total)));
        }

        double inverse = 1 / (factor[Count] = Math.Sqrt(variance));
        Dense.Scale(gain, inverse);
        Dense.Scale(design, inverse);
        double whitened = _whitened[Count] = rest * inverse;
        (_innovations[output], _variances[output]) = (rest, variance);
        LogDeterminant += Math.Log(variance);
        Quadratic += whitened * whitened;
        _used[Count++] = output;
        return true;
    }
}
