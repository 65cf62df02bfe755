using System.Collections.Immutable;

namespace CtsFast.Carma;

/// <summary>
/// Predictions from the points observed so far, where bands have lags. A leading band has then already seen what a trailing one
/// is yet to show, and the reverse would be a look ahead. So each set of points seen takes a smoothing pass of its own.
/// </summary>
internal static class LaggedForecasts
{
    /// <summary>After this many of the slowest time scale, a point has no effect in double precision.</summary>
    private const double Memory = 40;

    /// <summary>The most points that all the passes may take together, which is some minutes of work.</summary>
    private const double MostSteps = 1e9;

    /// <summary>Replaces the answers of a smoothing pass by those from the points observed up to each time.</summary>
    public static void Filter(
        ProcessModel model, TimeSeries series, ImmutableArray<double> times, double lag, RootGroup[] groups,
        SmoothingPass answers, CancellationToken cancellation)
    {
        int[] seen = [.. times.Select(time => CountUpTo(series, time))];
        Predict(model, series, seen, [.. times.Select(time => time - lag)], groups, answers, "filtered", cancellation);
    }

    /// <summary>Replaces the prediction errors of the points from some first one on, and their variances.</summary>
    public static void Backtest(
        ProcessModel model, TimeSeries series, int first, bool oneStep, (double Error, double Variance)[] innovations,
        CancellationToken cancellation)
    {
        double[] lags = LaggedSeries.LagsOf(model, series);
        int[] points = [.. Enumerable.Range(first, series.Count - first)];
        double[] requests = Array.ConvertAll(points, point => series.Times[point] - lags[series.BandIndices[point]]);
        var answers = new SmoothingPass(model, series, requests, []);
        int[] seen = oneStep ? points : Array.ConvertAll(points, _ => first);
        Predict(model, series, seen, requests, [], answers, "one-step", cancellation);
        Observations observations = answers.Observations;
        for (int i = 0, point = first; i < points.Length; i++, point++)
        {
            innovations[point] = (
                observations.Value(point) - answers.Means[0][i],
                Math.Max(answers.Variances[0][i], 0) + observations.NoiseVariance(point));
        }
    }

    /// <summary>Answers each request, a time on the clock of the process, from its own number of first points.</summary>
    private static void Predict(
        ProcessModel model, TimeSeries series, int[] seen, double[] requests, RootGroup[] groups, SmoothingPass answers,
        string option, CancellationToken cancellation)
    {
        double reach = (Memory / -model.Roots[0].Real) + model.Bands.Max(band => band.Lag) - model.Bands.Min(band => band.Lag);
        int StartOf(int end) => end == 0 ? 0 : Math.Min(end - 1, CountUpTo(series, series.Times[end - 1] - reach));
        IGrouping<int, int>[] sets = [.. Enumerable.Range(0, seen.Length).GroupBy(i => seen[i])];
        if (sets.Sum(set => (double)set.Key - StartOf(set.Key)) > MostSteps)
        {
            throw InvalidInputException.About(
                option,
                $"With lags, each prediction from the points so far takes a pass of its own, and {sets.Length} are too many.",
                "Ask for fewer.");
        }

        foreach (IGrouping<int, int> set in sets)
        {
            // With no point seen, one that lies beyond the memory of the process gives its stationary distribution.
            int[] members = [.. set];
            int start = StartOf(set.Key);
            TimeSeries part = series.Take([.. Enumerable.Range(start, Math.Max(1, set.Key - start))]);
            double[] times = Array.ConvertAll(members, i => set.Key > 0 ? requests[i] : part.Times[0] - (2 * reach) - MostLag());
            SmoothingPass pass = new SmoothingPass(model, part, times, groups) { Cancellation = cancellation }.Run();
            for (int target = 0; target <= groups.Length; target++)
            {
                for (int k = 0; k < members.Length; k++)
                {
                    answers.Means[target][members[k]] = pass.Means[target][k];
                    answers.Variances[target][members[k]] = pass.Variances[target][k];
                }
            }
        }

        double MostLag() => model.Bands.Max(band => band.Lag);
    }

    private static int CountUpTo(TimeSeries series, double time)
    {
        int found = series.Times.BinarySearch(time), count = found < 0 ? ~found : found;
        while (count < series.Count && series.Times[count] <= time)
            count++;
        return count;
    }
}
