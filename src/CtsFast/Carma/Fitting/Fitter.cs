using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Fits CAR and CARMA models to one series. Its steps are jobs on a scheduler that other series may share, so a single fit is
/// a batch of one.
/// </summary>
internal sealed class Fitter(FitOptions options, Scheduler scheduler)
{
    private ModelChoice? _choice;

    /// <summary>The optima of the order that <see cref="Run"/> chose, from which a sampler sets out.</summary>
    public Optima? Chosen { get; private set; }

    public static ProcessFit Fit(TimeSeries series, FitOptions options, CancellationToken cancellation) =>
        Scheduler.Run(scheduler => new Fitter(options, scheduler).Run(series, scan: false), options.Threads, cancellation).Best;

    public static OrderScan Scan(TimeSeries series, FitOptions options, CancellationToken cancellation) =>
        Scheduler.Run(scheduler => new Fitter(options, scheduler).Run(series, scan: true), options.Threads, cancellation);

    /// <summary>The best fit and, for a scan, those of all the other orders.</summary>
    public async Job<OrderScan> Run(TimeSeries series, bool scan)
    {
        // Prepare, and search.
        FitOptions settled = options;
        if (options.Auto)
        {
            _choice = await new AutoSearch(await WithPower(series, options), scheduler).Run(series, options.Transform);
            settled = !scan ? _choice.Options : _choice.Options with
            {
                MaxOrder = _choice.Options.Order,
                MaxMovingAverageOrder = _choice.Options.MovingAverageOrder,
            };
        }

        settled = await WithPower(series, settled);
        var (plan, candidates, clipped) = await OutlierClipping.Search(series, settled, scan, scheduler);
        Optima best = Chosen = plan.Choose(candidates);

        // Measure uncertainty, check, and build the results.
        var jobs = new List<Job<ProcessFit>>();
        foreach (Optima optima in scan ? candidates : [best])
            jobs.Add(Finish(optima, optima == best ? candidates : [], clipped));
        var fits = new ProcessFit[jobs.Count];
        for (int i = 0; i < fits.Length; i++)
            fits[i] = await jobs[i];
        return new OrderScan(fits.Freeze(), fits[scan ? candidates.IndexOf(best) : 0]);
    }

    /// <summary>The optima of every order that a plan reports, up to the first whose likelihood has no maximum.</summary>
    public static Job<List<Optima>> Search(FitPlan plan, Scheduler scheduler) =>
        plan.Lags is { } lags ? new LagSearch(plan, lags, scheduler).Run() : SearchAt(plan, plan.Setup, scheduler);

    /// <summary>The same at the lags of one setup.</summary>
    public static async Job<List<Optima>> SearchAt(FitPlan plan, FitSetup setup, Scheduler scheduler)
    {
        if (setup.Options.Rules.Count == 0)
            return await Search(plan, setup, scheduler);

        List<Optima> found = await Search(plan, setup.With(setup.Options with { Rules = [], Trace = null }), scheduler);
        for (int i = 0; i < found.Count; i++)
            found[i] = await RuledSearch.Run(setup, found[i], scheduler);
        return found;
    }

    private static async Job<List<Optima>> Search(FitPlan plan, FitSetup setup, Scheduler scheduler)
    {
        if (!plan.IsScan && setup.Options.Start is { } start)
            return [new Optima(
                await new CarSearch(setup, scheduler).Finish(GivenStart.From(setup, start, plan.Order, plan.MaOrder)))];
        if (plan.IsCar)
            return plan.IsScan ? await new CarSearch(setup, scheduler).Scan(plan.Order)
                : [await new CarSearch(setup, scheduler).Fit(plan.Order)];

        var search = new CarmaSearch(setup, scheduler) { RivalsFrom = plan.LeastOrder, RivalsTo = plan.IsScan ? 3 : plan.Order };
        await search.Fit(plan.Order, plan.MaOrder);
        List<Optima> grid = [];
        for (int order = plan.LeastOrder; order <= plan.Order; order++)
        {
            for (int maOrder = plan.LeastMaOrder; maOrder <= plan.MaOrder && maOrder < order; maOrder++)
            {
                grid.Add(await search.Fit(order, maOrder));
                if (grid[^1].Best.Outcome?.Reason == StopReason.NoMaximum)
                    return grid;
            }
        }

        return grid;
    }

    private async Job<FitOptions> WithPower(TimeSeries series, FitOptions given) => given.Transform is { Lambda: null }
        ? given with { Transform = await BoxCoxSearch.Find(series, given, scheduler) }
        : given;

    /// <summary>The result for one order. The candidates are all that it was chosen from, itself included.</summary>
    private async Job<ProcessFit> Finish(Optima optima, List<Optima> candidates, ClippedPoint[] clipped)
    {
        ProcessTrial top = await Uncertainty.Settle(optima.Best, scheduler);
        ProcessModel model = FittedMean.WithErrors(await DominantSpikes.ModelOrBlame(top, scheduler), top);
        var uncertainty = new Uncertainty(top, model);
        bool isListed = top.Order == 1 || (top.MaOrder is not null && candidates.Count > 0);
        Lazy<Estimate[]> familiar = isListed
            ? new(await ProfileIntervals.Find(top, optima, model.Outline.Sd, scheduler))
            : new(() => Scheduler.Run(
                later => ProfileIntervals.Find(top, optima, model.Outline.Sd, later), options.Threads, default));
        Estimate? timeScale = top.Order == 1 ? familiar.Value[1] : null;

        SearchSummary? search = top.MaOrder is null && optima.Starts == 1 ? null : Summarize(optima);
        FitChecks checks = await FitChecks.Run(optima, candidates, model, clipped, scheduler);

        int n = top.Setup.Series.Count;
        return new ProcessFit(top.Setup.Data, options, model, uncertainty)
        {
            Outcome = optima.Best.Outcome!.Value,
            LogLikelihood = ProcessTrial.Of(optima.Best).LogLikelihood,
            ParameterCount = top.Problem.ParameterCount,
            SumOfSquares = top.Problem.FollowsCts && !top.Setup.Marginalized
                ? n / Math.Tau * Math.Exp((-2 * top.LogLikelihood / n) - 1) : null,
            Warnings = FitAdvice.For(optima, model, uncertainty, timeScale, checks),
            Familiar = familiar,
            Search = search,
            Lags = top.Setup.LagEstimates,
            Choice = candidates.Count > 0 ? _choice : null,
            Clipped = [.. clipped],
            Suspects = checks.Suspects.Freeze(),
        };
    }

    private static SearchSummary Summarize(Optima optima)
    {
        List<RivalOptimum> rivals = [];
        foreach (LocalSearch rival in optima.Rivals)
        {
            if (FittedModel.OrNull(ProcessTrial.Of(rival)) is { } model)
                rivals.Add(new RivalOptimum(model, ProcessTrial.Of(rival).LogLikelihood));
        }

        return new SearchSummary(optima.Starts, optima.Agreeing, [.. rivals]);
    }
}
