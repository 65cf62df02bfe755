using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>Some lags, and the climb of all other parameters there. Its value includes the lags' priors.</summary>
internal sealed record LagPoint(double[] Lags, LocalSearch Climb, double PriorCost)
{
    public double Value => Climb.Value + PriorCost;

    public ProcessTrial Trial => ProcessTrial.Of(Climb);

    public static LagPoint Better(LagPoint first, LagPoint second) => second.Value < first.Value ? second : first;
}

/// <summary>
/// The likelihood as a function of the lags. At given lags it is that of a series with shifted times. It has a kink wherever a
/// point of one band passes a point of another, so lags move by comparing values, and all else by the usual climbs.
/// </summary>
internal sealed class LagSurface(FitSetup setup, LagRanges ranges, Scheduler scheduler)
{
    /// <summary>The log-likelihood to within which peaks are compared and the profile is drawn.</summary>
    public const double Rough = 0.005;

    private const int MostTrials = 30, MostRounds = 12, MostZooms = 40;

    /// <summary>A line search tries this many lags on each side, and then narrows by the same factor.</summary>
    private const int Side = 3;

    private readonly FitSetup _quiet = setup.With(setup.Options with { Trace = null });

    public LagRanges Ranges => ranges;

    public FitOptions Options => setup.Options;

    /// <summary>A setup at some lags; null if they put two exact values at one time.</summary>
    public static FitSetup? Shifted(FitSetup setup, LagRanges ranges, double[] lags)
    {
        TimeSeries shifted = ranges.Series.Shifted(lags);
        return setup.Options.EstimateNoise || shifted.SmallestError > 0 || Series.RepeatedTimes.FindExactPair(shifted) is null
            ? setup.Shifted(shifted, lags, ranges.Free.Length)
            : null;
    }

    public static double[] With(double[] lags, int band, double lag)
    {
        double[] changed = [.. lags];
        changed[band] = lag;
        return changed;
    }

    public LagPoint PointOf(double[] lags, LocalSearch climb) => new(lags, climb, ranges.PriorCost(lags));

    /// <summary>The lags with some of them moved together, each within its range.</summary>
    public double[] Moved(double[] lags, int[] bands, double by)
    {
        double[] moved = [.. lags];
        foreach (int band in bands)
            moved[band] = ranges.Clamp(band, lags[band] + by);
        return moved;
    }

    /// <summary>The values at many lags, with the other parameters held as they are at a point.</summary>
    public async Job<double[]> Values(LagPoint from, double[][] lags)
    {
        var problem = new HeldProblem(from.Trial, ranges);
        LagTrial[] trials = Array.ConvertAll(lags, each => new LagTrial(problem, each));
        foreach (LagTrial trial in trials)
        {
            trial.AllowsFallback = from.Trial.NeededFallback;
            scheduler.Submit(trial);
        }

        await scheduler;
        return Array.ConvertAll(trials, trial => trial.Value + ranges.PriorCost(trial.Lags));
    }

    /// <summary>The rough optimum of the other parameters at some lags; null if there is none.</summary>
    public async Job<LagPoint?> Climb(LagPoint from, double[] lags)
    {
        if (Shifted(_quiet, ranges, lags) is not { } shifted)
            return null;
        LocalSearch climb = shifted.ProblemOf(from.Trial.Problem.Coordinates).Climb(from.Climb.Point, from.Trial, 0);
        climb.FallbackBudget = from.Trial.NeededFallback ? climb.FallbackBudget : 1;
        await climb.Run(
            scheduler, static it => it is { ExpectedGain: < 0.4 * Rough, Damping: 0 } or { Iterations: >= MostTrials });
        return climb.Best.IsUsable ? PointOf(lags, climb) : null;
    }

    /// <summary>The same at many lags, side by side.</summary>
    public async Job<List<LagPoint>> Climbs(LagPoint from, IEnumerable<double[]> lags)
    {
        List<LagPoint> points = [];
        foreach (Job<LagPoint?> job in lags.Select(each => Climb(from, each)).ToList())
        {
            if (await job is { } point)
                points.Add(point);
        }

        return points;
    }

