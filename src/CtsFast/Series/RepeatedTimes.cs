namespace CtsFast.Series;

/// <summary>Points that share a time.</summary>
internal static class RepeatedTimes
{
    /// <summary>Refuses two points at one time that both lack an error: without noise, a model cannot explain both.</summary>
    /// <param name="series">The points.</param>
    /// <param name="noisyBands">For each band, whether it has noise of its own; empty if none has.</param>
    public static void RequireNoExactPair(TimeSeries series, ReadOnlySpan<bool> noisyBands = default)
    {
        if (FindExactPair(series, noisyBands) is not var (first, second))
            return;
        string once = series.ObservedTime(first) == series.ObservedTime(second) ? "" : " once the lags are taken off";
        throw new InvalidInputException(
            InputProblem.RepeatedTimes,
            $"The time {Wording.Exact(series.Times[second])} is repeated{once}, and without errors or noise the model allows "
            + "only one value at a time.",
            "Estimate observation noise, give each point an error, or merge the repeated times.",
            series.SourceIndex(first),
            series.SourceIndex(second));
    }

    /// <summary>The first two such points; null if there are none.</summary>
    public static (int First, int Second)? FindExactPair(TimeSeries series, ReadOnlySpan<bool> noisyBands = default)
    {
        if (series.RepeatedTimeCount == 0)
            return null;
        int lastExact = -1;
        for (int i = 0; i < series.Count; i++)
        {
            if (series.ErrorVariance(i) > 0 || (!noisyBands.IsEmpty && noisyBands[series.BandOf(i)]))
                continue;
            if (lastExact >= 0 && series.Times[lastExact] == series.Times[i])
                return (lastExact, i);
            lastExact = i;
        }

        return null;
    }

    public static TimeSeries Merge(TimeSeries series)
    {
        List<int> positions = [];
        List<double> values = [];
        List<double> errors = [];
        List<double>[] regressors = [.. series.Regressors.Select(_ => new List<double>())];
        foreach (var group in Enumerable.Range(0, series.Count).GroupBy(i => (series.Times[i], series.BandOf(i))))
        {
            // Weights are relative to the smallest error. A point with no error outweighs all that have one.
            double least = group.Min(series.ErrorVariance);
            double Weight(int i) => series.ErrorVariance(i) == least ? 1 : least / series.ErrorVariance(i);
            double total = group.Sum(Weight);
            positions.Add(group.First());
            values.Add(group.Sum(i => Weight(i) * series.Values[i]) / total);
            errors.Add(Math.Sqrt(least / total));
            foreach (var (k, regressor) in series.Regressors.Index())
                regressors[k].Add(group.Sum(i => Weight(i) * regressor.Values[i]) / total);
        }

        return series.Take([.. positions], [.. values], series.Errors.IsEmpty ? [] : [.. errors])
            .WithSortedRegressors(series.Regressors.Select((regressor, k) => new Regressor(regressor.Name, [.. regressors[k]])));
    }
}
