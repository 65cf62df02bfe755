namespace CtsFast.Estimation;

/// <summary>
/// Climbs from many starts in step, so that their trials fill the lanes, and keeps the distinct optima. A climb drops out when
/// it joins a better one, or when its pace cannot bring it near the leader. The best is then climbed to the top.
/// </summary>
internal sealed record MultiStart
{
    /// <summary>A climb's pace is its gain over this many trials.</summary>
    private const int Window = 4;

    /// <summary>A climb that has asked for the slow method this often waits for the end of the race.</summary>
    private const int MostFallbackRequests = 3;

    /// <summary>A climb is near its top, and rests, when an undamped step promises less than this.</summary>
    public double RoughGain { get; init; } = 3e-3;

    /// <summary>No climb drops out for its pace before this many trials.</summary>
    public int LeastTrials { get; init; } = 5;

    /// <summary>A climb stays in while this many times its pace would bring it to the leader.</summary>
    public double Patience { get; init; } = 8;

    /// <summary>A climb also stays in while it can come within this of the leader, where rivals are wanted.</summary>
    public double Margin { get; init; }

    /// <summary>Two climbs have joined when the log-likelihood between their points is below this.</summary>
    public double JoiningDistance { get; init; } = 0.1;

    /// <summary>As <see cref="LocalSearch.GradientTrials"/>, during the race, for problems with a cheap gradient.</summary>
    public int GradientTrials { get; init; } = 40;

    /// <summary>The most climbs that are finished with the problem's slow method.</summary>
    public int MostFallbackClimbs { get; init; } = 2;

    /// <summary>Rough values of some starts, whose points the problem may improve.</summary>
    public static async Job<Trial[]> Score(Scheduler scheduler, Problem problem, List<double[]> points, Trial? near = null)
    {
        var trials = new Trial[points.Count];
        for (int i = 0; i < trials.Length; i++)
            scheduler.Submit(trials[i] = problem.NewTrial().Ask(points[i], Wanted.Score, near));
        await scheduler;
        return trials;
    }

    /// <summary>The best few usable trials, the best first.</summary>
    public static List<Trial> Best(ReadOnlySpan<Trial> scored, int count)
    {
        List<Trial> best = [];
        foreach (Trial trial in scored)
        {
            int place = best.Count;
            while (place > 0 && trial.Value < best[place - 1].Value)
                place--;
            if (trial.IsUsable && place < count)
                best.Insert(place, trial);
        }

        return best.Count > count ? best.GetRange(0, count) : best;
    }

    /// <summary>Races climbs, new or under way, whose values are comparable. There must be at least one.</summary>
    public async Job<Optima> Run(Scheduler scheduler, IReadOnlyList<LocalSearch> climbs)
    {
        var field = new List<Runner>(climbs.Count);
        foreach (LocalSearch climb in climbs)
        {
            climb.GradientTrials = climb.Problem.HasCheapGradient && climbs.Count > 1 ? GradientTrials : 0;
            climb.FallbackBudget = 1;
            field.Add(new Runner(climb));
        }

        while (Submit(scheduler, field))
        {
            await scheduler;
            foreach (Runner runner in field)
                runner.Advance();
            Thin(field);
        }

        field.RemoveAll(runner => runner.Starts == 0);
        await Finish(scheduler, field);
        return new Optima(climbs.Count, [.. field.ConvertAll(runner => (runner.Climb, runner.Starts))]);
    }

    private static bool Submit(Scheduler scheduler, List<Runner> field)
    {
        foreach (Runner runner in field)
        {
            if (runner.IsRunning)
                scheduler.Submit(runner.Climb.Next());
        }

        return field.Exists(runner => runner.IsRunning);
    }

    private static Runner Leader(List<Runner> field)
    {
        Runner leader = field[0];
        foreach (Runner runner in field)
            leader = runner.Climb.Value < leader.Climb.Value ? runner : leader;
        return leader;
    }

    /// <summary>Stops the climbs that are near their top, hopeless, or on the way to another's optimum.</summary>
    private void Thin(List<Runner> field)
    {
        LocalSearch leader = Leader(field).Climb;
        foreach (Runner runner in field)
        {
            if (!runner.IsRunning)
                continue;
            LocalSearch climb = runner.Climb;
            double hope = Patience * Math.Max(runner.Pace, climb.ExpectedGain);
            runner.IsRunning = climb.Outcome is null
                && leader.Outcome?.Reason != StopReason.NoMaximum
                && climb.FallbackRequests < MostFallbackRequests
                && (climb.ExpectedGain >= RoughGain || climb.Damping > 0)
                && (climb.Iterations < LeastTrials || hope > Math.Max(climb.Value - leader.Value - Margin, Patience * RoughGain));
            if (Joined(climb, field) is { } ahead)
                (ahead.Starts, runner.Starts, runner.IsRunning) = (ahead.Starts + runner.Starts, 0, false);
        }
    }

    private Runner? Joined(LocalSearch climb, List<Runner> field)
    {
        foreach (Runner other in field)
        {
            LocalSearch ahead = other.Climb;
            if (other.Starts > 0 && ahead.Problem == climb.Problem && climb.Value - ahead.Value is > 0 and var behind
                && behind < 3 * JoiningDistance
                && ahead.Separation(climb.Point) < JoiningDistance && climb.Separation(ahead.Point) < JoiningDistance)
            {
                return other;
            }
        }

        return null;
    }

    /// <summary>Climbs the leader to its top, and the best of those that were held back for want of the slow method.</summary>
    private async Job<bool> Finish(Scheduler scheduler, List<Runner> field)
    {
        LocalSearch leader = Leader(field).Climb;
        List<Runner> held =
            field.FindAll(runner => runner.Climb != leader && runner.Climb.FallbackRequests >= MostFallbackRequests
            && runner.Climb.Value < leader.Value + Optima.RivalRange + (Patience * runner.Pace));
        held.Sort((a, b) => a.Climb.Value.CompareTo(b.Climb.Value));
        await Top(scheduler, leader);
        for (int i = 0; i < Math.Min(held.Count, MostFallbackClimbs - 1) && leader.Outcome?.Reason != StopReason.NoMaximum; i++)
            await Top(scheduler, held[i].Climb);

        // Rounding alone may have put another in the lead.
        while ((leader = Leader(field).Climb).Outcome is null)
            await Top(scheduler, leader);
        return true;
    }

    private static Job<LocalSearch> Top(Scheduler scheduler, LocalSearch climb)
    {
        if (climb.Outcome?.Reason != StopReason.NoMaximum
            && (climb.Best.Wanted != Wanted.Information || climb.FallbackRequests > 0))
            climb.Restart();
        (climb.GradientTrials, climb.FallbackBudget) = (0, LocalSearch.UsualFallbackBudget);
        return climb.Run(scheduler);
    }

    /// <summary>A climb, with what the race knows of it.</summary>
    private sealed class Runner(LocalSearch climb)
    {
        private readonly double[] _values = new double[Window];
        private int _trials;

        public LocalSearch Climb => climb;

        public bool IsRunning { get; set; } = climb.Outcome is null;

        /// <summary>The number of starts that have joined it, its own included; 0 once it has joined another.</summary>
        public int Starts { get; set; } = 1;

        public double Pace { get; private set; }

        public void Advance()
        {
            if (!IsRunning)
                return;
            climb.Advance();
            ref double earlier = ref _values[_trials % Window];
            Pace = _trials++ == 0 ? 0 : (_trials > Window ? earlier : _values[0]) - climb.Value;
            earlier = climb.Value;
        }
    }
}
