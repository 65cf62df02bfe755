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
    private readonly TimeSeries _series;

    /// <summary>The centred times, where a straight line is removed.</summary>
    private readonly double[]? _ramp;
    private readonly double _sd;

    public LombScargle(TimeSeries series, bool detrend, double taper)
    {
        _series = series;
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
        _ramp = detrend ? Centre(_times) : null;
        _weighted = Residuals(series.Values.AsSpan());
        double size = _weighted.Max(Math.Abs);
        double sd = size * Math.Sqrt(_weighted.Select((y, i) => _weights[i] * (y / size) * (y / size)).Sum());
        if (!(sd > 0))
            throw new InvalidInputException(InputProblem.NoVariation, "The values have no variation.", "Check the data.");
        _sd = sd;
        double meanTime = Dense.Dot(_weights, _times);
        TimeSpread = Math.Sqrt(_times.Select((time, i) => _weights[i] * (time - meanTime) * (time - meanTime)).Sum());
        for (int i = 0; i < _weighted.Length; i++)
            _weighted[i] *= _weights[i] / sd;
    }

    /// <summary>The weighted variance of the values, each about its band's mean.</summary>
    public double Variance => _sd * _sd;

    public ReadOnlySpan<double> Times => _times;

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

        return Axes.Of(once, twice).Power(data);
    }

    /// <summary>The power at step, 2·step and so on, in runs whose length grows with the data: O(n log n) in all.</summary>
    /// <param name="step">The first frequency.</param>
    /// <param name="count">The number of frequencies.</param>
    /// <param name="axes">If not empty, receives what turns any values' sums into power at each frequency.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public double[] OnGrid(double step, int count, Span<Axes> axes, CancellationToken cancellationToken)
    {
        var power = new double[count];
        int run = RunLength(count);
        using var fourier = new UnevenFourier(run);
        Complex[] data = new Complex[run], once = new Complex[run], twice = new Complex[run];
        for (int start = 0; start < count; start += run)
        {
            cancellationToken.ThrowIfCancellationRequested();
            fourier.Sum(_times, step, _weighted, start + 1, data);
            fourier.Sum(_times, step, _weights, start + 1, once);
            fourier.Sum(_times, 2 * step, _weights, start + 1, twice);
            for (int k = 0; k < Math.Min(run, count - start); k++)
            {
                var axis = Axes.Of(once[k], twice[k]);
                power[start + k] = axis.Power(data[k]);
                if (!axes.IsEmpty)
                    axes[start + k] = axis;
            }
        }

        return power;
    }

    /// <summary>How many of some frequencies one transform gives.</summary>
    public int RunLength(int count) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(count, 16, Math.Max(1 << 15, _times.Length / 2)));

    /// <summary>w·y for other values at the same times, centred as the series' own are, and divided by the series' sd.</summary>
    public double[] Weighted(ReadOnlySpan<double> values)
    {
        double[] weighted = Residuals(values);
        for (int i = 0; i < weighted.Length; i++)
            weighted[i] *= _weights[i] / _sd;
        return weighted;
    }

    /// <summary>Values less their bands' means, and less any straight line.</summary>
    private double[] Residuals(ReadOnlySpan<double> values)
    {
        double[] residuals = Centre(values);
        if (_ramp is null)
            return residuals;

        double overlap = 0, norm = 0;
        for (int i = 0; i < residuals.Length; i++)
        {
            overlap += _weights[i] * _ramp[i] * residuals[i];
            norm += _weights[i] * _ramp[i] * _ramp[i];
        }

        Dense.AddScaled(residuals, -overlap / norm, _ramp);
        return residuals;
    }

    /// <summary>A number for each point, less its band's weighted mean of them.</summary>
    private double[] Centre(ReadOnlySpan<double> numbers)
    {
        var bands = new (double Mean, double Weight)[Math.Max(1, _series.BandNames.Length)];
        for (int i = 0; i < numbers.Length; i++)
        {
            ref (double Mean, double Weight) band = ref bands[_series.BandOf(i)];
            band.Weight += _weights[i];
            band.Mean += band.Weight > 0 ? (numbers[i] - band.Mean) * (_weights[i] / band.Weight) : 0;
        }

        double[] centred = numbers.ToArray();
        for (int i = 0; i < centred.Length; i++)
            centred[i] -= bands[_series.BandOf(i)].Mean;
        return centred;
    }

    /// <summary>The phase at which the centred cosine and sine are orthogonal, and the inverses of their squared norms.</summary>
    public readonly record struct Axes(double Cos, double Sin, double AlongWeight, double AcrossWeight)
    {
        /// <summary>From Σw·e^{iθ} and Σw·e^{2iθ}.</summary>
        public static Axes Of(Complex once, Complex twice)
        {
            double total = 1 - (once.Real * once.Real) - (once.Imaginary * once.Imaginary);
            Complex imbalance = twice - (once * once);
            double size = imbalance.Magnitude;
            Complex phase = size == 0 ? 1 : Complex.Sqrt(imbalance / size);

            // On an even grid the sine vanishes at the Nyquist frequency, and both vanish at its double.
            static double Inverse(double norm) => norm > 1e-8 ? 1 / norm : 0;
            return new Axes(phase.Real, phase.Imaginary, Inverse((total + size) / 2), Inverse((total - size) / 2));
        }

        /// <summary>From Σw·y·e^{iθ}.</summary>
        public double Power(Complex data)
        {
            Complex turned = data * new Complex(Cos, -Sin);
            return Math.Min(1, (turned.Real * turned.Real * AlongWeight) + (turned.Imaginary * turned.Imaginary * AcrossWeight));
        }
    }
}
