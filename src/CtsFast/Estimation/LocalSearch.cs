using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>When a local search stops.</summary>
/// <param name="Tolerance">It has converged when a further step promises less than this.</param>
/// <param name="MaxIterations">The most trials after the start.</param>
internal readonly record struct SearchLimits(double Tolerance, int MaxIterations);

/// <summary>
/// One climb: damped Fisher scoring in a trust region. It is a state machine, which gives its <see cref="Next"/> trial and is
/// then told to <see cref="Advance"/>, so that many searches can share the lanes.
/// </summary>
internal sealed class LocalSearch
{
    public const int UsualFallbackBudget = 50;

    private const double FirstRadius = 0.7;

    /// <summary>The search is on a plateau when this many trials together gain less than 100 tolerances.</summary>
    private const int PlateauTrials = 10;

    private readonly SearchLimits _limits;
    private readonly CurvatureModel _curvature;
    private readonly double[] _step;
    private Trial _spare;
    private double _radius = FirstRadius, _valueAtLastCheck;
    private int _failures, _sinceInformation;
    private bool _precise;

    /// <summary>Whether the next trial is at the start or the best point, and not a step.</summary>
    private bool _repeats = true;

    /// <summary>Prepares a climb. If its start is rejected, it ends as stalled, with an infinite value.</summary>
    public LocalSearch(Problem problem, ReadOnlySpan<double> start, SearchLimits limits, Trial? near = null)
    {
        _limits = limits;
        _curvature = new CurvatureModel(start.Length);
        _step = new double[start.Length];
        (Best, _spare) = (problem.NewTrial().Ask(start, Wanted.Information, near), problem.NewTrial());
    }

    /// <summary>The best point so far.</summary>
    public Trial Best { get; private set; }

    public Problem Problem => Best.Problem;

    public ReadOnlySpan<double> Point => Best.Point;

    public double Value => Best.Value;

    public double Damping { get; private set; }

    /// <summary>What the next step is expected to gain.</summary>
    public double ExpectedGain { get; private set; } = double.PositiveInfinity;

    public int Iterations { get; private set; }

    /// <summary>Null while the search goes on.</summary>
    public SearchOutcome? Outcome { get; private set; }

    /// <summary>How many trials take only the gradient, between two that take the information too.</summary>
    public int GradientTrials { get; set; }

    /// <summary>How many more trials may use the problem's slow method. Past that they are rejected.</summary>
    public int FallbackBudget { get; set; } = UsualFallbackBudget;

    /// <summary>How many trials have needed the slow method, whether or not they got it.</summary>
    public int FallbackRequests { get; private set; }

    /// <summary>The number of its start, for a trace.</summary>
    public int Number { get; init; }

    /// <summary>Called after the start and after every step.</summary>
    public Action<LocalSearch>? Trace { get; init; }

    public static LocalSearch Better(LocalSearch first, LocalSearch second) => second.Value < first.Value ? second : first;

    /// <summary>Searches until it ends, or until a condition holds after a trial.</summary>
    public async Job<LocalSearch> Run(Scheduler scheduler, Func<LocalSearch, bool>? until = null)
    {
        while (Outcome is null && (_repeats || until?.Invoke(this) != true))
        {
            await scheduler.Evaluate(Next());
            Advance();
        }

        return this;
    }

    /// <summary>The trial to evaluate before <see cref="Advance"/>.</summary>
    public Trial Next()
    {
        Span<double> point = _spare.Point;
        for (int i = 0; i < point.Length; i++)
            point[i] = Best.Point[i] + (_repeats ? 0 : _step[i]);
        Wanted wanted =
            _repeats || _precise || Best.Pinned || _sinceInformation >= GradientTrials ? Wanted.Information : Wanted.Gradient;
        (_spare.Precise, _spare.AllowsFallback) = (_precise, FallbackBudget > 0);
        return _spare.Ask(point, wanted, Best.IsUsable ? Best : Best.Near);
    }

    /// <summary>Takes in the answer to the last trial, and plans the next.</summary>
    public void Advance()
    {
        Trial trial = _spare;
        if (trial.NeededFallback)
            (FallbackRequests, FallbackBudget) = (FallbackRequests + 1, FallbackBudget - 1);

        bool isNew = !_repeats || !Best.IsUsable;
        if (_repeats)
            Begin(trial);
        else
            Step(trial);
        if (isNew)
            Trace?.Invoke(this);
    }

