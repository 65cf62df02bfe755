using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>A caller's options, checked against the series and with every default filled in.</summary>
internal sealed class FitPlan
{
    public const int MaxCarmaOrder = 10;

    private const int MaxBands = 32;

    /// <summary>A time scale of so many spans is a random walk, to within about 0.05 in log-likelihood.</summary>
    private const double LongestSpans = 10;

    /// <summary>The most that a default scan tries: for CAR, and for CARMA, whose searches cost far more.</summary>
    private const int UsualCarOrder = 10, UsualCarmaOrder = 4;

    /// <summary>Plans one fit or, if asked or if there is no order to go by, a scan.</summary>
    public FitPlan(TimeSeries series, FitOptions options, bool scan, CancellationToken cancellationToken)
    {
        VectorWidth.ThrowIfMisconfigured();
        CheckOptions(options);
        if (options.Rules.Count > 0 && options.Rules.Any(rule => rule.Name == "noiseSd"))
            options = options with { EstimateNoise = true };
        options = BandOptions.Settle(options, series);
        ProcessModel? start = options.Start;
        IsScan = scan || (options.Order is null && start is null);
        (int order, int? maOrder) = ChooseOrders(options, IsScan, series.Count);
        (Order, IsCar) = (order, maOrder is null);
        if (!IsCar && options.Scale is not null)
            throw Invalid(
                "A scale belongs to CAR models, but a moving-average order asks for CARMA.", "Leave out one of them.", "scale");
        if (start is not null && start is CarModel != IsCar)
            throw Invalid(
                "The start is a CAR model, but a moving-average order asks for CARMA.", "Leave out one of them.", "start");

        // A lone moving-average order is fixed, and only p is chosen. A highest one opens the grid below it.
        MaOrder = maOrder ?? 0;
        LeastMaOrder = options.MaxMovingAverageOrder is null ? MaOrder : 0;
        LeastOrder = IsScan && (scan || options.Order is null) ? LeastMaOrder + 1 : Order;
        IsScan |= options.MaxMovingAverageOrder is not null;
        Series.MeanTerms? terms = FittedMean.TermsOf(series, options);
        CheckSize(series, options, terms?.Count ?? 0);

        double rate = options.Scale ?? (start as CarModel)?.Scale ?? 1 / series.Sampling.TypicalGap;
        if (!(series.Span * rate < 1e100 && series.Span * rate > 1e-100))
            throw Invalid("The times and the scale are too far apart in size for double precision.", "Check their units.");

        // On a grid, a root's aliases above the Nyquist frequency fit as well as it does, and interpolate absurdly.
        if (options is { MinPeriod: null, Search: SearchMode.Global } && Series.TimeGrid.StepOf(series) is { } step
            && !options.Rules.Any(rule => rule.Name.StartsWith("naturalFrequency", StringComparison.Ordinal)))
            options = options with { MinPeriod = 2 * step };

        // With the mean integrated out, the likelihood can rise all the way to a random walk, whose sd is infinite.
        if (options.Mean == MeanMode.Marginalize)
            options = options with { LongestTimeScale = LongestSpans * series.Span };

        series = terms is null ? series : FittedMean.Prepare(series, terms, options);
        IReadOnlyList<ParameterRule> rules = options.Rules;
        if (options.BandLags)
        {
            Lags = new LagRanges(series, options);
            series = series.Shifted(Lags.Apart());
            options = options with { Rules = [.. rules.Where(rule => !LagRanges.IsForLag(rule))] };
        }

        Setup = new FitSetup(series, options, rate, cancellationToken);
        if (rules.Count > 0)
            CheckRules(rules);
    }

    /// <summary>Where lags are estimated, this one has the bands apart, and the search makes others from it.</summary>
    public FitSetup Setup { get; }

    /// <summary>Null unless the bands have lags.</summary>
    public LagRanges? Lags { get; }

    public bool IsCar { get; }

    public bool IsScan { get; }

    /// <summary>The highest orders to fit.</summary>
    public int Order { get; }

    public int MaOrder { get; }

    /// <summary>The lowest orders to report.</summary>
    public int LeastOrder { get; }

