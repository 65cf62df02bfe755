using CtsFast.Estimation;

namespace CtsFast.GreyBox;

/// <summary>Where a local search ended, checked at full accuracy.</summary>
/// <param name="Trial">The point, with its gradient and information.</param>
/// <param name="Values">All parameters there.</param>
/// <param name="Likelihood">The objective there, at full accuracy.</param>
/// <param name="Outcome">Why the search ended.</param>
internal sealed record SdeOptimum(Trial Trial, double[] Values, SdeLikelihood Likelihood, SearchOutcome Outcome)
{
    /// <summary>The search's objective must be this close to the one at full accuracy.</summary>
    private const double Agreement = 2e-3;

    private const int MostRefinements = 6;

    public SdeProblem Problem => (SdeProblem)Trial.Problem;

    public bool Converged => Outcome.Reason is StopReason.Converged or StopReason.Plateau;

    public Identifiability Identifiability => field ??= new Identifiability(Trial);

    /// <summary>
    /// Climbs from some values, and goes on with a refined problem wherever the end shows that this one was too coarse. Null if
    /// the objective has no value at the start.
    /// </summary>
    public static SdeOptimum? Find(SdeProblem problem, double[] start, Action<LocalSearch>? trace = null)
    {
        SdeObjective objective = problem.Objective;
        SdeOptions options = objective.Options;
        SdeOptimum? best = null;
        for (int iterations = 0, round = 0; round < MostRefinements; round++)
        {
            var limits = new SearchLimits(options.Tolerance, options.MaxIterations - iterations);
            var climb = new LocalSearch(problem, problem.Space.PointOf(best?.Values ?? start), limits) { Trace = trace };
            Scheduler.Run(scheduler => climb.Run(scheduler), 1, objective.Cancellation);
            SearchOutcome outcome = climb.Outcome!.Value with { Iterations = iterations += climb.Iterations };

            double[] values = problem.Space.ValuesAt(climb.Point);
            SdeLikelihood likelihood = objective.Evaluate(values, objective.FullPass);
            bool isUsable = double.IsFinite(likelihood.Objective + climb.Value);
            double gain = (best?.Likelihood.Objective ?? double.PositiveInfinity) - likelihood.Objective;
            if (isUsable && gain > -Agreement)
                best = new SdeOptimum(climb.Best, values, likelihood, outcome);

            // A search that stalled while it was still gaining goes on as it is, with a fresh trust region.
            if (!(Math.Abs(likelihood.Objective - climb.Value) < Agreement) && problem.Tightened() is { } tighter)
                problem = tighter;
            else if (!isUsable || outcome.Reason == StopReason.IterationLimit)
                break;
            else if (problem.Rescaled(climb.Best) is { } finer)
                problem = finer;
            else if (outcome.Reason == StopReason.Converged || gain < 1000 * options.Tolerance)
                break;
        }

        return best;
    }

    /// <summary>d(value)/d(coordinate) of a parameter.</summary>
    public double Jacobian(int i) => Problem.Space[i].SlopeAt(Values[i]);

    /// <summary>Whether the penalty, more than the data, holds an estimate where it is.</summary>
    public bool IsHeldByPenalty(int i)
    {
        SdeParameter parameter = Problem.Objective.Model.Parameters[i] with { Value = Values[i] };
        double distance = Math.Min(parameter.Value - parameter.Lower, parameter.Upper - parameter.Value);
        double bend = 2 * Math.Abs(Problem.Objective.PenaltySlope(parameter) / parameter.Value) / distance;
        return bend * Jacobian(i) * Jacobian(i) > 0.1 * Trial.Information[i * (Values.Length + 1)];
    }
}
