using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Diagnostics;

/// <summary>
/// The weighted least-squares fit of a constant and a sinusoid, at any frequency (Zechmeister and Kürster, 2009).
/// </summary>
internal sealed class LombScargle
{
    /// <summary>Times from the first; weights w that sum to 1; and w·y, for y of weighted mean 0 and variance 1.</summary>
    private readonly double[] _times, _weights, _weighted;

    public LombScargle(TimeSeries series, bool detrend, double taper)
    {
        _times = [.. series.Times.Select(time => time - series.Times[0])];

        // An error of zero would take all the weight, so it counts as the smallest other one.
        double least = series.Errors.Where(error => error > 0).DefaultIfEmpty(0).Min();
        _weights = least > 0
            ? [.. series.Errors.Select(error => Math.Pow(least / Math.Max(error, least), 2))]
            : [.. Enumerable.Repeat(1.0, series.Count)];
        for (int i = 0; i < _weights.Length && taper > 0; i++)
        {
            // The bell starts half a mean gap outside the data, so that the end points keep some weight.
            double fromEnd = (Math.Min(_times[i], series.Span - _times[i]) / series.Span) + (0.5 / series.Count);
            _weights[i] *= fromEnd < taper ? 0.5 * (1 - double.CosPi(fromEnd / taper)) : 1;
        }

        Dense.Scale(_weights, 1 / _weights.Sum());
        _weighted = Centre(series, series.Values.AsSpan());
        if (detrend)
        {
            double[] ramp = Centre(series, _times);
            double[] weightedRamp = [.. ramp.Select((time, i) => _weights[i] * time)];
            Dense.AddScaled(_weighted, -Dense.Dot(weightedRamp, _weighted) / Dense.Dot(weightedRamp, ramp), ramp);
        }

        double size = _weighted.Max(Math.Abs);
        double sd = size * Math.Sqrt(_weighted.Select((y, i) => _weights[i] * (y / size) * (y / size)).Sum());
        if (!(sd > 0))
            throw new InvalidInputException(InputProblem.NoVariation, "The values have no variation.", "Check the data.");
        Variance = sd * sd;
        double meanTime = Dense.Dot(_weights, _times);
        TimeSpread = Math.Sqrt(_times.Select((time, i) => _weights[i] * (time - meanTime) * (time - meanTime)).Sum());
        for (int i = 0; i < _weighted.Length; i++)
            _weighted[i] *= _weights[i] / sd;
    }

    /// <summary>The weighted variance of the values, each about its band's mean.</summary>
    public double Variance { get; }

    /// <summary>The weighted standard deviation of the times.</summary>
    public double TimeSpread { get; }

    /// <summary>The power at one frequency, by the direct sum.</summary>
    public double At(double frequency)
    {
        Complex data = 0, once = 0, twice = 0;
        for (int i = 0; i < _times.Length; i++)
        {
            var (sin, cos) = double.SinCosPi(2 * frequency * _times[i]);
            var turn = new Complex(cos, sin);
            data += _weighted[i] * turn;
            once += _weights[i] * turn;
            twice += _weights[i] * turn * turn;
        }

        return Power(data, once, twice);
    }

    /// <summary>The power at step, 2·step and so on, in runs whose length grows with the data: O(n log n) in all.</summary>
    public double[] OnGrid(double step, int count, CancellationToken cancellationToken)
    {
        var power = new double[count];
        int run = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(count, 16, Math.Max(1 << 15, _times.Length / 2)));
        var fourier = new UnevenFourier(run);
        Complex[] data = new Complex[run], once = new Complex[run], twice = new Complex[run];
        for (int start = 0; start < count; start += run)
        {
            cancellationToken.ThrowIfCancellationRequested();
            fourier.Sum(_times, step, _weighted, start + 1, data);
            fourier.Sum(_times, step, _weights, start + 1, once);
            fourier.Sum(_times, 2 * step, _weights, start + 1, twice);
            for (int k = 0; k < Math.Min(run, count - start); k++)
                power[start + k] = Power(data[k], once[k], twice[k]);
        }

        return power;
    }

    /// <summary>
    /// From Σw·y·e^{iθ}, Σw·e^{iθ} and Σw·e^{2iθ}, in the phase at which the centred cosine and sine are orthogonal.
    /// </summary>
    private static double Power(Complex data, Complex once, Complex twice)
    {
        double total = 1 - (once.Real * once.Real) - (once.Imaginary * once.Imaginary);
        Complex imbalance = twice - (once * once);
        double size = imbalance.Magnitude;
        Complex turned = size == 0 ? data : data * Complex.Conjugate(Complex.Sqrt(imbalance / size));

        // On an even grid the sine vanishes at the Nyquist frequency, and both vanish at its double.
        static double Share(double overlap, double norm) => norm > 1e-8 ? overlap * overlap / norm : 0;
        return Math.Min(1, Share(turned.Real, (total + size) / 2) + Share(turned.Imaginary, (total - size) / 2));
    }

    /// <summary>A number for each point, less its band's weighted mean of them.</summary>
    private double[] Centre(TimeSeries series, ReadOnlySpan<double> numbers)
    {
        var bands = new (double Mean, double Weight)[Math.Max(1, series.BandNames.Length)];
        for (int i = 0; i < series.Count; i++)
        {
            ref (double Mean, double Weight) band = ref bands[series.BandOf(i)];
            band.Weight += _weights[i];
            band.Mean += band.Weight > 0 ? (numbers[i] - band.Mean) * (_weights[i] / band.Weight) : 0;
        }

        return [.. numbers.ToArray().Select((number, i) => number - bands[series.BandOf(i)].Mean)];
    }
}