    public int LeastMaOrder { get; }

    public static InvalidInputException Invalid(string cause, string remedy, string? option = null) =>
        new(InputProblem.InvalidOption, cause, remedy) { Option = option };

    /// <summary>The highest p and q (null for CAR) that one fit of any series can have. Refuses orders that none can.</summary>
    public static (int Order, int? MaOrder) HighestOrders(FitOptions options) =>
        ChooseOrders(options, isScan: options is { Order: null, Start: null }, int.MaxValue);

    /// <summary>Refuses options that no series could be fitted with.</summary>
    public static void CheckOptions(FitOptions options)
    {
        RequireRange(options.Order, 1, CarModel.MaxOrder, "order", "order");
        RequireRange(options.MaxOrder, 1, CarModel.MaxOrder, "highest order", "max-order");
        RequireRange(options.MovingAverageOrder, 0, MaxCarmaOrder - 1, "moving-average order", "ma");
        RequireRange(options.MaxMovingAverageOrder, 0, MaxCarmaOrder - 1, "highest moving-average order", "max-ma");
        RequireRange(options.MaxIterations, 0, int.MaxValue, "iteration limit", "max-iterations");
        RequireRange(options.Effort, 1, 1000, "effort", "effort");
        RequireRange(options.Threads, 1, int.MaxValue, "number of threads", "threads");
        Series.MeanTerms.Check(options.Trend, options.Cycles);
        RequirePositive(options.Scale, "scale", "scale");
        RequirePositive(options.ClipThreshold, "clipping threshold", "clip");
        RequirePositive(options.Tolerance, "tolerance", "tolerance");
        if (options.MinPeriod != 0)
            RequirePositive(options.MinPeriod, "shortest period", "min-period");
        if (!Enum.IsDefined(options.Search))
            throw Invalid("The search mode is not one of the named values.", "Choose one of them.", "search");
        if (!Enum.IsDefined(options.Mean) || !Enum.IsDefined(options.Criterion))
            throw Invalid("The mean mode or the criterion is not one of the named values.", "Choose one of them.");
    }

    /// <summary>Refuses rules that the orders alone show to be wrong. A band's name can be checked only in a series.</summary>
    public static void CheckRuleNames(FitOptions options)
    {
        if (options.Rules.Count == 0)
            return;
        (int order, int? maOrder) = HighestOrders(options);
        List<string> names = [.. ProcessSampling.NamesOf(order, maOrder, new FitOptions { EstimateNoise = true }, false)];
        bool isOpen = options is { Order: null, Start: null } && order > (options.MovingAverageOrder ?? 0) + 1;
        foreach (ParameterRule rule in options.Rules)
        {
            if (rule.Name.Split('[') is ["mean" or "amplitude" or "noiseSd" or "lag", _, ..])
                names.Add(rule.Name);
            else if (isOpen && IsOfLowOrder(rule))
                throw NotInEveryOrder(rule);
        }

        ParameterRule.Check(options.Rules, names);
    }

    /// <summary>The candidate with the lowest criterion.</summary>
    public Optima Choose(List<Optima> candidates)
    {
        double ScoreOf(Optima optima) => optima.Best.Outcome?.Reason == StopReason.NoMaximum
            ? double.NegativeInfinity
            : ProcessTrial.Of(optima.Best).Score(Setup.Options.Criterion);
        Optima best = candidates[0];
        foreach (Optima candidate in candidates)
            best = ScoreOf(candidate) < ScoreOf(best) ? candidate : best;
        return best;
    }

    public static void CheckCarmaOrders(int order, int maOrder, int highest)
    {
        RequireRange(order, 1, highest, "order of a CARMA model", "order");
        RequireRange(maOrder, 0, int.MaxValue, "moving-average order", "ma");
        if (maOrder >= order)
        {
            throw Invalid(
                $"The moving-average order {maOrder} is not below the order {order}, which gives an infinite variance.",
                $"Give a moving-average order of at most {order - 1}, or a higher order.",
                "ma");
        }
    }

