using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>
/// Chooses the orders, the noise, a trend and cycles. The mean is chosen first under a damped random walk with noise, which has
/// no resonance to absorb a cycle. The process is then chosen on what that mean leaves, and the mean again under that process.
/// The best process with no added terms competes too.
/// </summary>
internal sealed class AutoSearch(FitOptions given, Scheduler scheduler)
{
    /// <summary>The highest orders unless some are given: for CARMA, and for either family with noise.</summary>
    public const int CarmaOrder = 3, NoisyOrder = 2;

    private const int MostRounds = 3;

    /// <summary>
    /// The processes within this of the best criterion, with the coefficients held, are refitted with them free.
    /// </summary>
    private const double Close = 6;

    /// <summary>The options without what concerns only the final fit. A marginal likelihood cannot compare two means.</summary>
    private readonly FitOptions _plain = given with
    {
        Auto = false,
        Trace = null,
        Rules = [],
        ClipThreshold = null,
        Mean = given.Mean == MeanMode.Marginalize ? MeanMode.Estimate : given.Mean,
    };

    /// <summary>The choice keeps the transform as it was asked for, so that its fit estimates any power again.</summary>
    public async Job<ModelChoice> Run(TimeSeries series, ValueTransform? asked)
    {
        if (given.Start is not null)
            throw FitPlan.Invalid("A start gives the model, which leaves nothing to choose.", "Leave out one of them.", "start");
        if (given.Rules.Count > 0)
            _ = new FitPlan(series, given, scan: false, scheduler.Cancellation);

        FitOptions walk = Form(_plain, 1, 0, noise: series.Count >= 12 || _plain.EstimateNoise);
        var (plan, found, _) =
            await OutlierClipping.Search(series, walk with { ClipThreshold = given.ClipThreshold }, scan: false, scheduler);
        series = plan.Setup.Data;
        var terms = new TermSearch(given with { Transform = asked }, series, scheduler);
        ProcessTrial start = Uncertainty.Usable(found[0].Best), best = await terms.Improve(start);

        Job<List<ProcessTrial>> bare = Processes(series, _plain);
        for (int round = 0; round < MostRounds && !terms.IsBare(best.Setup.Options); round++)
        {
            ProcessTrial before = await UnderBestProcess(best, terms);
            best = await terms.Improve(before);
            if (TermSearch.HasSameTerms(best.Setup.Options, before.Setup.Options))
                break;
        }

        List<ProcessTrial> plain = await bare;
        plain.ForEach(trial => terms.Record(trial));

        // A cycle that is faint beside a wrong process may stand out beside the right one.
        if (terms.IsBare(best.Setup.Options) && plain.Count > 0)
            await terms.Improve(plain[0]);
        return new ModelChoice([.. terms.Tried.Where(tried => IsAllowed(tried.Options)).OrderBy(tried => tried.Score)
            .DistinctBy(tried => NameOf(tried.Options))]) is { Tried.IsEmpty: false } choice
            ? choice
            : throw new InvalidInputException(
                InputProblem.TooFewPoints, "No model of the given orders could be fitted.", "Give more points or a lower order.");
    }

    private static FitOptions Form(FitOptions options, int order, int? maOrder, bool noise) => options with
    {
        Order = order,
        MovingAverageOrder = maOrder,
        MaxOrder = null,
        MaxMovingAverageOrder = null,
        EstimateNoise = noise,
        Scale = maOrder is null ? options.Scale : null,
    };

    /// <summary>Some options with the orders and the noise of a trial.</summary>
    public static FitOptions FormOf(FitOptions options, ProcessTrial trial) =>
        Form(options, trial.Order, trial.MaOrder, trial.Setup.Options.EstimateNoise);

    private static string NameOf(FitOptions options) =>
        $"{(options.Order, options.MovingAverageOrder, options.EstimateNoise, options.Trend)} {string.Concat(options.Cycles)}";

    /// <summary>The damped random walk that the search starts from may not be among the models that were asked for.</summary>
    private bool IsAllowed(FitOptions options) => options.Order == (given.Order ?? options.Order)
        && options.MovingAverageOrder == (given.MovingAverageOrder ?? options.MovingAverageOrder)
        && (given.Scale is null || options.MovingAverageOrder is null);

    /// <summary>The orders are scanned with the mean's coefficients held, which costs no columns.</summary>
    private async Job<ProcessTrial> UnderBestProcess(ProcessTrial near, TermSearch terms)
    {
        FitOptions mean = _plain with { Trend = near.Setup.Options.Trend, Cycles = near.Setup.Options.Cycles };
        TimeSeries series = near.Setup.Data, rest = FittedModel.Of(near).Stationary(series);
        List<ProcessTrial> forms = await Processes(rest, mean with { Trend = 0, Cycles = [], Transform = null });
        ProcessTrial best = near;
        double least = IsAllowed(FormOf(mean, near)) ? terms.Record(near) : double.PositiveInfinity;
        foreach (ProcessTrial form in forms.Take(4))
        {
            if (form.Score(given.Criterion) > forms[0].Score(given.Criterion) + Close)
                break;
            FitOptions options = FormOf(mean, form) with { MinPeriod = form.Setup.Options.MinPeriod };
            ProcessTrial exact = await FittedMean.Refit(form, options, scheduler, series);
            if (terms.Record(exact) is var score && score < least)
                (best, least) = (exact, score);
        }

        return best;
    }

    /// <summary>The best fit of each form of process that the options allow, by rising criterion.</summary>
    private async Job<List<ProcessTrial>> Processes(TimeSeries series, FitOptions options)
    {
        List<Job<List<Optima>>> scans = [];
        bool isCarma = options.MovingAverageOrder is not null || options.MaxMovingAverageOrder is not null;
        foreach (bool noise in options.EstimateNoise || options.BandNoise ? [true] : (bool[])[false, true])
        {
            FitOptions each = options with { EstimateNoise = noise };
            int most = Math.Clamp(series.Count / 10, 1, noise && !options.EstimateNoise ? NoisyOrder : CarmaOrder);
            int order = Math.Min(options.MaxOrder ?? most, most);
            if (isCarma || options.Order is not null || !noise || options.EstimateNoise || options.Scale is not null)
                scans.Add(Scan(series, each));
            if (!isCarma && options is { Order: null, Scale: null })
                scans.Add(Scan(series, each with { MaxOrder = order, MaxMovingAverageOrder = order - 1 }));
        }

        List<ProcessTrial> found = [];
        foreach (Job<List<Optima>> scan in scans)
            found.AddRange((await scan).Select(optima => ProcessTrial.Of(optima.Best)).Where(trial => trial.IsUsable));

        // CAR(1) is the damped random walk by another name.
        if (!isCarma && options is { Order: null, Scale: null })
            found.RemoveAll(trial => trial is { Order: 1, MaOrder: null });
        return [.. found.OrderBy(trial => trial.Score(options.Criterion))];
    }

    /// <summary>Empty where the series cannot bear such models, as when times repeat and there is no noise.</summary>
    private async Job<List<Optima>> Scan(TimeSeries series, FitOptions options)
    {
        try
        {
            return await Fitter.Search(new FitPlan(series, options, scan: false, scheduler.Cancellation), scheduler);
        }
        catch (InvalidInputException fault) when (fault.Problem is InputProblem.RepeatedTimes or InputProblem.TooFewPoints)
        {
            return [];
        }
    }
}
