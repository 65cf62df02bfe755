using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>
/// The global search for CARMA models. It works up through the orders, since the best starts for one are the optima of
/// those below. Orders that do not wait for one another are searched at once.
/// </summary>
internal sealed class CarmaSearch(FitSetup setup, Scheduler scheduler)
{
    /// <summary>Hills of the first order's grid that are lower than this below the highest are left alone.</summary>
    private const double HillRange = 5;

    private static readonly MultiStart BriskRace =
        new() { RoughGain = 0.015, JoiningDistance = 0.4, Patience = 5, LeastTrials = 4 };

    private readonly Dictionary<int, Job<Optima>> _found = [];
    private readonly CarmaSearch? _rough = Subsample.Of(setup) is { } part ? new CarmaSearch(part, scheduler) : null;
    private readonly CarmaSearch? _plain = setup.WithoutNoise() is { } plain ? new CarmaSearch(plain, scheduler) : null;
    private readonly Dictionary<ProcessTrial, SpectralPeaks> _peaks = [];
    private SpectralPeaks? _wholePeaks;

    /// <summary>The orders whose climbs go on while they can become rivals, and not only while they can win.</summary>
    public int RivalsFrom { get; init; }

    public int RivalsTo { get; init; }

    /// <summary>The fewer the points, the more optima there are by chance, and the less each climb costs.</summary>
    private int Effort => Math.Max(setup.Options.Effort, setup.Series.Count switch { < 16 => 20, < 32 => 4, _ => 1 });

    private MultiStart Race => new() { MostFallbackClimbs = 2 * Effort, Patience = 8 * Math.Sqrt(Effort) };

    /// <summary>The optima of one order. Those of all orders below it are found on the way, and kept.</summary>
    public Job<Optima> Fit(int order, int maOrder)
    {
        if (!_found.TryGetValue((order * CarModel.MaxOrder) + maOrder, out Job<Optima>? job))
            _found[(order * CarModel.MaxOrder) + maOrder] = job = order == 1 ? SearchFirstOrder() : Search(order, maOrder);
        return job;
    }

    /// <summary>On a long series, scores rank the starts well, and most climbs of a high order end where another does.</summary>
    private bool IsLarge(int order) => order >= 5 && setup.Series.Count >= 2500 && Effort == 1;

    /// <summary>A damped random walk: a grid of time scales, and a climb from each hill in it.</summary>
    private async Job<Optima> SearchFirstOrder()
    {
        ProcessProblem problem = setup.ProblemOf(new FactorCoordinates(1, 0));
        int count = 16 * Math.Min(Effort, 16);
        double longest = Math.Log(setup.Series.Span * setup.Rate / 0.3);
        double shortest = Math.Log(Math.Max(setup.Series.Sampling.SmallestGap, 1e-3 * setup.Series.MedianGap) * setup.Rate) - 1;
        double[] extras = setup.ExtrasFor(1, 0.3 * Math.Min(1, setup.Moments.StepVariance));
        List<double[]> points = new(count);
        for (int i = 0; i < count; i++)
            points.Add([longest + ((shortest - longest) * i / (count - 1)), .. extras]);

        Trial[] grid = await MultiStart.Score(scheduler, problem, points);
        double best = MultiStart.Best(grid, 1) is [var top] ? top.Value : double.NaN;
        List<LocalSearch> climbs = [];
        for (int i = 0; i < count; i++)
        {
            double value = grid[i].Value;
            if (value < best + HillRange && (i == 0 || value < grid[i - 1].Value)
                && (i + 1 == count || value <= grid[i + 1].Value))
                climbs.Add(problem.Climb(grid[i].Point, null, climbs.Count));
        }

        if (_plain is not null && (await _plain.Fit(1, 0)).Best.Best is ProcessTrial { IsUsable: true } noiseFree)
            climbs.Add(problem.Climb(setup.WithZeroNoise(noiseFree), null, climbs.Count));
        return await (Race with { GradientTrials = 0 })
            .Run(scheduler, climbs.Count > 0 ? climbs : [problem.Climb(points[count / 2], null, 0)]);
    }

