using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The negative log-likelihood of a family of models, with its gradient and information from one pass: lane 0 is the
/// model, and each further lane takes one small step from it.
/// </summary>
internal sealed unsafe class FitObjective : IScoringProblem
{
    /// <summary>The least relative step of a lane. Where rounding is large, the step grows with its square root.</summary>
    private const double LeastStep = 1e-7;

    /// <summary>Past this rounding error, differences between the lanes are noise, and the standard filter takes over.</summary>
    private const double RoundingLimit = 1e-7;

    private readonly int _dimension;
    private readonly double[] _lower;
    private readonly double[] _upper;
    private Evaluation _trial;
    private bool _central;

    /// <summary>The first pass of the next evaluation, if a caller has taken it on.</summary>
    private PassRequest? _prepared;

    public FitObjective(FitSetup setup, ShapeCoordinates coordinates, ReadOnlySpan<double> means)
    {
        Setup = setup;
        Coordinates = coordinates;
        _dimension = coordinates.Dimension + setup.Extras;
        _lower = new double[_dimension];
        _upper = new double[_dimension];
        coordinates.SetBounds(_lower.AsSpan(..coordinates.Dimension), _upper.AsSpan(..coordinates.Dimension));
        setup.SetBounds(_lower.AsSpan(coordinates.Dimension), _upper.AsSpan(coordinates.Dimension));
        _trial = new Evaluation(_dimension, setup);
        Best = new Evaluation(_dimension, setup);
        means.CopyTo(Best.Means);
    }

    public FitSetup Setup { get; }

    public ShapeCoordinates Coordinates { get; }

    /// <summary>The evaluation accepted last.</summary>
    public Evaluation Best { get; private set; }

    /// <summary>
    /// How many more trials may use the standard filter, which is a hundred times as dear. Past that they are rejected: a
    /// series without any noise has a likelihood that rises until rounding stops it.
    /// </summary>
    public int StandardBudget { get; set; } = 50;

    /// <summary>Whether any trial has been beyond the lane filter.</summary>
    public bool NeededStandard { get; private set; }

    /// <summary>Whether cts's figures are defined. Its covariance comes from the Jacobian of the scaled residuals.</summary>
    public bool FollowsCts => Coordinates.IsCar && Setup.Concentrated;

    public ReadOnlySpan<double> Lower => _lower;

    public ReadOnlySpan<double> Upper => _upper;

    public double LongestStep => Coordinates.LongestStep;

    // Either mix gives the Fisher information in expectation, when Σbbᵀ has the weight ½ − mix².
    private double Mix => FollowsCts ? 0.5 : 0;

    public void Accept()
    {
        (Best, _trial) = (_trial, Best);
        Coordinates.Accept();
    }

    public bool Refine() => !_central && (_central = true);

    /// <summary>
    /// Hands over the pass that the next evaluation, which must be of this point, would begin with. The caller runs it
    /// before then. Null if there is none to hand over.
    /// </summary>
    public PassRequest? Prepare(ReadOnlySpan<double> point, Workspace workspace)
    {
        Span<double> placed = stackalloc double[_dimension];
        for (int i = 0; i < _dimension; i++)
            placed[i] = Math.Clamp(point[i], _lower[i], _upper[i]);
        return _central || Coordinates.Place(placed[..Coordinates.Dimension]) == Placement.Rejected
            ? null
            : _prepared = Lay(placed, StepFor(Best.Rounding), standard: false, workspace);
    }

    public Placement Evaluate(Span<double> point, out double value, Span<double> gradient, Span<double> information)
    {
        Setup.CancellationToken.ThrowIfCancellationRequested();
        value = double.NaN;
        Placement placed = Coordinates.Place(point[..Coordinates.Dimension]);
        if (placed == Placement.Rejected)
            return placed;

        using Workspace workspace = Workspace.Rent();
        value = Evaluate(point, standard: false, gradient, information, workspace);
        NeededStandard |= double.IsNaN(value);
        if (double.IsNaN(value) && StandardBudget-- > 0)
            value = Evaluate(point, standard: true, gradient, information, workspace);
        return double.IsNaN(value) ? Placement.Rejected : placed;
    }

    /// <summary>The step that balances rounding against the error of the difference formula.</summary>
    private double StepFor(double rounding) =>
        _central ? Math.Max(1e-5, Math.Cbrt(rounding)) : Math.Max(LeastStep, Math.Sqrt(rounding));

