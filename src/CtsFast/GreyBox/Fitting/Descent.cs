using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>Where a search ended.</summary>
/// <param name="Values">All parameters.</param>
/// <param name="Likelihood">The objective there, at full accuracy.</param>
/// <param name="Outcome">Why it ended.</param>
/// <param name="Accuracy">The integration tolerance that was enough for the search.</param>
/// <param name="Slopes">The derivatives there.</param>
/// <param name="Coordinates">The variables that those are by.</param>
internal sealed record Minimum(
    double[] Values, SdeLikelihood Likelihood, SearchOutcome Outcome, double Accuracy, Slopes Slopes, Coordinates Coordinates)
{
    public bool Converged => Outcome.Reason is StopReason.Converged or StopReason.Plateau;
}

/// <summary>A local search from one start.</summary>
internal static class Descent
{
    /// <summary>The search integrates this much more loosely than the result is reported, as long as the two agree.</summary>
    private const double Looseness = 300;

    private const double Agreement = 2e-3;
    private const int MostRounds = 6;

    /// <summary>
    /// Minimises over the parameters at <paramref name="free"/>. Null if the objective has no value at the start.
    /// </summary>
    public static Minimum? Run(SdeObjective objective, double[] start, int[] free, Action<double>? afterTrial = null)
    {
        SdeOptions options = objective.Options;
        var coordinates = new Coordinates(objective, start, free);
        var full = new Pass(new Stepping(options.IntegrationTolerance));
        double accuracy = objective.Model.Compiled.IsSmooth
            ? Math.Max(options.IntegrationTolerance, Math.Min(1e-5, Looseness * options.IntegrationTolerance))
            : 0.1 * options.IntegrationTolerance;
        Minimum? best = null;
        for (int iterations = 0, round = 0; round < MostRounds; round++)
        {
            var problem = new SdeProblem(objective, coordinates, accuracy);
            double[] point = coordinates.PointOf(best?.Values ?? start);
            var search = new ScoringSearch(problem, point, options.Tolerance, options.MaxIterations - iterations);
            while (search.Outcome is null)
            {
                search.Step();
                afterTrial?.Invoke(search.Value);
            }

            iterations += search.Iterations;
            double[] values = coordinates.ValuesAt(search.Point);
            SdeLikelihood likelihood = objective.Evaluate(values, full, [], []);
            bool isUsable = double.IsFinite(likelihood.Objective + search.Value);
            double gain = (best?.Likelihood.Objective ?? double.PositiveInfinity) - likelihood.Objective;
            if (isUsable && gain > -Agreement)
                best = new Minimum(
                    values,
                    likelihood,
                    search.Outcome.Value with { Iterations = iterations },
                    accuracy,
                    problem.BestSlopes,
                    coordinates);

            // Go on more accurately, or in finer variables, or at least with a fresh trust region.
            StopReason reason = search.Outcome.Value.Reason;
            if (!(Math.Abs(likelihood.Objective - search.Value) < Agreement) && accuracy > options.IntegrationTolerance
                && !objective.IsExact)
                accuracy = Math.Max(options.IntegrationTolerance, accuracy / 30);
            else if (isUsable && reason != StopReason.IterationLimit
                && coordinates.Refined(objective, values, problem.BestSlopes) is { } finer)
                coordinates = finer;
            else if (!isUsable || reason is StopReason.Converged or StopReason.IterationLimit || gain < 1000 * options.Tolerance)
                break;
        }

        return best;
    }
}
