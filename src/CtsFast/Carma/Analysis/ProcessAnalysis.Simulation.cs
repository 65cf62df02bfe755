using CtsFast.Carma;
using CtsFast.Numerics;

namespace CtsFast;

public static partial class ProcessAnalysis
{
    /// <summary>
    /// Draws observations: the stationary process, plus the model's noise and any errors, with no discretisation error at any
    /// gap. A seed gives the same draws in every release, up to rounding. The bands of a model see one path of the process when
    /// they are given the same times and seed.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="times">The times, in any order. The values come in the same order.</param>
    /// <param name="seed">Picks the draw.</param>
    /// <param name="options">The measurement errors and the band; null for neither.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">A time or error is not finite, or the band is not one of the model's.</exception>
    public static double[] Simulate(
        this ProcessModel model,
        ReadOnlySpan<double> times,
        long seed,
        SimulationOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (!model.IsPlain)
            return MeanAnalysis.Simulate(model, times, seed, options ?? new(), cancellationToken);

        Level level = Level.Of(model, options?.Band);
        seed = SeedOfDraw(seed, options?.Draw ?? 0);
        ReadOnlySpan<double> errors = options?.Errors.ToArray();
        if (!errors.IsEmpty)
            Series.SeriesChecks.Validate(times, times, errors, []);
        double[] values = LaggedSeries.Draw(model, null, times, level.Lag, seed, cancellationToken).AtRequests;
        var random = new SeededRandom(seed, 1 + model.Bands.TakeWhile(other => other.Name != level.Band).Count());
        for (int i = 0; i < values.Length; i++)
        {
            double noiseSd = double.Hypot(Math.Sqrt(level.NoiseVariance), errors.IsEmpty ? 0 : errors[i]);
            values[i] = level.Mean + (level.Unit * values[i]) + (noiseSd * random.NextNormal());
        }

        return values;
    }

    /// <summary>Draws a path of the process, without observation noise, from its distribution given a series.</summary>
    /// <param name="model">The model.</param>
    /// <param name="series">The data.</param>
    /// <param name="times">The times, in any order. The values come in the same order.</param>
    /// <param name="seed">Picks the draw.</param>
    /// <param name="options">The band, if any. It may not have errors.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">A time is not finite, or the series or band does not suit the model.</exception>
    /// <exception cref="ComputationException">The model predicts more sharply than double precision can follow.</exception>
    public static double[] SimulateConditional(
        this ProcessModel model,
        TimeSeries series,
        ReadOnlySpan<double> times,
        long seed,
        SimulationOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(series);
        if (!model.IsPlain)
            return MeanAnalysis.SimulateConditional(model, series, times, seed, options ?? new(), cancellationToken);

        Level level = Level.Of(model, options?.Band);
        seed = SeedOfDraw(seed, options?.Draw ?? 0);
        if (options is { Errors.Count: > 0 })
            throw FitPlan.Invalid("A conditional draw is of the process itself, which has no errors.", "Leave them out.");
        var observations = new Observations(model, series);

        // Matheron's rule: a free draw, plus the prediction from what the data differ by from that draw's observations.
        var (differences, values) = LaggedSeries.Draw(model, series, times, level.Lag, seed, cancellationToken);
        var random = new SeededRandom(seed, 1);
        for (int point = 0; point < series.Count; point++)
        {
            double drawn = differences[point] + (Math.Sqrt(observations.NoiseVariance(point)) * random.NextNormal());
            differences[point] = series.Values[point] - (observations.Unit(point) * drawn);
        }

        TimeSeries shifted = series.Take([.. Enumerable.Range(0, series.Count)], differences, series.Errors.AsSpan());
        double[] correction =
            new SmoothingPass(model, shifted, level.OnClock(times), []) { Cancellation = cancellationToken }.Run().Means[0];
        for (int i = 0; i < values.Length; i++)
            values[i] = level.Mean + (level.Unit * (values[i] + correction[i]));
        return values;
    }

    /// <summary>Draws a value for each point of a series, with that point's time, error and band.</summary>
    internal static double[] SimulateLike(this ProcessModel model, TimeSeries series, long seed, int draw)
    {
        var options = new SimulationOptions { Errors = series.Errors, Draw = draw };
        if (model.Bands.IsEmpty)
            return model.Simulate(series.Times.AsSpan(), seed, options);

        var values = new double[series.Count];
        for (int band = 0; band < series.BandNames.Length; band++)
        {
            double[] all = model.Simulate(series.Times.AsSpan(), seed, options with { Band = series.BandNames[band] });
            for (int i = 0; i < values.Length; i++)
                values[i] = series.BandIndices[i] == band ? all[i] : values[i];
        }

        return values;
    }

    /// <summary>Draws use the streams from 0 up, so the later draws' seeds come from those below 0.</summary>
    internal static long SeedOfDraw(long seed, int draw) => draw switch
    {
        0 => seed,
        > 0 => (long)new SeededRandom(seed, -draw).NextBits(),
        _ => throw InvalidInputException.About("draws", $"The draw is {Wording.Exact(draw)}.", "Count the draws from 0."),
    };
}