    /// <summary>Climbs to a peak, by turns in the lags of some bands and in the other parameters.</summary>
    /// <param name="point">The start.</param>
    /// <param name="bands">The bands whose lags move: one at a time, and then together, as if the reference band moved.</param>
    /// <param name="radius">How far to look at first, if that is more than half a gap.</param>
    /// <param name="tolerance">The gain in log-likelihood below which to stop.</param>
    public async Job<LagPoint> Refine(LagPoint point, int[] bands, double radius = 0, double tolerance = Rough)
    {
        List<int[]> directions = [.. bands.Select(band => new[] { band })];
        if (bands.Length > 1)
            directions.Add(bands);
        for (int round = 0; round < MostRounds && bands.Length > 0; round++, radius = 0)
        {
            (double[] Lags, double Value) top = (point.Lags, point.Value);
            foreach (int[] direction in directions)
                top = await Zoom(point, top, direction, Math.Max(radius, 0.5 * ranges.Gaps[direction[0]]), tolerance);
            if (top.Lags == point.Lags || await Climb(point, top.Lags) is not { } next)
                break;

            // Where one lag moves, another turn pays only if the other parameters have moved.
            double gain = (bands.Length == 1 ? top.Value : point.Value) - next.Value;
            point = LagPoint.Better(point, next);
            if (gain < tolerance)
                break;
        }

        return point;
    }

    /// <summary>The same from many points, side by side.</summary>
    public async Job<List<LagPoint>> RefineAll(IEnumerable<LagPoint> starts, int[] bands, double radius, double tolerance = Rough)
    {
        List<LagPoint> points = [];
        foreach (Job<LagPoint> job in starts.Select(point => Refine(point, bands, radius, tolerance)).ToList())
            points.Add(await job);
        return points;
    }

    /// <summary>A peak to the caller's tolerance, in a setup of its own.</summary>
    public async Job<LagPoint> Polish(LagPoint point)
    {
        point = await Finish(await Climb(point, point.Lags) ?? point);
        return await Finish(await Refine(point, ranges.Free, 0, Math.Max(Options.Tolerance, 1e-7)));
    }

    private async Job<LagPoint> Finish(LagPoint point)
    {
        point.Climb.FallbackBudget = LocalSearch.UsualFallbackBudget;
        return point with { Climb = await new CarSearch(point.Trial.Setup, scheduler).Finish(point.Climb) };
    }

    /// <summary>The best lags along one direction, on ever finer grids around the best so far.</summary>
    private async Job<(double[] Lags, double Value)> Zoom(
        LagPoint from, (double[] Lags, double Value) top, int[] bands, double radius, double tolerance)
    {
        for (int zoom = 0; zoom < MostZooms && radius > 1e-6 * ranges.Gaps[bands[0]]; zoom++)
        {
            var lags = new double[2 * Side][];
            for (int i = 0; i < lags.Length; i++)
                lags[i] = Moved(top.Lags, bands, radius * ((i / 2) + 1) * (i % 2 == 0 ? 1 : -1) / Side);
            double[] values = await Values(from, lags);
            int best = Array.IndexOf(values, values.Min());
            bool gains = values[best] < top.Value - (0.01 * tolerance);
            if (!gains && Math.Max(values[0], values[1]) - top.Value < 4 * tolerance)
                break;
            top = gains ? (lags[best], values[best]) : top;
            radius *= gains && best / 2 == Side - 1 ? 1.5 : 1.0 / Side;
        }

        return top;
    }

    private sealed class LagTrial(Problem problem, double[] lags) : Trial(problem)
    {
        public double[] Lags => lags;
    }

    /// <summary>Shifts the series inside the pass, so that threads share that work and no shifted copy outlives it.</summary>
    private sealed class HeldProblem(ProcessTrial held, LagRanges ranges) : Problem(new ParameterSpace())
    {
        public override double Cost => 3 * held.Problem.Cost;

        public override void Evaluate(ReadOnlySpan<Trial> trials)
        {
            if (Shifted(held.Setup, ranges, ((LagTrial)trials[0]).Lags)?.ProblemOf(held.Problem.Coordinates) is not { } problem)
                return;
            Trial inner = problem.NewTrial().Ask(held.Point, Wanted.Value, held);
            inner.AllowsFallback = trials[0].AllowsFallback;
            problem.Prepare(inner);
            problem.Evaluate([inner]);
            problem.Space.AddPriors(inner);
            trials[0].Value = inner.Value;
        }
    }
}
