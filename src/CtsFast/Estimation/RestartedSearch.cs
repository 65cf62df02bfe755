namespace CtsFast.Estimation;

/// <summary>
/// A last climb, with central differences, for an optimum on a curved ridge. There the trust region and the secant term go stale,
/// so it starts afresh at intervals, and after any stop short of convergence for as long as that gains.
/// </summary>
internal static class RestartedSearch
{
    private const int TrialsBetweenRestarts = 30;

    private const double LeastGain = 1e-4;

    public static async Job<LocalSearch> Run(Scheduler scheduler, Problem problem, double[] start, SearchLimits limits)
    {
        var climb = new LocalSearch(problem, start, limits);
        while (true)
        {
            climb.Restart(precise: true);
            await climb.Run(scheduler, until: _ => true);
            var (before, end) = (climb.Value, climb.Iterations + TrialsBetweenRestarts);
            await climb.Run(scheduler, search => search.Iterations >= end);
            if (climb.Outcome is { Reason: var reason }
                && !(reason is StopReason.Plateau or StopReason.Stalled && before - climb.Value > LeastGain))
            {
                return climb;
            }
        }
    }
}
