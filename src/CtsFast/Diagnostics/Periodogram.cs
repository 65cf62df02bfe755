using System.Collections.Immutable;
using CtsFast.Numerics;
using MathNet.Numerics;

namespace CtsFast.Diagnostics;

/// <summary>How a periodogram prepares the data, and its frequencies: evenly spaced, from one step above zero.</summary>
public sealed record PeriodogramOptions
{
    /// <summary>
    /// The highest frequency, in cycles per unit of time. Null takes half the reciprocal of the median gap, or as far towards it
    /// as the default count reaches.
    /// </summary>
    public double? MaxFrequency { get; init; }

    /// <summary>The number of frequencies, up to 50 million. Null puts five within the width of a peak, 1/span.</summary>
    public int? Count { get; init; }

    /// <summary>Whether to remove a straight line first.</summary>
    public bool Detrend { get; init; }

    /// <summary>The share of the span at each end, up to 0.5, over which the weights fade to zero in a cosine bell.</summary>
    public double Taper { get; init; }
}

/// <summary>A peak of a periodogram.</summary>
public readonly record struct PeriodogramPeak
{
    internal PeriodogramPeak(double frequency, double power, double falseAlarmProbability)
    {
        Frequency = frequency;
        Power = power;
        FalseAlarmProbability = falseAlarmProbability;
    }

    /// <summary>In cycles per unit of time, refined between the grid's frequencies.</summary>
    public double Frequency { get; }

    /// <summary>The power there.</summary>
    public double Power { get; }

    /// <summary>The chance that white noise reaches this power anywhere in the range searched.</summary>
    public double FalseAlarmProbability { get; }

    /// <summary>1/frequency.</summary>
    public double Period => 1 / Frequency;
}

/// <summary>
/// The Lomb-Scargle periodogram with a floating mean, weighted by 1/error². Power is the share of the variance that a sinusoid
/// explains, from 0 to 1. Bands are pooled, each less its own mean. Immutable.
/// </summary>
public sealed class Periodogram
{
    internal const int PeakCount = 10;

    private const int Oversampling = 5;
    private const int MostFrequencies = 50_000_000;

    /// <summary>The points, less one for each mean.</summary>
    private readonly int _degrees;

    /// <summary>Baluev's W: the highest frequency times the effective length of the series.</summary>
    private readonly double _bandwidth;

    private Periodogram(TimeSeries series, LombScargle sums, double highest, int count, CancellationToken cancellationToken)
    {
        _degrees = series.Count - Math.Max(1, series.BandNames.Length);
        _bandwidth = highest * Math.Sqrt(4 * Math.PI) * sums.TimeSpread;
        DensityPerPower = series.Count * series.Sampling.TypicalGap * sums.Variance / 2;
        Frequencies = [.. Enumerable.Range(1, count).Select(k => highest * k / count)];
        Power = sums.OnGrid(highest / count, count, [], cancellationToken).Freeze();
        IEnumerable<int> tops = Tops().OrderByDescending(k => Power[k]).Take(PeakCount);
        Peaks = [.. tops.Select(k => Refine(sums, k)).OrderByDescending(peak => peak.Power)];
    }

    /// <summary>The frequencies, in cycles per unit of time.</summary>
    public ImmutableArray<double> Frequencies { get; }

    /// <summary>The power at each.</summary>
    public ImmutableArray<double> Power { get; }

    /// <summary>The ten highest peaks, highest first.</summary>
    public ImmutableArray<PeriodogramPeak> Peaks { get; }

    /// <summary>The factor that turns power into a two-sided spectral density: exactly for even sampling, else roughly.</summary>
    public double DensityPerPower { get; }

    /// <summary>Computes the periodogram, in O(n log n) time.</summary>
    /// <param name="series">The data.</param>
    /// <param name="options">The frequencies; null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The series is too short or constant, or an option is out of range.</exception>
    public static Periodogram Of(
        TimeSeries series, PeriodogramOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        int fewest = 3 + Math.Max(1, series.BandNames.Length);
        if (series.Count - series.RepeatedTimeCount < 4 || series.Count < fewest)
        {
            throw new InvalidInputException(
                InputProblem.TooFewPoints, "There are too few points for a periodogram.",
                    $"Give at least {fewest}, at distinct times.");
        }

        double step = 1 / (Oversampling * series.Span);
        double highest = options?.MaxFrequency ?? Math.Min(0.5 / series.MedianGap, step * Math.Max(500_000, 5.0 * series.Count));
        double count = options?.Count ?? Math.Max(1, Math.Round(highest / step));
        if (!(highest > 0 && double.IsFinite(highest * series.Span) && count is >= 1 and <= MostFrequencies))
        {
            throw InvalidInputException.About(
                highest > 0 && double.IsFinite(highest * series.Span) ? "count" : "max-frequency",
                $"A periodogram cannot have {Wording.Brief(count)} frequencies up to {Wording.Brief(highest)}.",
                "Give a highest frequency above zero, and from 1 to 50 million frequencies.");
        }

        if (options?.Taper is not (null or (>= 0 and <= 0.5)))
        {
            throw InvalidInputException.About(
                "taper", $"The taper is {Wording.Exact(options.Taper)}.", "Give a share from 0 to 0.5.");
        }

        var sums = new LombScargle(series, options?.Detrend ?? false, options?.Taper ?? 0);
        return new Periodogram(series, sums, highest, (int)count, cancellationToken);
    }

