using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>Finds the points whose leave-one-out residual passes a threshold, refitting until there are no more.</summary>
internal static class OutlierClipping
{
    private const int MaxRefits = 20;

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
            if (await DominantSpikes.Find(plan.Setup, threshold, scheduler) is [_, ..] spikes)
            {
                Drop(spikes);
                continue;
            }

            List<Optima> candidates = await Fitter.Search(plan, scheduler);
            ProcessTrial top = Uncertainty.Usable(plan.Choose(candidates).Best);
            var search = new OutlierSearch(FittedModel.Of(top), top.Problem.ParameterCount, threshold, scheduler.Cancellation)
            {
                TrustsScale = true,
            };
            while (search.Run(kept) is ([_, ..] found, bool isSpoilt))
            {
                Drop(found);
                if (isSpoilt)
                    break;
            }

            // The last round's search is the fit, unless that is to be traced, or is a scan that this one was not.
            if (clipped.Count == before && options.Trace is null && (!scan || options is { Order: null, Start: null }))
                return (plan, candidates, InOrder(clipped));
            if (clipped.Count == before)
                break;
        }

        var final = new FitPlan(kept, options, scan, scheduler.Cancellation);
        return (final, await Fitter.Search(final, scheduler), clipped.Count == 0 ? [] : InOrder(clipped));

        void Drop(List<Outlier> outliers)
        {
            clipped.AddRange(outliers.Select(outlier => OutlierSearch.Describe(kept, outlier)));
            kept = OutlierSearch.Without(kept, outliers);
            if (2 * kept.Count < series.Count)
            {
                throw FitPlan.Invalid(
                    $"Clipping at {Wording.Brief(options.ClipThreshold!.Value)} would drop more than half of the points.",
                    "Use a higher threshold, such as 4, or estimate noise if the errors are too small.",
                    "clip");
            }
        }
    }

    private static ClippedPoint[] InOrder(List<ClippedPoint> clipped) => [.. clipped.OrderBy(point => point.Time)];
}
