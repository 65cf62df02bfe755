namespace CtsFast.Carma;

/// <summary>A fit, or the <see cref="InvalidInputException"/> or <see cref="ComputationException"/> that prevented it.</summary>
internal readonly record struct FitAttempt(ProcessFit? Fit, Exception? Failure);

/// <summary>
/// Fits a group of series on the calling thread. At low order their first climbs share the SIMD lanes. Each result is the
/// one that the series would get alone, to the bit.
/// </summary>
internal static class GroupFitter
{
    /// <summary>Below this many points, a pass is too short for packing to repay its own cost.</summary>
    private const int LeastPackedLength = 40;

    public static void Fit(
        ReadOnlySpan<TimeSeries> group, FitOptions options, Span<FitAttempt> results, CancellationToken cancellationToken)
    {
        options = options with { Threads = 1 };
        bool packs = options is { Start: null, ClipThreshold: null, MaxMovingAverageOrder: null }
            and ({ Order: <= 3, MovingAverageOrder: null } or { Order: 1, MovingAverageOrder: 0 });
        List<Seed> seeds = [];
        var plans = new (FitPlan? Plan, Range Seeds)[group.Length];
        for (int i = 0; packs && i < group.Length; i++)
            plans[i] = Plan(group[i], options, seeds, cancellationToken);

        Climb[] climbs = seeds.Count == 0 ? [] : PackedClimbs.Run(seeds, CarSearch.PatienceInPhi);
        for (int i = 0; i < group.Length; i++)
        {
            try
            {
                results[i] = new FitAttempt(
                    plans[i].Plan is { } plan
                        ? Finish(plan, climbs[plans[i].Seeds])
                        : Fitter.Fit(group[i], options, cancellationToken),
                    null);
            }
            catch (Exception failure) when (failure is InvalidInputException or ComputationException)
            {
                results[i] = new FitAttempt(null, failure);
            }
        }
    }

    /// <summary>Adds a series' seeds to the list. There is no plan for one that is to be fitted, or refused, alone.</summary>
    private static (FitPlan? Plan, Range Seeds) Plan(
        TimeSeries series, FitOptions options, List<Seed> seeds, CancellationToken cancellationToken)
    {
        if (series.Count is < LeastPackedLength or >= Rehearsal.LeastLength || series.BandNames.Length > 1)
            return default;
        try
        {
            var plan = new FitPlan(series, options, scan: false, cancellationToken);
            if (!PackedClimbs.Suits(plan.Setup, plan.Order))
                return default;
            int first = seeds.Count;
            seeds.AddRange(plan.IsCar ? [CarSearch.Cold(plan.Setup, plan.Order)] : FirstOrderSearch.Seeds(plan.Setup));
            return (plan, first..seeds.Count);
        }
        catch (InvalidInputException)
        {
            return default;
        }
    }

    private static ProcessFit Finish(FitPlan plan, Climb[] climbs)
    {
        var optima = new Optima(plan.IsCar ? [CarSearch.Fit(climbs[0])] : Array.ConvertAll(climbs, climb => climb.Run()));
        return FitBuilder.Build(optima, [optima], []);
    }
}
