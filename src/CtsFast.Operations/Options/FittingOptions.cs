using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Which CAR or CARMA model to fit, and how to search for it.</summary>
[Section(Section)]
public sealed class FittingOptions
{
    internal const string Section = "Model";
    private const string SearchSection = "Search";

    private static readonly FitOptions Engine = new();

    /// <summary>The autoregressive order. Default: by <see cref="Criterion"/>.</summary>
    [Option("P", Lowest = 1, Excludes = [nameof(MaxOrder)])]
    public int? Order { get; init; }

    /// <summary>Fit a CARMA(P,Q), with Q &lt; P, in place of a CAR(P).</summary>
    [Option("Q", Excludes = [nameof(MaxMa)])]
    public int? Ma { get; init; }

    /// <summary>Fit a damped random walk: <see cref="Order"/> 1 <see cref="Ma"/> 0.</summary>
    [Option(Excludes = [nameof(Dho), nameof(Order), nameof(Ma), nameof(MaxOrder), nameof(MaxMa), nameof(Scale)])]
    public bool Drw { get; init; }

    /// <summary>Fit a damped harmonic oscillator: <see cref="Order"/> 2 <see cref="Ma"/> 1.</summary>
    [Option(Excludes = [nameof(Order), nameof(Ma), nameof(MaxOrder), nameof(MaxMa), nameof(Scale)])]
    public bool Dho { get; init; }

    /// <summary>The highest order to try. Default: by the number of points.</summary>
    [Option("P", Lowest = 1)]
    public int? MaxOrder { get; init; }

    /// <summary>Try CARMA models with moving-average orders from 0 to Q.</summary>
    [Option("Q")]
    public int? MaxMa { get; init; }

    /// <summary>Choose the orders, the noise, a trend and cycles, and list what was tried.</summary>
    [Option(Excludes = [nameof(Start)])]
    public bool Auto { get; init; }

    /// <summary>What chooses among orders.</summary>
    [Option("aic|aicc|bic")]
    public InformationCriterion Criterion { get; init; } = Engine.Criterion;

    /// <summary>The scale of a CAR model, in 1/time. Default: from the sampling.</summary>
    [Option("K", IsPositive = true, Excludes = [nameof(Ma), nameof(MaxMa)])]
    public double? Scale { get; init; }

    /// <summary>Estimate white observation noise, beyond any errors.</summary>
    [Option]
    public bool Noise { get; init; }

    /// <summary>Estimate white noise for each band.</summary>
    [Option]
    public bool BandNoise { get; init; }

    /// <summary>Estimate how long each band trails the reference band.</summary>
    [Option]
    public bool BandLags { get; init; }

    /// <summary>The band with amplitude 1 and lag 0. Default: the first by name.</summary>
    [Option("NAME")]
    public string? ReferenceBand { get; init; }

    /// <summary>What to do about the mean.</summary>
    [Option("estimate|subtract|none|marginalize")]
    public MeanMode Mean { get; init; } = Engine.Mean;

    /// <summary>Add a polynomial of degree N in time to the mean.</summary>
    [Option("N", Highest = Series.MeanTerms.MostTrend)]
    public int? Trend { get; init; }

    /// <summary>Add a cycle of known period to the mean, as in 37.5, 24h or 1y:3. Repeatable.</summary>
    [Option("PERIOD[:HARMONICS]")]
    public IReadOnlyList<string> Cycle { get; init; } = [];

    /// <summary>Add a multiple of each of these columns to the mean.</summary>
    [Option("A,B")]
    public string? Regressors { get; init; }

    /// <summary>Model the values' log, sqrt or boxcox[:LAMBDA]. Without LAMBDA, it is estimated.</summary>
    [Option("NAME")]
    public string? Transform { get; init; }

    /// <summary>Refit without the points whose leave-one-out residual passes Z.</summary>
    [Option("Z", IsPositive = true)]
    public double? Clip { get; init; }

    /// <summary>Hold a parameter, such as timeScale, sd or mean, at a value. Repeatable.</summary>
    [Option("NAME=VALUE")]
    public IReadOnlyList<string> Fix { get; init; } = [];

    /// <summary>Keep a parameter within bounds. Repeatable.</summary>
    [Option("NAME=LO,HI")]
    public IReadOnlyList<string> Bounds { get; init; } = [];

    /// <summary>A prior: loguniform(A,B), uniform(A,B), normal(M,S) or lognormal(M,S). Repeatable.</summary>
    [Option("NAME=PRIOR")]
    public IReadOnlyList<string> Prior { get; init; } = [];

    /// <summary>Look for the best optimum, or make one climb from the start that cts takes.</summary>
    [Option("global|local", Section = SearchSection)]
    public SearchMode Search { get; init; } = Engine.Search;

    /// <summary>No root cycles faster than this; 0 for no limit. Default: twice the step of times on a grid.</summary>
    [Option("T", Section = SearchSection)]
    public double? MinPeriod { get; init; }

    /// <summary>Start from a model file, which also gives the order.</summary>
    [Option("MODEL", Section = SearchSection, FileUse = FileUse.Replaceable)]
    public Input? Start { get; init; }

    /// <summary>Try about N times as many starts.</summary>
    [Option("N", Section = SearchSection, Lowest = 1, Highest = 1000)]
    public int Effort { get; init; } = Engine.Effort;

