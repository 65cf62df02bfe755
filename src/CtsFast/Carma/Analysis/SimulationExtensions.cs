using CtsFast.Carma;
using CtsFast.Numerics;

namespace CtsFast;

/// <summary>
/// Exact draws from a model, with no discretisation error at any gap. A seed gives the same draws in every release, up to
/// rounding. The bands of a model see one path of the process when they are given the same times and seed.
/// </summary>
public static class SimulationExtensions
{
    /// <summary>Draws observations: the stationary process, plus the model's noise and any errors.</summary>
    /// <param name="model">The model.</param>
    /// <param name="times">The times, in any order. The values come in the same order.</param>
    /// <param name="seed">Picks the draw.</param>
    /// <param name="errors">The standard deviation of each observation's measurement error, if any.</param>
    /// <param name="band">The band to observe. A model with several bands needs one.</param>
    /// <exception cref="InvalidInputException">A time or error is not finite, or the band is not one of the model's.</exception>
    public static double[] Simulate(
        this ProcessModel model, ReadOnlySpan<double> times, long seed, ReadOnlySpan<double> errors = default, string? band = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        Level level = Level.Of(model, band);
        if (!errors.IsEmpty)
            Series.SeriesChecks.Validate(times, times, errors, []);
        double[] values = DrawPath(model.Process, [], times, seed).AtRequests;
        var random = new SeededRandom(seed, 1 + model.Bands.TakeWhile(other => other.Name != level.Band).Count());
        for (int i = 0; i < values.Length; i++)
        {
            double noiseSd = double.Hypot(Math.Sqrt(model.NoiseVariance), errors.IsEmpty ? 0 : errors[i]);
            values[i] = level.Mean + (level.Unit * values[i]) + (noiseSd * random.NextNormal());
        }

        return values;
    }

    /// <summary>Draws a path of the process, without observation noise, from its distribution given a series.</summary>
    /// <param name="model">The model.</param>
    /// <param name="series">The data.</param>
    /// <param name="times">The times, in any order. The values come in the same order.</param>
    /// <param name="seed">Picks the draw.</param>
    /// <param name="band">The band to draw. A model with several bands needs one.</param>
    /// <exception cref="InvalidInputException">A time is not finite, or the series or band does not suit the model.</exception>
    /// <exception cref="ComputationException">The model predicts more sharply than double precision can follow.</exception>
    public static double[] SimulateConditional(
        this ProcessModel model, TimeSeries series, ReadOnlySpan<double> times, long seed, string? band = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(series);
        Level level = Level.Of(model, band);
        var observations = new Observations(model, series);

        // Matheron's rule: a free draw, plus the prediction from what the data differ by from that draw's observations.
        var (differences, values) = DrawPath(model.Process, series.Times.AsSpan(), times, seed);
        var random = new SeededRandom(seed, 1);
        for (int point = 0; point < series.Count; point++)
        {
            double drawn = differences[point] + (Math.Sqrt(observations.NoiseVariance(point)) * random.NextNormal());
            differences[point] = series.Values[point] - (observations.Unit(point) * drawn);
        }

        TimeSeries shifted = series.Take([.. Enumerable.Range(0, series.Count)], differences, series.Errors.AsSpan());
        double[] correction = new SmoothingPass(model, shifted, times, []).Run().Means[0];
        for (int i = 0; i < values.Length; i++)
            values[i] = level.Mean + (level.Unit * (values[i] + correction[i]));
        return values;
    }

    /// <summary>One path of the unit-variance process: x ← Tx + Lw in the standard form, whose stationary state is N(0, I).</summary>
    private static (double[] AtData, double[] AtRequests) DrawPath(
        Process process, ReadOnlySpan<double> data, ReadOnlySpan<double> requests, long seed)
    {
        using Workspace workspace = Workspace.Rent();
        var form = new StandardForm(process.Shape, workspace);
        var transition = new StandardTransition(form, workspace);
        Dense.Scale(form.Output, 1 / Dense.Norm(form.Output));
        Span<double> state = workspace.TakeSpan<double>(form.Order);
        Span<double> shock = workspace.TakeSpan<double>(form.Order);
        var random = new SeededRandom(seed);
        random.FillNormal(state);

        (double[] AtData, double[] AtRequests) path = (new double[data.Length], new double[requests.Length]);
        double? time = null;
        double lastGap = 0;
        foreach (Stop stop in Timeline.Merge(data, requests))
        {
            if ((stop.Time - time) * process.Rate is { } gap and > 0)
            {
                if (gap != lastGap)
                    transition.Compute(lastGap = gap);
                transition.Move(state);
                random.FillNormal(shock);
                for (int i = 0; i < state.Length; i++)
                    state[i] += Dense.Dot(shock, transition.NoiseRoot[(i * state.Length)..]);
            }

            time = stop.Time;
            double value = Dense.Dot(form.Output, state);
            if (stop.Point >= 0)
                path.AtData[stop.Point] = value;
            if (stop.Request >= 0)
                path.AtRequests[stop.Request] = value;
        }

        return path;
    }
}
