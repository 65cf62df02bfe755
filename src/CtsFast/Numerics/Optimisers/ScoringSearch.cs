namespace CtsFast.Numerics;

/// <summary>
/// Damped Fisher scoring in a trust region. A secant term learns what the information matrix misses of the true
/// curvature, and is used whenever it foretold the last step better. The caller drives it one <see cref="Step"/> at a time.
/// </summary>
internal sealed class ScoringSearch
{
    private const double FirstRadius = 0.7;

    /// <summary>The search is on a plateau when this many trials together gain less than 100 tolerances.</summary>
    private const int PlateauTrials = 10;

    private readonly IScoringProblem _problem;
    private readonly int _n;
    private readonly double _tolerance;
    private readonly int _maxIterations;
    private readonly LevenbergStep _solver;
    private readonly double[] _secant;
    private readonly double[] _curvature;
    private readonly double[] _step;

    /// <summary>A matrix times the step, for a moment.</summary>
    private readonly double[] _image;
    private readonly bool[] _held;
    private Sample _current;
    private Sample _trial;
    private double _radius = FirstRadius;
    private double _valueAtLastCheck;
    private bool _useSecant;
    private int _iterations;
    private int _failures;

    /// <summary>Evaluates the start. If that is rejected, <see cref="Value"/> is infinite and there are no steps.</summary>
    public ScoringSearch(IScoringProblem problem, ReadOnlySpan<double> start, double tolerance, int maxIterations)
    {
        (_problem, _n, _tolerance, _maxIterations) = (problem, start.Length, tolerance, maxIterations);
        _solver = new LevenbergStep(_n);
        _secant = new double[_n * _n];
        _curvature = new double[_n * _n];
        _step = new double[_n];
        _image = new double[_n];
        _held = new bool[_n];
        _current = new Sample(_n);
        _trial = new Sample(_n);
        for (int i = 0; i < _n; i++)
            _current.Point[i] = Math.Clamp(start[i], problem.Lower[i], problem.Upper[i]);
        if (Evaluate(_current) == Placement.Rejected)
        {
            Finish(StopReason.Stalled);
            return;
        }

        problem.Accept();
        _valueAtLastCheck = Value;
        Plan();
    }

    /// <summary>The best point so far.</summary>
    public ReadOnlySpan<double> Point => _current.Point;

    public double Value => _current.Value;

    public double Damping => _solver.Damping;

    /// <summary>What the next step is expected to gain.</summary>
    public double ExpectedGain { get; private set; }

    public int Iterations => _iterations;

    /// <summary>Null while the search goes on.</summary>
    public SearchOutcome? Outcome { get; private set; }

    /// <summary>½·dᵀId for the way d to another point: the log-likelihood between them, if they are close.</summary>
    public double Separation(ReadOnlySpan<double> point)
    {
        Span<double> way = stackalloc double[_n];
        for (int i = 0; i < _n; i++)
            way[i] = point[i] - _current.Point[i];
        return 0.5 * Quadratic(_current.Information, way);
    }

    /// <summary>What a full scoring step would gain: half the score statistic.</summary>
    public double UndampedGain()
    {
        _current.Information.CopyTo(_curvature, 0);
        PlanWithin(double.MaxValue);
        double gain = ExpectedGain;
        Plan();
        return gain;
    }

    /// <summary>The point that the next trial will be made at.</summary>
    public ReadOnlySpan<double> NextPoint()
    {
        for (int i = 0; i < _n; i++)
            _trial.Point[i] = Math.Clamp(_current.Point[i] + _step[i], _problem.Lower[i], _problem.Upper[i]);
        return _trial.Point;
    }

    /// <summary>Makes one trial.</summary>
    public void Step()
    {
        _iterations++;
        NextPoint();
        Placement trial = Evaluate(_trial);
        double gain = Value - _trial.Value;
        Resize(gain);
        if (trial == Placement.Evaluated)
            LearnCurvature(gain);
        if (gain > 0)
        {
            (_current, _trial) = (_trial, _current);
            _problem.Accept();
            if (trial == Placement.Relabelled)
                Array.Clear(_secant);
        }

        // A short step that fails means that the gradient is wrong.
        _failures = gain > 0 ? 0 : _failures + 1;
        if (_failures >= 2 && ExpectedGain < 0.1 && _problem.Refine())
            Restart();

        Plan();
        if (Outcome is null && _iterations % PlateauTrials == 0)
        {
            if (_valueAtLastCheck - Value < 100 * _tolerance && ExpectedGain < 100 * _tolerance)
                Finish(StopReason.Plateau);
            _valueAtLastCheck = Value;
        }
    }

    private void Restart()
    {
        _current.Point.CopyTo(_trial.Point, 0);
        if (Evaluate(_trial) == Placement.Rejected)
            return;
        (_current, _trial) = (_trial, _current);
        _problem.Accept();
        Array.Clear(_secant);
        _radius = FirstRadius;
    }

    private Placement Evaluate(Sample sample)
    {
        Placement trial = _problem.Evaluate(sample.Point, out sample.Value, sample.Gradient, sample.Information);
        if (trial == Placement.Rejected)
            sample.Value = double.PositiveInfinity;
        return trial;
    }