    private async Job<Optima> Search(int order, int maOrder)
    {
        if (setup.Options.Search == SearchMode.Local)
            return new Optima(await Padded(ProcessTrial.Of((await Fit(1, 0)).Best), order, maOrder).Run(scheduler));

        (int P, int Q)[] nested = [(order, maOrder - 1), (order - 1, maOrder - 1), (order - 1, maOrder)];
        nested = Array.FindAll(nested, smaller => smaller.Q >= 0 && smaller.Q < smaller.P);
        Job<Optima>[] below = Array.ConvertAll(nested, smaller => Fit(smaller.P, smaller.Q));
        Job<Optima>? rough = _rough?.Fit(order, maOrder), plain = _plain?.Fit(order, maOrder);
        ProcessTrial first = ProcessTrial.Of((await Fit(1, 0)).Best);
        setup.WalkValue = first.Value;
        var starts = new FactorStarts(setup.ProblemOf(new FactorCoordinates(order, maOrder)), scheduler);
        bool noiseless = false;
        foreach (Job<Optima> job in below)
        {
            Optima smaller = await job;
            noiseless |= smaller.Best.Outcome?.Reason == StopReason.NoMaximum;
            if (smaller.Best.Best.IsUsable)
                starts.Hold(ProcessTrial.Of(smaller.Best));
        }

        // Above a model whose likelihood has no maximum, there is nothing to find.
        if (!noiseless && rough is not null)
            await AddFromSubsample(starts, await rough, order, maOrder, first);
        else if (!noiseless)
            await AddUsual(starts, below, order, maOrder, first);
        if (setup.Options.Start is CarmaModel given && given.Order == order && given.Beta.Length == maOrder)
            starts.Add(GivenStart.PointOf(setup, given, order, maOrder));

        if (plain is not null && (await plain).Best.Best is ProcessTrial { IsUsable: true } noiseFree)
            starts.Add(setup.WithZeroNoise(noiseFree));

        List<LocalSearch> climbs = await starts.Climbs(first, []);
        if (climbs.Count == 0)
            climbs.Add(Padded(first, order, maOrder));
        double margin = order >= RivalsFrom && order <= RivalsTo ? Optima.RivalRange : 0;
        MultiStart race = (IsLarge(order) ? BriskRace : Race) with { Margin = margin };
        Optima optima = await race.Run(scheduler, climbs);
        if (noiseless || rough is not null || (order == 2 ? _wholePeaks : PeaksOf(first)) is not { Significant: > 0 } peaks)
            return optima;

        ProcessTrial rest = order < 4 ? first : ProcessTrial.Of((await Fit(order - 2, Math.Min(maOrder, order - 3))).Best);
        double[] cycles = [.. peaks.Cycles, .. rest == first ? [] : PeaksOf(rest).Frequencies];
        return await AliasSearch.Run(optima, cycles, race, scheduler);
    }

    private LocalSearch Padded(ProcessTrial first, int order, int maOrder) =>
        setup.ProblemOf(new FactorCoordinates(order, maOrder))
            .Climb(GivenStart.Padded(first.Model, first.Extras, order, maOrder), null, 0);

    private async Job<bool> AddUsual(FactorStarts starts, Job<Optima>[] below, int order, int maOrder, ProcessTrial first)
    {
        bool large = IsLarge(order);
        foreach (Job<Optima> job in below)
        {
            List<LocalSearch> distinct = job.GetResult().Distinct;
            for (int i = 0; i < Math.Min(distinct.Count, 1 + Effort); i++)
                starts.AddRealRoots(ProcessTrial.Of(distinct[i]), i == 0 && !large ? 2 : 1);
        }

        if (order == 2)
        {
            _wholePeaks ??= SpectralPeaks.OfValues(setup, 12 * Math.Min(Effort, 4));
            double[] peaks = [.. _wholePeaks.Frequencies];
            starts.AddResonance(new FactoredModel(0, 0), first.Extras, peaks, 5 * Effort, atPeaksOnly: false);
        }

        for (int q = Math.Max(0, maOrder - 2); q <= maOrder && q < order - 2; q++)
        {
            List<LocalSearch> distinct = (await Fit(order - 2, q)).Distinct;
            for (int i = 0; i < Math.Min(distinct.Count, Effort); i++)
            {
                ProcessTrial rest = ProcessTrial.Of(distinct[i]);
                double[] peaks = [.. Peaks(first, ProcessTrial.Of(distinct[0])), .. SpectralPeaks.Harmonics(rest.Model)];
                int count = q == maOrder - 2 ? (large ? 4 : 6) : (large ? 1 : 2);
                starts.AddResonance(rest.Model, rest.Extras, peaks, count, atPeaksOnly: false);
            }
        }

        if (order == 2 && maOrder == 1)
            starts.AddSlowCycle(first.Extras);
        starts.AddDesign(first.Extras, large ? 3 : (order + maOrder) * Effort);
        return true;
    }

    /// <summary>The subsample's best optima, and a faint sharp cycle, which only the whole series can show.</summary>
    private async Job<bool> AddFromSubsample(FactorStarts starts, Optima rough, int order, int maOrder, ProcessTrial first)
    {
        for (int i = 0; i < Math.Min(rough.Distinct.Count, 2 + Effort); i++)
        {
            if (rough.Distinct[i].Value < rough.Best.Value + (5 * Optima.RivalRange))
                starts.Add(rough.Distinct[i].Best.Point);
        }

        ProcessTrial smaller =
            order == 2 ? first : ProcessTrial.Of((await Fit(order - 2, Math.Clamp(maOrder - 2, 0, order - 3))).Best);
        if (order == 2 || maOrder >= 2)
        {
            double[] peaks = [.. Peaks(smaller, smaller).Take(2 * Effort)];
            FactoredModel rest = order == 2 ? new FactoredModel(0, 0) : smaller.Model;
            starts.AddResonance(rest, smaller.Extras, peaks, Effort, atPeaksOnly: true);
        }

        return true;
    }

    /// <summary>The peaks that a damped random walk leaves, after the significant ones that a larger model leaves.</summary>
    private double[] Peaks(ProcessTrial first, ProcessTrial larger)
    {
        if (larger == first || PeaksOf(first).Significant == 0)
            return [.. PeaksOf(first).Frequencies];
        SpectralPeaks left = PeaksOf(larger);
        return [.. left.Frequencies.Take(Math.Max(2, left.Significant)), .. PeaksOf(first).Frequencies];
    }

    private SpectralPeaks PeaksOf(ProcessTrial fit)
    {
        if (!_peaks.TryGetValue(fit, out SpectralPeaks? peaks))
            _peaks[fit] = peaks = SpectralPeaks.OfResiduals(fit, 10 * Math.Min(Effort, 4));
        return peaks;
    }
}