    /// <summary>The most trials from one start.</summary>
    [Option("N", Section = SearchSection)]
    public int MaxIterations { get; init; } = Engine.MaxIterations;

    /// <summary>Stop when a step would gain less log-likelihood.</summary>
    [Option("GAIN", Section = SearchSection, IsPositive = true)]
    public double Tolerance { get; init; } = Engine.Tolerance;

    /// <summary>Default: one for each core. The result is the same.</summary>
    [Option("N", Section = SearchSection, Lowest = 1, NeverExcluded = true)]
    public int? Threads { get; init; }

    /// <summary>Tell of every trial of the search.</summary>
    [Option(Section = SearchSection)]
    public bool Trace { get; init; }

    /// <summary>Whether the options say which model to fit, and not only how.</summary>
    internal bool NamesOrder =>
        Drw || Dho || Start is not null || Scale is not null || (Order ?? Ma ?? MaxOrder ?? MaxMa) is not null;

    internal bool ShapesMean => Trend > 0 || Cycle.Count > 0 || Regressors is not null || Transform is not null;

    internal string[] RegressorNames => Regressors?.Split(',', StringSplitOptions.TrimEntries) ?? [];

    /// <summary>Reads the series to fit, with its regressors.</summary>
    internal SourcedSeries Read(Job job, Input data, ReadingOptions reading)
    {
        SourcedSeries read = job.ReadSeries(data, reading, RegressorNames);
        if (!read.Axis.IsDates && Cycle.FirstOrDefault(MeanOptionText.HasUnit) is { } cycle)
        {
            job.Note(
                "cycleUnit",
                $"The times are numbers, which the cycle {Phrases.Quote(cycle)} takes for " +
                $"{TimeAxis.Dates(reading.TimeUnit).UnitName}. If they are not, give {Named("time-unit")}.");
        }

        return read;
    }

    internal static void TellOf(Job job, ProcessFit fit, IEnumerable<FitWarning>? warnings = null)
    {
        if (fit.Choice is { } choice)
            job.Note(
                "chosen", $"Chose {MeanJson.OptionsOf(choice.Options)}, of {Phrases.Count(choice.Tried.Length, "model")} tried.");
        if (!fit.Clipped.IsEmpty)
        {
            string count = Phrases.Count(fit.Clipped.Length, "point");
            job.Note("clipped", $"Clipped {count} as outliers, and fitted the other {fit.Series.Count}.");
        }

        foreach (FitWarning warning in warnings ?? fit.Warnings)
            job.Warn(warning, Advice.For(warning, job.Data));
    }

    /// <summary>Fits the order that is given, or else scans for the best.</summary>
    internal static (ProcessFit Fit, OrderScan? Scan) FitOrScan(Job job, TimeSeries series, FitOptions options)
    {
        OrderScan? scan =
            options is { Order: null, Start: null, Auto: false } ? OrderScan.Run(series, options, job.Cancellation) : null;
        return (scan?.Best ?? ProcessFit.Fit(series, options, job.Cancellation), scan);
    }

    /// <summary>A batch counts its progress in series, and so turns <paramref name="reportsTrials"/> off.</summary>
    internal FitOptions ForEngine(Job job, ReadingOptions reading, bool reportsTrials = true)
    {
        reportsTrials &= job.Options.OnProgress is not null;
        void Follow(FitProgress trial)
        {
            if (Trace)
                job.Trace(Describe(trial));
            if (reportsTrials)
                job.ReportTrial(trial.Iteration, -trial.LogLikelihood);
        }

        int? namedOrder = Drw ? 1 : Dho ? 2 : null;
        return new FitOptions
        {
            Order = namedOrder ?? Order,
            MovingAverageOrder = namedOrder - 1 ?? Ma,
            MaxOrder = MaxOrder,
            MaxMovingAverageOrder = MaxMa,
            Criterion = Criterion,
            Scale = Scale,
            EstimateNoise = Noise,
            BandNoise = BandNoise,
            BandLags = BandLags,
            ReferenceBand = ReferenceBand,
            Mean = Mean,
            Auto = Auto,
            Trend = Trend ?? 0,
            Cycles = [.. Cycle.Select(text => MeanOptionText.Cycle(text, reading.TimeUnit))],
            Transform = Transform is null ? null : MeanOptionText.Transform(Transform),
            Start = Start is null ? null : job.ReadModel(Start),
            ClipThreshold = Clip,
            Rules =
            [
                .. Fix.Select(text => ParameterRule.Parse("fix", text)),
                .. Bounds.Select(text => ParameterRule.Parse("bounds", text)),
                .. Prior.Select(text => ParameterRule.Parse("prior", text)),
            ],
            Search = Search,
            MinPeriod = MinPeriod,
            Effort = Effort,
            MaxIterations = MaxIterations,
            Tolerance = Tolerance,
            Threads = Threads,
            Trace = Trace || reportsTrials ? Follow : null,
        };
    }

    private static string Describe(FitProgress trial) =>
        $"{FitText.ModelName(trial.Order, trial.MovingAverageOrder)} start {trial.Start} iteration {trial.Iteration}: " +
        $"log-likelihood {Figures.Fixed(trial.LogLikelihood, 6)}, damping {Figures.Significant(trial.Damping, 2)}, " +
        $"coefficients {string.Join(' ', trial.Coefficients.ToArray().Select(value => Figures.Significant(value)))}";
}