    private void Resize(double gain)
    {
        double length = Dense.Norm(_step);
        if (gain < 0.25 * ExpectedGain)
        {
            // Go to where a parabola through the slope and the trial has its minimum.
            double slope = -Dense.Dot(_current.Gradient, _step);
            _radius = length * Math.Clamp(0.5 * slope / (slope - gain), 0.15, 0.6);
        }
        else if (gain > 0.7 * ExpectedGain)
        {
            _radius = Math.Min(Math.Max(2 * length, _radius), _problem.LongestStep);
        }
    }

    /// <summary>Makes information + secant reproduce the change in the gradient over the step just tried.</summary>
    private void LearnCurvature(double gain)
    {
        Span<double> scratch = stackalloc double[3 * _n];
        Span<double> missed = scratch[.._n], change = scratch.Slice(_n, _n), learnt = scratch[(2 * _n)..];
        for (int i = 0; i < _n; i++)
            _step[i] = _trial.Point[i] - _current.Point[i];

        Dense.Multiply(_step, _secant, learnt, 1, _n, _n);
        Dense.Multiply(_step, _current.Information, missed, 1, _n, _n);
        double alongStep = Dense.Dot(learnt, _step);
        double plainGain = -Dense.Dot(_current.Gradient, _step) - (0.5 * Dense.Dot(missed, _step));
        _useSecant = Math.Abs(plainGain - (0.5 * alongStep) - gain) <= Math.Abs(plainGain - gain);
        if (gain <= 0)
            return;

        Dense.Multiply(_step, _trial.Information, change, 1, _n, _n);
        for (int i = 0; i < _n; i++)
            missed[i] = _trial.Gradient[i] - _current.Gradient[i] - (0.5 * (missed[i] + change[i]));

        // Shrink a secant term that overstates what is missing, as it does when it was learnt far from here.
        double missing = Dense.Dot(missed, _step);
        double shrink = Math.Abs(alongStep) > Math.Abs(missing) ? Math.Abs(missing / alongStep) : 1;
        Dense.AddScaled(missed, -shrink, learnt);

        // The symmetric rank-two update of least size in the metric of the information.
        double scale = 1 / Dense.Dot(change, _step);
        if (!(Math.Abs(scale) < 1e200))
            return;
        Dense.AddScaled(missed, -0.5 * scale * Dense.Dot(missed, _step), change);
        for (int i = 0; i < _n; i++)
        {
            Span<double> row = _secant.AsSpan(i * _n, _n);
            var (byMissed, byChange) = (scale * missed[i], scale * change[i]);
            for (int j = 0; j < row.Length; j++)
                row[j] = (shrink * row[j]) + ((byMissed * change[j]) + (byChange * missed[j]));
        }
    }

    /// <summary>Chooses the next step, or finishes.</summary>
    private void Plan()
    {
        _current.Information.CopyTo(_curvature, 0);
        if (_useSecant)
            Dense.AddScaled(_curvature, 1, _secant);
        PlanWithin(_radius);

        // A step that a bound cuts short may promise nothing, while a shorter one does.
        for (int i = 0; i < 20 && ExpectedGain < 0; i++)
            PlanWithin(_radius = 0.3 * Math.Min(_radius, Dense.Norm(_step)));

        if (ExpectedGain >= _tolerance)
        {
            if (_iterations >= _maxIterations)
                Finish(StopReason.IterationLimit);
        }
        else if (Damping == 0 && ExpectedGain >= 0)
        {
            Finish(StopReason.Converged);
        }
        else
        {
            _current.Information.CopyTo(_curvature, 0);
            PlanWithin(0.01);
            Finish(ExpectedGain < 0.05 ? StopReason.Plateau : StopReason.Stalled);
        }
    }

    private void PlanWithin(double radius)
    {
        ReadOnlySpan<double> lower = _problem.Lower;
        ReadOnlySpan<double> upper = _problem.Upper;
        double[] x = _current.Point;
        for (int i = 0; i < _n; i++)
            _held[i] = _current.Gradient[i] > 0 ? x[i] <= lower[i] : x[i] >= upper[i];

        // Hold any coordinate that the step would push through the bound that it stands on, and solve again.
        for (bool again = true; again;)
        {
            again = false;
            if (!_solver.Solve(_curvature, _current.Gradient, _held, radius, _step))
                Array.Clear(_step);
            for (int i = 0; i < _n; i++)
            {
                if (!_held[i] && (_step[i] < 0 ? x[i] <= lower[i] : _step[i] > 0 && x[i] >= upper[i]))
                    _held[i] = again = true;
            }
        }

        for (int i = 0; i < _n; i++)
            _step[i] = Math.Min(Math.Max(_step[i], lower[i] - x[i]), upper[i] - x[i]);
        ExpectedGain = -Dense.Dot(_current.Gradient, _step) - (0.5 * Quadratic(_curvature, _step));
    }

    private void Finish(StopReason reason) => Outcome = new SearchOutcome(reason, _iterations, Math.Abs(ExpectedGain));

    private double Quadratic(double[] matrix, ReadOnlySpan<double> x)
    {
        Dense.Multiply(x, matrix, _image, 1, _n, _n);
        return Dense.Dot(x, _image);
    }

    private sealed class Sample(int n)
    {
        public double Value;

        public double[] Point { get; } = new double[n];

        public double[] Gradient { get; } = new double[n];

        public double[] Information { get; } = new double[n * n];
    }
}