    /// <summary>
    /// Goes on from the best point, whether or not the search had ended, with fresh information and a fresh radius.
    /// </summary>
    public void Restart(bool precise = false) => (_repeats, _precise, Outcome) = (true, _precise || precise, null);

    /// <summary>½·dᵀId for the way d to another point: the log-likelihood between them, if they are close.</summary>
    public double Separation(ReadOnlySpan<double> point)
    {
        Span<double> way = stackalloc double[_step.Length];
        for (int i = 0; i < way.Length; i++)
            way[i] = point[i] - Best.Point[i];
        return 0.5 * Dense.Quadratic(_curvature.Metric, way);
    }

    /// <summary>What a scoring step within a radius would gain. With no limit, that is half the score statistic.</summary>
    public double GainWithin(double radius) =>
        DampedStep.Find(Problem.Space, Point, Best.Gradient, _curvature.Metric, radius, stackalloc double[_step.Length]).Gain;

    private void Begin(Trial trial)
    {
        _repeats = false;
        if (trial.IsUsable)
        {
            Accept(trial);
            _curvature.Reset(trial.Information);
            (_radius, _valueAtLastCheck) = (FirstRadius, Value);
        }

        if (Best.IsUsable)
            Plan();
        else
            Outcome = new SearchOutcome(StopReason.Stalled, Iterations, 0);
    }

    private void Step(Trial trial)
    {
        Iterations++;
        _sinceInformation++;
        double gain = Value - trial.Value;
        Resize(gain);
        bool lostCurvature = (trial.Relabelled || trial.Pinned) && trial.Wanted != Wanted.Information;
        if (trial.IsUsable && !lostCurvature)
            _curvature.Learn(Best, trial, gain > 0);
        if (gain > 0)
            Accept(trial);

        // A short step that fails means that the differences are too coarse, or that the updates have gone astray.
        _failures = gain > 0 ? 0 : _failures + 1;
        if (gain > 0 && lostCurvature)
            Restart();
        else if (_failures >= 2 && ExpectedGain < 0.1 && !_precise && trial.Wanted == Wanted.Information && GradientTrials == 0)
            Restart(precise: true);
        else
            Plan();

        if (Outcome is null && !_repeats && Iterations % PlateauTrials == 0)
        {
            if (_valueAtLastCheck - Value < 100 * _limits.Tolerance && ExpectedGain < 100 * _limits.Tolerance)
                Finish(StopReason.Plateau);
            _valueAtLastCheck = Value;
        }
    }

    private void Accept(Trial trial)
    {
        (Best, _spare) = (trial, Best);
        _sinceInformation = trial.Wanted == Wanted.Information ? 0 : _sinceInformation;
    }

    private void Resize(double gain)
    {
        double length = Dense.Norm(_step);
        if (gain < 0.25 * ExpectedGain)
        {
            // Go to where a parabola through the slope and the trial has its minimum.
            double slope = -Dense.Dot(Best.Gradient, _step);
            _radius = length * Math.Clamp(0.5 * slope / (slope - gain), 0.15, 0.6);
        }
        else if (gain > 0.7 * ExpectedGain)
        {
            _radius = Math.Min(Math.Max(2 * length, _radius), Problem.LongestStep);
        }
    }

    /// <summary>Chooses the next step, or finishes.</summary>
    private void Plan()
    {
        PlanWithin(_curvature.Matrix, _radius);

        // A step that a bound cuts short may promise nothing, while a shorter one does.
        for (int i = 0; i < 20 && ExpectedGain < 0; i++)
            PlanWithin(_curvature.Matrix, _radius = 0.3 * Math.Min(_radius, Dense.Norm(_step)));

        if (Best.Degenerate && GainWithin(FirstRadius) > 1)
        {
            Finish(StopReason.NoMaximum);
        }
        else if (ExpectedGain >= _limits.Tolerance)
        {
            if (Iterations >= _limits.MaxIterations)
                Finish(StopReason.IterationLimit);
        }
        else if (Damping == 0 && ExpectedGain >= 0)
        {
            Finish(StopReason.Converged);
        }
        else
        {
            PlanWithin(_curvature.Metric, 0.01);
            Finish(ExpectedGain < 0.05 ? StopReason.Plateau : StopReason.Stalled);
        }
    }

    private void PlanWithin(double[] curvature, double radius) =>
        (Damping, ExpectedGain) = DampedStep.Find(Problem.Space, Point, Best.Gradient, curvature, radius, _step);

    private void Finish(StopReason reason) => Outcome = new SearchOutcome(reason, Iterations, Math.Abs(ExpectedGain));
}