    private static (int Order, int? MaOrder) ChooseOrders(FitOptions options, bool isScan, int points)
    {
        int? maOrder = isScan ? options.MaxMovingAverageOrder ?? options.MovingAverageOrder : options.MovingAverageOrder;
        maOrder ??= options.MaxMovingAverageOrder ?? (options.Start as CarmaModel)?.Beta.Length;
        int? given = isScan ? options.MaxOrder ?? options.Order : options.Order ?? options.Start?.Order;
        int usual = Math.Clamp(points / 10, 1, maOrder is null ? UsualCarOrder : UsualCarmaOrder);
        int order = given ?? Math.Max(usual, (maOrder ?? 0) + 1);
        if (maOrder is not { } highest)
            return (order, null);

        if (options.MaxMovingAverageOrder is not null)
            highest = Math.Min(highest, order - 1);
        CheckCarmaOrders(order, highest, MaxCarmaOrder);
        return (order, highest);
    }

    private static bool IsOfLowOrder(ParameterRule rule) => rule.Name is "timeScale" or "naturalFrequency" or "dampingRatio";

    private static InvalidInputException NotInEveryOrder(ParameterRule rule) => Invalid(
        $"Not every order that would be tried has the parameter '{rule.Name}'.", "Give the order of the model.", rule.Option);

    private static void RequireRange(int? value, int least, int most, string name, string option)
    {
        if (value < least || value > most)
        {
            string remedy = most == int.MaxValue ? $"Give {least} or more." : $"Give {least} to {most}.";
            throw Invalid($"The {name} is {Wording.Exact(value.Value)}.", remedy, option);
        }
    }

    private static void RequirePositive(double? value, string name, string option)
    {
        if (value is { } number && !(number > 0 && double.IsFinite(number)))
            throw Invalid($"The {name} is {Wording.Exact(number)}.", "Give a finite number above zero.", option);
    }

    /// <summary>
    /// Every order that is tried must have the parameters that the rules name, or it could win by escaping them.
    /// </summary>
    private void CheckRules(IReadOnlyList<ParameterRule> rules)
    {
        List<string> names = Setup.NamesOf(Order, IsCar ? null : MaOrder);
        for (int order = LeastOrder; order <= Order; order++)
        {
            for (int maOrder = LeastMaOrder; maOrder <= MaOrder && maOrder < order; maOrder++)
            {
                List<string> own = Setup.NamesOf(order, IsCar ? null : maOrder);
                bool IsLacked(ParameterRule rule) =>
                    !own.Contains(rule.Name) && (names.Contains(rule.Name) || IsOfLowOrder(rule));
                if (IsScan && rules.FirstOrDefault(IsLacked) is { } lacked)
                    throw NotInEveryOrder(lacked);
            }
        }

        ParameterRule.Check(rules, [.. names, .. Lags?.Names ?? []]);
        if (Setup.HasMeanCoordinates && Setup.Options.Mean != MeanMode.Estimate)
            throw Invalid("The mean has a rule, but is not to be estimated.", "Leave out one of them.", "mean");
    }

    private void CheckSize(TimeSeries series, FitOptions options, int terms)
    {
        int bands = Math.Max(1, series.BandNames.Length);
        if (bands > MaxBands)
            throw Invalid($"The series has {bands} bands, and the most is {MaxBands}.", "Check that these labels are bands.");

        // AICc, and any honest error bar, needs two points more than there are parameters.
        int parameters = Order + MaOrder + (options.EstimateNoise ? 1 : 0) + (bands * (options.Mean == MeanMode.None ? 1 : 2));
        parameters += terms + (options.BandNoise ? bands - 1 : 0) + (options.BandLags ? bands - 1 : 0);
        int distinct = series.Count - series.RepeatedTimeCount;
        if (series.Count < parameters + 2 || distinct < Order + 2)
        {
            throw new InvalidInputException(
                InputProblem.TooFewPoints,
                $"Too few points: {series.Count} at {Wording.Count(distinct, "distinct time")}, where a model of {parameters} "
                + $"parameters needs {parameters + 2} at {Order + 2}.",
                terms > 0 ? "Give more points, or fewer terms in the mean."
                : Order > 1 ? "Give more points or a lower order." : "Give more points.");
        }
    }
}
