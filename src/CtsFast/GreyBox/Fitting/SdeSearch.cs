using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>
/// The starts of a fit. One far from the optimum tends to end where some parameter has run to a bound or has lost its effect,
/// or where the filter does not track the data. Such an end is not believed until other starts have failed to better it.
/// </summary>
internal sealed class SdeSearch(SdeProblem problem)
{
    /// <summary>Another start must gain this much to count as a different optimum.</summary>
    private const double LeastGain = 1e-3;

    private const int MostRounds = 5;

    /// <summary>Once so many other starts have ended at the best optimum, a misfit is the model's own.</summary>
    private const int EnoughAgreeing = 3;

    private static readonly MultiStart Race =
        new() { RoughGain = 1e-3, LeastTrials = 10, Patience = 100, JoiningDistance = 0.02 };

    private readonly double[] _start = problem.Objective.Model.Values();

    /// <summary>Other starts are followed to the end only when a short, coarse search from them does better.</summary>
    private readonly SdeProblem _rough = new(problem.Objective.With(problem.Objective.Options with
    {
        Tolerance = 1e-3,
        MaxIterations = Math.Min(problem.Objective.Options.MaxIterations, 60),
        IntegrationTolerance = Math.Max(problem.Objective.Options.IntegrationTolerance, 1e-6),
    }));

    private int _trials, _freshStarts, _agreeing;
    private double _lowest = double.PositiveInfinity;

    /// <summary>Whether the given start had no likelihood, so that the search began elsewhere.</summary>
    public bool LeftStart { get; private set; }

    /// <summary>Any misfit at the end of the search.</summary>
    public Misfit? Misfit { get; private set; }

    private ParameterSpace Space => problem.Space;

    private SdeObjective Objective => problem.Objective;

    public SdeOptimum Run()
    {
        SdeOptimum? best = SdeOptimum.Find(problem, _start, Report);
        if (best is null && BestRandomStart(seed: 1) is { } substitute)
            (best, LeftStart) = (SdeOptimum.Find(problem, substitute, Report), true);
        if (best is null)
        {
            Objective.At(_start);
            throw new ComputationException("The likelihood has no finite slope at the starting values. Start elsewhere.");
        }

        // A caller who lowers the iteration limit wants the search to end there.
        bool endsAtLimit = Objective.Options.MaxIterations < new SdeOptions().MaxIterations;
        for (int round = 0; ; round++)
        {
            Misfit = Misfit.Find(best);
            if (round == MostRounds || (endsAtLimit && best.Outcome.Reason == StopReason.IterationLimit)
                || Improve(best) is not { } better)
            {
                return best;
            }

            best = better;
        }
    }

    /// <summary>Races other starts against an optimum, one at a time, since the first to beat it spares the rest.</summary>
    private SdeOptimum? Improve(SdeOptimum best)
    {
        var limits = new SearchLimits(_rough.Objective.Options.Tolerance, _rough.Objective.Options.MaxIterations);
        double toBeat = best.Likelihood.Objective - LeastGain;
        var incumbent = new LocalSearch(_rough, Space.PointOf(best.Values), limits with { MaxIterations = 0 });
        _agreeing = 0;
        foreach (double[] start in OtherStarts(best))
        {
            var other = new LocalSearch(_rough, Space.PointOf(start), limits) { Trace = Report };
            Optima optima = Scheduler.Run(scheduler => Race.Run(scheduler, [incumbent, other]), 1, Objective.Cancellation);
            _agreeing += optima.Agreeing - 1;
            if (optima.Best == other && other.Value < toBeat
                && SdeOptimum.Find(problem, Space.ValuesAt(other.Point), Report) is { } found
                && found.Likelihood.Objective < toBeat)
            {
                return found;
            }
        }

        return null;
    }

    private void Report(LocalSearch climb)
    {
        _lowest = Math.Min(_lowest, climb.Value);
        if (climb.Iterations > 0)
            Objective.Options.Trace?.Invoke(new SdeProgress(++_trials, _lowest));
    }

    private IEnumerable<double[]> OtherStarts(SdeOptimum best)
    {
        var doubtful = new List<int>();
        for (int i = 0; i < Space.Count; i++)
        {
            if (!Space[i].IsFixed && (!best.Identifiability.IsWellIdentified(i) || best.IsHeldByPenalty(i)))
                doubtful.Add(i);
        }

        if (doubtful.Count == 0 && best.Converged && Misfit is null)
            return [];

        // The doubtful ones go back to their starts, and then to the middle of their ranges, while the rest keep what they found.
        var repairs = new List<double[]>();
        foreach (double[] source in (double[][])(doubtful.Count > 0 ? [_start, Centre()] : best.Converged ? [] : [_start]))
        {
            repairs.Add([.. best.Values]);
            foreach (int i in doubtful)
                repairs[^1][i] = source[i];
        }

        // Repairs of a misfit tend to gain a little each time, and would use up the rounds.
        return Misfit is null ? repairs.Concat(FreshStarts(3)) : FreshStarts(6).Concat(repairs);
    }

    /// <summary>Starts that owe nothing to the best end so far. Each is given once, in whichever round reaches it.</summary>
    private IEnumerable<double[]> FreshStarts(int count)
    {
        while (_freshStarts < count && _agreeing < EnoughAgreeing)
        {
            if (_freshStarts++ switch { 0 => RobustStart(), 1 => Centre(), var k => BestRandomStart(seed: k - 1) } is { } fresh)
                yield return fresh;
        }
    }

    /// <summary>Under a loss that is nearly linear, gross misfit at the start does not swamp all else.</summary>
    private double[]? RobustStart()
    {
        SdeOptions robust = _rough.Objective.Options with { HuberThreshold = 0.5, Tolerance = 1e-2, BoundsPenalty = 0 };
        return SdeOptimum.Find(new SdeProblem(Objective.With(robust)), _start)?.Values;
    }

    private double[] Centre()
    {
        double[] middle = Space.PointOf(_start);
        for (int i = 0; i < middle.Length; i++)
        {
            if (double.IsFinite(Space.Upper[i] - Space.Lower[i]))
                middle[i] = 0.5 * (Space.Lower[i] + Space.Upper[i]);
        }

        return Space.ValuesAt(middle);
    }

    /// <summary>The best of some points scattered ever more widely around the start; null if none has a likelihood.</summary>
    private double[]? BestRandomStart(int seed)
    {
        var random = new SeededRandom(seed);
        var points = new List<double[]>();
        int count = Space.FreeCount == 0 ? 0 : 40 + (10 * Space.FreeCount);
        for (int k = 1; k <= count; k++)
        {
            double[] point = Space.PointOf(_start);
            for (int i = 0; i < point.Length; i++)
            {
                double from = Math.Max(Space.Lower[i], point[i] - (5.0 * k / count));
                double to = Math.Min(Space.Upper[i], point[i] + (5.0 * k / count));
                point[i] = Space[i].IsFixed ? from : from + ((to - from) * random.NextUniform());
            }

            points.Add(point);
        }

        Trial[] scored =
            Scheduler.Run(scheduler => MultiStart.Score(scheduler, problem, points), Objective.Threads, Objective.Cancellation);
        return MultiStart.Best(scored, 1) is [var best] ? Space.ValuesAt(best.Point) : null;
    }
}
