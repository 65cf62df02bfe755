using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>
/// Times that recur by the day or the year give a cycle aliases of almost its own height, and a climb stays at the one where it
/// began. Which is highest shows only once the rest of the model fits, so the best fit's cycles are tried at the others.
/// </summary>
internal static class AliasSearch
{
    private const int MostRounds = 3;

    /// <summary>The optima, with those that moving a cycle of the best leads to.</summary>
    /// <param name="optima">Those found so far.</param>
    /// <param name="peaks">The significant peaks of the series, and of what smaller models leave.</param>
    /// <param name="race">The rules for the climbs.</param>
    /// <param name="scheduler">Evaluates the trials.</param>
    public static async Job<Optima> Run(Optima optima, double[] peaks, MultiStart race, Scheduler scheduler)
    {
        for (int round = 0; round < MostRounds && peaks.Length > 1; round++)
        {
            ProcessTrial best = ProcessTrial.Of(optima.Best);
            if (!best.IsUsable || optima.Best.Outcome?.Reason == StopReason.NoMaximum
                || !Array.Exists(best.Model.Poles(), FactorStarts.IsCycle))
            {
                break;
            }

            ProcessProblem problem = best.Problem.Coordinates is FactorCoordinates
                ? best.Problem
                : best.Setup.ProblemOf(new FactorCoordinates(best.Order, null));
            var starts = new FactorStarts(problem, scheduler);
            starts.AddRetuned(best, peaks, 6 * best.Setup.Options.Effort);
            optima = optima.And(await race.Run(scheduler, await starts.Climbs(best, [optima.Best])));
            if (optima.Best.Value > best.Value - 0.5)
                break;
        }

        return optima;
    }
}
