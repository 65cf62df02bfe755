using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>
/// The search where the caller has fixed, bounded or given a prior to some parameters. Those are named in factor coordinates,
/// so CAR models take them too. It starts from the optima without the rules, with each factor in turn under each name, and
/// from a design.
/// </summary>
internal static class RuledSearch
{
    public static async Job<Optima> Run(FitSetup setup, Optima free, Scheduler scheduler)
    {
        ProcessTrial best = Uncertainty.Usable(free.Best);
        var coordinates = new FactorCoordinates(best.Order, best.MaOrder);
        var starts = new FactorStarts(setup.ProblemOf(coordinates), scheduler);
        int effort = setup.Options.Effort, pairs = best.Order / 2;
        bool isLocal = setup.Options.Search == SearchMode.Local;
        for (int i = 0; i < Math.Min(free.Distinct.Count, 3 + effort); i++)
        {
            ProcessTrial optimum = ProcessTrial.Of(free.Distinct[i]);
            double[] point = coordinates.PointOf(optimum.Model, setup.ExtrasOf(optimum));
            for (int turn = 0; turn < (isLocal ? 1 : Math.Max(1, pairs)); turn++)
                starts.Add([.. point[(2 * turn)..(2 * pairs)], .. point[..(2 * turn)], .. point[(2 * pairs)..]]);
        }

        double[] extras = setup.ExtrasOf(best);
        if (!isLocal)
            starts.AddDesign(extras, 3 * coordinates.Dimension * effort);
        if (!isLocal && best.Order == 2)
            starts.AddResonance(
                new FactoredModel(0, 0), extras, [.. SpectralPeaks.OfValues(setup, 20).Frequencies], 5 * effort, false);
        var race = new MultiStart { Margin = Optima.RivalRange, Patience = 20 };
        return await race.Run(scheduler, await starts.Climbs(best, []));
    }
}