    /// <summary>
    /// The chance that white noise reaches a power anywhere in the range searched, by the upper bound of Baluev (2008).
    /// Correlated noise passes it far more often, at low frequencies above all.
    /// </summary>
    /// <param name="power">From 0 to 1.</param>
    /// <exception cref="InvalidInputException">The power is NaN.</exception>
    public double FalseAlarmProbability(double power)
    {
        if (double.IsNaN(power))
            throw new InvalidInputException(InputProblem.NotFinite, "The power is NaN.", "Give one from 0 to 1.");

        double z = Math.Clamp(power, 0, 1);
        double single = Math.Pow(1 - z, (_degrees - 2) / 2.0);
        double gamma = Math.Exp(SpecialFunctions.GammaLn(_degrees / 2.0) - SpecialFunctions.GammaLn((_degrees - 1) / 2.0));
        double crossings = gamma * _bandwidth * Math.Pow(1 - z, (_degrees - 3) / 2.0) * Math.Sqrt(z);
        return Math.Min(1, (single * Math.Exp(-crossings)) - SpecialFunctions.Expm1(-crossings));
    }

    /// <summary>The power whose <see cref="FalseAlarmProbability"/> is as given.</summary>
    /// <param name="probability">Above 0 and below 1.</param>
    /// <exception cref="InvalidInputException">The probability is out of range.</exception>
    public double FalseAlarmLevel(double probability)
    {
        if (probability is not (> 0 and < 1))
        {
            throw new InvalidInputException(
                InputProblem.InvalidOption, $"The probability is {Wording.Exact(probability)}.", "Give one between 0 and 1.");
        }

        double low = 0, high = 1;
        for (int i = 0; i < 70; i++)
        {
            double middle = 0.5 * (low + high);
            (low, high) = FalseAlarmProbability(middle) > probability ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>
    /// The power after modified Daniell smoothers: moving averages whose two end weights are halved, reflected at both ends.
    /// </summary>
    /// <param name="spans">The width of each smoother in turn, as an odd number of frequencies.</param>
    /// <exception cref="InvalidInputException">A span is even, below 3 or above the number of frequencies.</exception>
    public double[] SmoothedPower(params ReadOnlySpan<int> spans)
    {
        double[] power = [.. Power];
        foreach (int span in spans)
        {
            if (span < 3 || span % 2 == 0 || span > power.Length)
            {
                throw InvalidInputException.About(
                    "spans",
                    $"A span of {Wording.Exact(span)} cannot smooth {Wording.Exact(power.Length)} frequencies.",
                    "Give odd spans from 3 up to that number.");
            }

            // Differences of the running trapezoid sum give exactly these weights.
            int reach = span / 2;
            double[] padded = [.. power.Take(reach).Reverse(), .. power, .. power.TakeLast(reach).Reverse()];
            var area = new double[padded.Length];
            for (int k = 1; k < area.Length; k++)
                area[k] = area[k - 1] + (0.5 * (padded[k - 1] + padded[k]));
            for (int k = 0; k < power.Length; k++)
                power[k] = (area[k + span - 1] - area[k]) / (span - 1);
        }

        return power;
    }

    /// <summary>The positions of all the local maxima.</summary>
    internal IEnumerable<int> Tops() => Enumerable.Range(0, Power.Length)
        .Where(k => (k == 0 || Power[k] > Power[k - 1]) && (k == Power.Length - 1 || Power[k] >= Power[k + 1]));

    /// <summary>Tries the top of the parabola through a grid point and its neighbours.</summary>
    internal PeriodogramPeak Refine(LombScargle sums, int k)
    {
        var (frequency, power) = (Frequencies[k], Power[k]);
        if (k > 0 && k < Power.Length - 1)
        {
            double shift = 0.5 * (Power[k + 1] - Power[k - 1]) / ((power - Power[k - 1]) + (power - Power[k + 1]));
            double top = frequency + (shift * Frequencies[0]);
            if (sums.At(top) is var higher && higher > power)
                (frequency, power) = (top, higher);
        }

        return new PeriodogramPeak(frequency, power, FalseAlarmProbability(power));
    }
}
