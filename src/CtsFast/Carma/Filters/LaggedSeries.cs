using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>A series on the clock of a model's process, where a point of band b stands at t − lag_b.</summary>
internal static class LaggedSeries
{
    /// <summary>The series itself, if the model has no lags.</summary>
    public static TimeSeries Of(ProcessModel model, TimeSeries series) =>
        model.HasLags ? series.Shifted(LagsOf(model, series)) : series;

    /// <summary>The lag of each of a series' bands.</summary>
    public static double[] LagsOf(ProcessModel model, TimeSeries series) =>
        [.. series.BandNames.Select(name => Observations.BandNamed(model, name).Lag)];

    /// <summary>Refuses two points that see the process at one time, where neither has an error or its band any noise.</summary>
    public static void RequireNoExactPair(ProcessModel model, TimeSeries series) => RepeatedTimes.RequireNoExactPair(
        Of(model, series), [.. series.BandNames.Select(name => Observations.BandNamed(model, name).NoiseVariance > 0)]);

    /// <summary>
    /// Draws U at a series' points and at some times of one band. The path is drawn at those times under every lag, so that all
    /// bands see the same one.
    /// </summary>
    public static (double[] AtData, double[] AtRequests) Draw(
        ProcessModel model, TimeSeries? series, ReadOnlySpan<double> times, double lag, long seed, CancellationToken cancellation)
    {
        if (!model.HasLags)
            return PathSampler.Draw(model.Process, series, times, seed, cancellation);

        double[] lags = [.. model.Bands.Select(band => band.Lag).Distinct()], all = new double[lags.Length * times.Length];
        for (int i = 0; i < all.Length; i++)
            all[i] = times[i % times.Length] - lags[i / times.Length];
        var (atData, atAll) = PathSampler.Draw(model.Process, series is null ? null : Of(model, series), all, seed, cancellation);
        return (atData, atAll.AsSpan(Array.IndexOf(lags, lag) * times.Length, times.Length).ToArray());
    }
}
