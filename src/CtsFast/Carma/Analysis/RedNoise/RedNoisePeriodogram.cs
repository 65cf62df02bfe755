using System.Collections.Immutable;
using CtsFast.Carma;
using CtsFast.Diagnostics;
using CtsFast.Numerics;

namespace CtsFast;

/// <summary>How a periodogram is tested against a model of the noise.</summary>
public sealed record RedNoiseOptions
{
    /// <summary>The frequencies, and how the data and the draws are prepared; null takes the defaults.</summary>
    public PeriodogramOptions? Periodogram { get; init; }

    /// <summary>The draws that the peaks are ranked among, from 19. Null takes 1000, or down to 200 for a long series.</summary>
    public int? Draws { get; init; }

    /// <summary>The most threads to use; null means one for each core. The result does not depend on it.</summary>
    public int? Threads { get; init; }
}

/// <summary>A peak of a periodogram, judged against a model of the noise.</summary>
public readonly record struct RedNoisePeak
{
    internal RedNoisePeak(PeriodogramPeak peak, double expectedPower, double ratio, double falseAlarmProbability)
    {
        Peak = peak;
        ExpectedPower = expectedPower;
        Ratio = ratio;
        FalseAlarmProbability = falseAlarmProbability;
    }

    /// <summary>Its frequency and power, and its false-alarm probability under white noise.</summary>
    public PeriodogramPeak Peak { get; }

    /// <summary>The mean power of the model's draws, at the nearest frequency of the grid.</summary>
    public double ExpectedPower { get; }

    /// <summary>The power over the expected power, at that frequency.</summary>
    public double Ratio { get; }

    /// <summary>How often the model, on these times, gives so high a peak at any frequency. At least 1/(draws + 1).</summary>
    public double FalseAlarmProbability { get; }
}

/// <summary>A periodogram beside those of draws from a model, at the same times and with the same errors. Immutable.</summary>
public sealed class RedNoisePeriodogram
{
    private const int FewestDraws = 19;
    private const int MostDraws = 1_000_000;
    private const int MostFrequencies = 5_000_000;

    /// <summary>The height of each draw's highest peak, in rising order.</summary>
    private readonly double[] _highest;

    /// <summary>The mean over the frequencies of the data's power over the expected power.</summary>
    private readonly double _meanRatio;

    private RedNoisePeriodogram(
        TimeSeries series, ProcessModel model, long seed, RedNoiseOptions options, Periodogram data, CancellationToken halt)
    {
        Periodogram = data;
        Model = model;
        Draws = options.Draws ?? (int)Math.Clamp(4e7 / Work(series, data.Power.Length), 200, 1000);
        var sums = new LombScargle(series, options.Periodogram?.Detrend ?? false, options.Periodogram?.Taper ?? 0);
        var draws = new NoiseDraws(sums, data, draw => model.SimulateLike(series, seed, draw), options.Threads, halt);
        double[] expected = draws.MeanPower(first: Draws, Math.Clamp(Draws / 2, 200, 2000));
        double[] weights = Array.ConvertAll(expected, power => power > 0 ? 1 / power : 0);
        ExpectedPower = expected.Freeze();
        _highest = draws.HighestPeaks(Draws, weights);
        Array.Sort(_highest);
        _meanRatio = Dense.Dot(data.Power.AsSpan(), weights) / weights.Length;

        double Ratio(int k) => data.Power[k] * weights[k];
        double Probability(int k) => (1.0 + _highest.Count(height => !(height < Ratio(k) / _meanRatio))) / (1 + Draws);
        Peaks =
        [
            .. data.Tops().OrderByDescending(Ratio).Take(Periodogram.PeakCount)
                .Select(k => new RedNoisePeak(data.Refine(sums, k), expected[k], Ratio(k), Probability(k))),
        ];
    }

    /// <summary>The periodogram of the data.</summary>
    public Periodogram Periodogram { get; }

    /// <summary>The model of the noise.</summary>
    public ProcessModel Model { get; }

    /// <summary>The number of draws that the peaks were ranked among.</summary>
    public int Draws { get; }

    /// <summary>The mean power of the model's draws at each frequency, as a share of the data's variance.</summary>
    public ImmutableArray<double> ExpectedPower { get; }

    /// <summary>The ten peaks that stand highest over the expected power, highest first.</summary>
    public ImmutableArray<RedNoisePeak> Peaks { get; }

    /// <summary>Tests the peaks of a series' periodogram against a model.</summary>
    /// <param name="series">The data. Any transform and regression of the model are first taken off them.</param>
    /// <param name="model">The noise, such as <see cref="FitNoise"/> gives. A cycle that it holds will not stand out.</param>
    /// <param name="seed">Picks the draws.</param>
    /// <param name="options">Null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">An option is out of range, or the series does not suit the model.</exception>
    public static RedNoisePeriodogram Of(
        TimeSeries series,
        ProcessModel model,
        long seed,
        RedNoiseOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        ArgumentNullException.ThrowIfNull(model);
        options ??= new RedNoiseOptions();
        (series, model) = (model.Stationary(series), model.Plain);
        Observations.Check(model, series);
        if (options.Draws is < FewestDraws or > MostDraws)
        {
            throw InvalidInputException.About(
                "draws", $"A test cannot rest on {Wording.Count(options.Draws.Value, "draw")}.", "Give from 19 to a million.");
        }

        var periodogram = Periodogram.Of(series, options.Periodogram, cancellationToken);
        return periodogram.Power.Length <= MostFrequencies
            ? new RedNoisePeriodogram(series, model, seed, options, periodogram, cancellationToken)
            : throw InvalidInputException.About(
                "count",
                $"There are {Wording.Exact(periodogram.Power.Length)} frequencies, too many to simulate.",
                "Give up to 5 million, or a lower highest frequency.");
    }

    /// <summary>
    /// Fits noise that has no cycle of its own: a damped random walk, a CARMA(2,0) or a CARMA(2,1), with or without white noise.
    /// Of those whose spectrum has no marked peak, the criterion picks one.
    /// </summary>
    /// <param name="series">The data.</param>
    /// <param name="options">How to fit; null takes the defaults. Their orders, scale and start are not used.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="InvalidInputException">The series or the options cannot be used.</exception>
    /// <exception cref="ComputationException">No start has a finite likelihood.</exception>
    public static ProcessFit FitNoise(
        TimeSeries series, FitOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        return NoiseModelChoice.Fit(series, options ?? new FitOptions(), cancellationToken);
    }

    /// <summary>The power that a peak must pass, at each frequency, for a false-alarm probability.</summary>
    /// <param name="probability">From 1/(draws + 1) to below 1.</param>
    /// <exception cref="InvalidInputException">The probability is out of range.</exception>
    public double[] FalseAlarmLevel(double probability)
    {
        double above = Math.Floor((probability * (Draws + 1)) + 1e-9);
        if (!(above >= 1 && above <= Draws))
        {
            throw InvalidInputException.About(
                "draws",
                $"{Wording.Count(Draws, "draw")} cannot show a probability of {Wording.Exact(probability)}.",
                "Give one from 1/(draws + 1) to below 1.");
        }

        double ratio = _highest[^(int)above] * _meanRatio;
        return [.. ExpectedPower.Select(power => ratio * power)];
    }

    /// <summary>The cost of one draw, counted in points.</summary>
    internal static double Work(TimeSeries series, int frequencies) =>
        (series.Count * Math.Max(1.0, series.BandNames.Length)) + (0.5 * frequencies);
}