    /// <summary>The value and derivatives by one of the filters; NaN if it cannot give them.</summary>
    private double Evaluate(
        ReadOnlySpan<double> point, bool standard, Span<double> gradient, Span<double> information, Workspace workspace)
    {
        int n = _dimension;
        Span<double> values = workspace.TakeSpan<double>(n + 1);
        Span<double> backward = workspace.TakeSpan<double>(n + 1);
        bool central = _central && !standard;
        double step = standard ? LeastStep : StepFor(Best.Rounding);
        for (bool again = true; again; step = StepFor(_trial.Rounding))
        {
            if ((central && !Pass(point, -step, standard, backward, workspace))
                || !Pass(point, step, standard, values, workspace))
                return double.NaN;
            again = !standard && StepFor(_trial.Rounding) > 30 * step;
        }

        int size = n + Setup.MeanColumns;
        Span<double> inLanes = workspace.TakeSpan<double>(n * n);
        Span<double> slopes = workspace.TakeSpan<double>(n);
        _trial.CombineWithoutMeans(0.5 - (Mix * Mix), inLanes, workspace.TakeSpan<double>(size * size));

        // A forward difference holds half the curvature too, and that is known.
        for (int lane = 0; lane < n; lane++)
        {
            slopes[lane] = central
                ? 0.5 * (values[lane + 1] - backward[lane + 1])
                : values[lane + 1] - values[0] - (0.5 * inLanes[(lane * n) + lane]);
        }

        Dense.Apply(_trial.Sensitivity, slopes, gradient);
        Dense.Sandwich(_trial.Sensitivity, inLanes, information, n, n);
        return double.IsFinite(Dense.Dot(gradient, gradient) + Dense.Dot(information, information)) ? values[0] : double.NaN;
    }

    /// <summary>Sets the lanes for the point placed last; null if the standard filter's steps leave the family.</summary>
    private PassRequest? Lay(ReadOnlySpan<double> point, double step, bool standard, Workspace workspace)
    {
        Shape shape = Coordinates.Shape;
        var models = new LaneModels(_dimension + 1, shape.Order, shape.MaOrder, Setup.Bands, workspace)
        {
            Rate = Setup.Rate,
            Unit = Setup.Unit,
            AtCarIntensity = Coordinates.IsCar,
            ArePerturbations = true,
        };
        models.SetShape(0, shape);
        Setup.Observe(models, 0, point[Coordinates.Dimension..], Best.Means);
        models.RepeatFrom(0);
        var perturbations = new Perturbations(Setup, Coordinates, models, _trial.Sensitivity, step);
        perturbations.StepExtras(point[Coordinates.Dimension..], Best.Means);
        if (!standard)
            perturbations.StepFactors();
        else if (!perturbations.StepCoordinates(point[..Coordinates.Dimension]))
            return null;
        return new PassRequest(
            Setup.Series,
            models,
            new LaneSums(models.Stride, Setup.MeanColumns, workspace),
            new LaneInformation(models.Count, Setup.MeanColumns, Mix, workspace));
    }

    /// <summary>Filters all lanes, and fills the trial evaluation and each lane's value. False if they are not usable.</summary>
    private bool Pass(ReadOnlySpan<double> point, double step, bool standard, Span<double> values, Workspace workspace)
    {
        bool done = _prepared is not null;
        if ((_prepared ?? Lay(point, step, standard, workspace)) is not var (series, models, sums, information))
            return false;
        _prepared = null;
        if (standard)
            StandardPass.Run(models, sums, information, series, Coordinates.NewShape(), workspace, Setup.CancellationToken);
        else if (!done)
            LanePass.Run(models, sums, information, series, workspace);

        Span<double> shifts = workspace.TakeSpan<double>(Setup.Bands);
        double factor = 1;
        for (int lane = _dimension; lane >= 0; lane--)
        {
            values[lane] = Setup.Objective(sums, lane, shifts, out factor);
            if (!(double.IsFinite(values[lane]) && sums.Rounding[lane] < RoundingLimit))
                return false;
        }

        (_trial.Factor, _trial.LogDeterminant, _trial.Rounding) = (factor, sums.LogDeterminant[0], sums.Rounding[0]);
        _trial.MeanGain = 0;
        for (int band = 0; band < Setup.Bands; band++)
        {
            _trial.Means[band] = Best.Means[band] + (shifts[band] * Setup.Unit);
            _trial.MeanGain += band < Setup.MeanColumns ? shifts[band] * sums.Product(0, band + 1, 0) / factor : 0;
        }

        _trial.Gather(information, Mix, sums.Product(0, 0, 0));
        return true;
    }
}
