namespace CtsFast;

/// <summary>How a fit treats the mean of the series.</summary>
public enum MeanMode
{
    /// <summary>Estimate it by maximum likelihood, along with the other parameters.</summary>
    Estimate = 0,

    /// <summary>Fix it at the sample mean.</summary>
    Subtract = 1,

    /// <summary>Fix it at zero.</summary>
    None = 2,

    /// <summary>Integrate it out under a flat prior, which lessens the bias of time scales on short series.</summary>
    Marginalize = 3,
}

/// <summary>How far a fit looks for the optimum.</summary>
public enum SearchMode
{
    /// <summary>Look for the best optimum.</summary>
    Global = 0,

    /// <summary>Make one climb from the start that R's cts takes, for speed and for reproducing published tables.</summary>
    Local = 1,
}

/// <summary>One trial of a search, as passed to <see cref="FitOptions.Trace"/>.</summary>
public readonly record struct FitProgress
{
    internal FitProgress(int order, int? movingAverageOrder, int start, int iteration, double logLikelihood, double damping)
    {
        Order = order;
        MovingAverageOrder = movingAverageOrder;
        Start = start;
        Iteration = iteration;
        LogLikelihood = logLikelihood;
        Damping = damping;
    }

    /// <summary>The autoregressive order being fitted.</summary>
    public int Order { get; }

    /// <summary>The moving-average order; null for a CAR model.</summary>
    public int? MovingAverageOrder { get; }

    /// <summary>Which start the search came from, counted from 0.</summary>
    public int Start { get; }

    /// <summary>The trial's number; 0 is the start itself.</summary>
    public int Iteration { get; }

    /// <summary>The best log-likelihood of this start so far.</summary>
    public double LogLikelihood { get; }

    /// <summary>The damping of the next step.</summary>
    public double Damping { get; }

    /// <summary>The best coefficients of this start so far: φ of a CAR model, or α and then β. Empty if it has none.</summary>
    public ReadOnlyMemory<double> Coefficients { get; internal init; }
}

/// <summary>What to fit, and how hard to search. The defaults give a CAR model whose order is chosen by BIC.</summary>
public sealed record FitOptions
{
    private static readonly IReadOnlyList<ParameterRule> NoRules = [];
    private static readonly IReadOnlyList<MeanCycle> NoCycles = [];

    /// <summary>The autoregressive order p: up to 32 for CAR, 10 for CARMA. Null chooses it by <see cref="Criterion"/>.</summary>
    public int? Order { get; init; }

    /// <summary>The moving-average order q &lt; p. Setting it fits a CARMA(p,q) in place of a CAR(p).</summary>
    public int? MovingAverageOrder { get; init; }

    /// <summary>The highest p that a scan or an automatic choice tries. Null allows one for every ten points, up to 10.</summary>
    public int? MaxOrder { get; init; }

    /// <summary>The highest q that a scan or an automatic choice tries. Setting it fits CARMA models.</summary>
    public int? MaxMovingAverageOrder { get; init; }

    /// <summary>
    /// Whether to choose among CAR and CARMA models, with and without noise, a trend and cycles. Any orders, noise, trend and
    /// cycles that are given stay. <see cref="ProcessFit.Choice"/> lists what was tried.
    /// </summary>
    public bool Auto { get; init; }

    /// <summary>The criterion that chooses among orders.</summary>
    public InformationCriterion Criterion { get; init; }

    /// <summary>The scale κ of a CAR model, in 1/time. Null takes the reciprocal of the typical gap.</summary>
    public double? Scale { get; init; }

    /// <summary>Whether to estimate white observation noise, beyond any errors that the series has.</summary>
    public bool EstimateNoise { get; init; }

    /// <summary>Whether to estimate white noise for each band, in place of one variance that all share.</summary>
    public bool BandNoise { get; init; }

    /// <summary>Whether to estimate how long each band trails the reference band. The whole range of each is searched.</summary>
    public bool BandLags { get; init; }

    /// <summary>The band whose amplitude is 1 and whose lag is 0. Null takes the first by name.</summary>
    public string? ReferenceBand { get; init; }

    /// <summary>How to treat the mean.</summary>
    public MeanMode Mean { get; init; }

    /// <summary>
    /// The degree, up to 8, of a polynomial in the mean, in the time since the first point. It is estimated with the process, as
    /// are the <see cref="Cycles"/> and the coefficients of the series' <see cref="TimeSeries.Regressors"/>.
    /// </summary>
    public int Trend { get; init; }

    /// <summary>Cycles of known period in the mean.</summary>
    public IReadOnlyList<MeanCycle> Cycles { get; init => field = OptionList.Copy(value); } = NoCycles;

    /// <summary>Fit the model to this function of the values. The log-likelihood includes its Jacobian.</summary>
    public ValueTransform? Transform { get; init; }

    /// <summary>
    /// A model to start from, in place of the usual starts. It also gives the kind, order and scale, unless they are set.
    /// </summary>
    public ProcessModel? Start { get; init; }

    /// <summary>
    /// Fixed values, bounds and priors, by the familiar names: mean, sd, noiseSd, timeScale, naturalFrequency, dampingRatio and
    /// the like. With a prior, the fit is the posterior mode. A rule for noiseSd turns <see cref="EstimateNoise"/> on.
    /// </summary>
    public IReadOnlyList<ParameterRule> Rules { get; init => field = OptionList.Copy(value); } = NoRules;

    /// <summary>Whether to look for the best optimum, or to make one climb.</summary>
    public SearchMode Search { get; init; }

    /// <summary>
    /// No root cycles faster than this, in the unit of the times; 0 sets no limit. Null takes twice the step where the times lie
    /// on a grid, or nearly, and the search is global.
    /// </summary>
    public double? MinPeriod { get; init; }

    /// <summary>The search stops when a further step is expected to gain less log-likelihood than this.</summary>
    public double Tolerance { get; init; } = 1e-5;

    /// <summary>The most trials that the search makes from one start.</summary>
    public int MaxIterations { get; init; } = 300;

    /// <summary>Multiplies the number of starts, from 1 to 1000: more time for more certainty of the best optimum.</summary>
    public int Effort { get; init; } = 1;

    /// <summary>
    /// Refit without the points whose standardised leave-one-out residual passes this, until none does. Null drops nothing.
    /// </summary>
    public double? ClipThreshold { get; init; }

    /// <summary>The most threads to use; null means one for each core. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Called after every trial, by one thread at a time.</summary>
    public Action<FitProgress>? Trace { get; init; }

    /// <summary>No real root decays more slowly than this, in the unit of the times.</summary>
    internal double? LongestTimeScale { get; init; }
}
