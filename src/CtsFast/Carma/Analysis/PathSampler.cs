using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Draws the unit-variance process U by running a filter on its own output: each value is its prediction plus √F times a normal
/// deviate. That is the Cholesky factor of the covariance times the deviates, so every form of the filter gives the same path.
/// </summary>
internal static class PathSampler
{
    /// <summary>A prediction variance below this is rounding, and taking it in would divide by next to nothing.</summary>
    private const double LeastVariance = 1e-30;

    public static (double[] AtData, double[] AtRequests) Draw(
        Process process, TimeSeries? data, ReadOnlySpan<double> requests, long seed, CancellationToken cancellation)
    {
        ArraySegment<Stop> stops = data is null ? Timeline.Merge([], requests) : Timeline.Merge(data, requests);
        (double[] AtData, double[] AtRequests) path = (new double[data?.Count ?? 0], new double[requests.Length]);
        using Workspace workspace = Workspace.Rent();
        VarianceFloor floor = SmoothingPass.ModalFloor(process);
        double least = floor.Least * floor.Magnification;
        if (!(least < 1 && Run(new DiagonalFilter(process.Modes, 1, workspace), least)))
            Run(new StandardFilter(process.Factored, null, 1, workspace), 0);
        return path;

        bool Run<TFilter>(TFilter filter, double leastVariance)
            where TFilter : IStepFilter, allows ref struct
        {
            var random = new SeededRandom(seed);
            double value = 0;
            for (int i = 0; i < stops.Count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                Stop stop = stops[i];
                if (i == 0 || stop.Time > stops[i - 1].Time)
                {
                    if (i > 0)
                        filter.Advance(Math.Min((stop.Time - stops[i - 1].Time) * process.Rate, 1e200));
                    double variance = filter.Variance;
                    if (!(variance >= leastVariance))
                        return false;
                    double innovation = Math.Sqrt(variance) * random.NextNormal();
                    value = filter.Mean(0) + innovation;
                    if (variance > LeastVariance)
                        filter.Observe([innovation], 0);
                }

                if (stop.Point >= 0)
                    path.AtData[stop.Point] = value;
                if (stop.Request >= 0)
                    path.AtRequests[stop.Request] = value;
            }

            return true;
        }
    }
}
