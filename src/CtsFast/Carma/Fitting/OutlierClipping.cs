namespace CtsFast.Carma;

/// <summary>Finds the points whose leave-one-out residual passes a threshold, refitting until there are no more.</summary>
internal static class OutlierClipping
{
    private const int MaxRefits = 10;

    /// <summary>
    /// An outlier makes its neighbours look wrong too, so only the worst within this many points goes at a time.
    /// </summary>
    private const int Reach = 10;

    public static (TimeSeries Kept, ClippedPoint[] Clipped) Apply(
        TimeSeries series, FitOptions options, CancellationToken cancellationToken)
    {
        if (options.ClipThreshold is not { } threshold)
            return (series, []);
        List<ClippedPoint> clipped = [];
        TimeSeries kept = series;
        for (int round = 0; round < MaxRefits; round++)
        {
            ProcessModel model = Fitter.Fit(kept, options with { Trace = null }, [], cancellationToken).Model;
            int before = clipped.Count;
            while (WithoutWorst(kept, model, threshold, clipped) is { } fewer)
            {
                cancellationToken.ThrowIfCancellationRequested();
                kept = fewer;
                if (2 * kept.Count < series.Count)
                {
                    throw FitPlan.Invalid(
                        $"Clipping at {Wording.Brief(threshold)} would drop more than half of the points.",
                        "Use a higher threshold, such as 4, or estimate noise if the errors are too small.");
                }
            }

            if (clipped.Count == before)
                break;
        }

        return (kept, [.. clipped.OrderBy(point => point.Time)]);
    }

    /// <summary>The series without its locally worst outliers, which are added to the list; null if it has none.</summary>
    private static TimeSeries? WithoutWorst(TimeSeries series, ProcessModel model, double threshold, List<ClippedPoint> clipped)
    {
        double[] residuals = model.LeaveOneOutResiduals(series);
        List<int> kept = [];
        for (int i = 0; i < residuals.Length; i++)
        {
            bool worst = Math.Abs(residuals[i]) > threshold;
            for (int j = Math.Max(0, i - Reach); worst && j <= Math.Min(residuals.Length - 1, i + Reach); j++)
                worst = Math.Abs(residuals[j]) <= Math.Abs(residuals[i]);
            if (worst)
                clipped.Add(new ClippedPoint(series.SourceIndex(i), series.Times[i], series.Values[i], residuals[i]));
            else
                kept.Add(i);
        }

        return kept.Count == series.Count ? null : series.Take([.. kept]);
    }
}
