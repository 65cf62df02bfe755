using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>Finds the points whose leave-one-out residual passes a threshold, refitting until there are no more.</summary>
internal static class OutlierClipping
{
    private const int MaxRefits = 10;

    /// <summary>
    /// An outlier makes its neighbours look wrong too, so only the worst within this many points goes at a time.
    /// </summary>
    private const int Reach = 10;

    /// <summary>Searches the points that are kept: all of them, unless the options set a threshold.</summary>
    public static async Job<(FitPlan Plan, List<Optima> Candidates, ClippedPoint[] Clipped)> Search(
        TimeSeries series, FitOptions options, bool scan, Scheduler scheduler)
    {
        List<ClippedPoint> clipped = [];
        TimeSeries kept = series;
        for (int round = 0; options.ClipThreshold is { } threshold && round < MaxRefits; round++)
        {
            int before = clipped.Count;
            var plan = new FitPlan(kept, options with { Trace = null }, scan: false, scheduler.Cancellation);
            List<Optima> candidates = await Fitter.Search(plan, scheduler);
            ProcessModel model = FittedModel.Of(Uncertainty.Usable(plan.Choose(candidates).Best));
            while (WithoutWorst(kept, model, threshold, clipped, scheduler.Cancellation) is { } fewer)
            {
                kept = fewer;
                if (2 * kept.Count < series.Count)
                {
                    throw FitPlan.Invalid(
                        $"Clipping at {Wording.Brief(threshold)} would drop more than half of the points.",
                        "Use a higher threshold, such as 4, or estimate noise if the errors are too small.",
                        "clip");
                }
            }

            // The last round's search is the fit, unless that is to be traced, or is a scan that this one was not.
            if (clipped.Count == before && options.Trace is null && (!scan || options is { Order: null, Start: null }))
                return (plan, candidates, InOrder(clipped));
            if (clipped.Count == before)
                break;
        }

        var final = new FitPlan(kept, options, scan, scheduler.Cancellation);
        return (final, await Fitter.Search(final, scheduler), clipped.Count == 0 ? [] : InOrder(clipped));
    }

    private static ClippedPoint[] InOrder(List<ClippedPoint> clipped) => [.. clipped.OrderBy(point => point.Time)];

    /// <summary>The series without its locally worst outliers, which are added to the list; null if it has none.</summary>
    private static TimeSeries? WithoutWorst(
        TimeSeries series, ProcessModel model, double threshold, List<ClippedPoint> clipped, CancellationToken cancellationToken)
    {
        double[] residuals = model.LeaveOneOutResiduals(series, cancellationToken);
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
