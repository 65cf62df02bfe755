using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>The gradient and the information at a point, in the search's variables.</summary>
internal sealed class Slopes(int n)
{
    public double[] Gradient { get; } = new double[n];

    public double[] Information { get; } = new double[n * n];
}

/// <summary>
/// The objective as the scoring search sees it. At each trial the integrator chooses its steps once, and the differences repeat
/// them. A trial close to the best point repeats that point's steps, so that the last small gains are not lost in noise.
/// </summary>
internal sealed class SdeProblem : IScoringProblem
{
    private const double NearBest = 0.02;
    private const double NearPlan = 0.1;

    /// <summary>A trial that is this much worse than the best is not worth a gradient.</summary>
    private const double Hopeless = 10;

    private readonly SdeObjective _objective;
    private readonly Coordinates _coordinates;
    private readonly DifferencedProblem _differences;
    private readonly double[] _trialPoint;
    private readonly double[] _bestPoint;
    private readonly double[] _planPoint;
    private Slopes _trialSlopes;
    private Pass _spare;
    private Pass _best;
    private Pass _pass;
    private bool _isCentre;
    private double _trialValue;
    private double _bestValue = double.PositiveInfinity;

    public SdeProblem(SdeObjective objective, Coordinates coordinates, double tolerance)
    {
        (_objective, _coordinates) = (objective, coordinates);
        int n = coordinates.Free.Length;
        (_trialPoint, _bestPoint, _planPoint) = (new double[n], new double[n], new double[n]);
        (BestSlopes, _trialSlopes) = (new Slopes(n), new Slopes(n));
        _spare = objective.NewPass(tolerance);
        _pass = _best = objective.NewPass(tolerance);
        double step = objective.IsExact || _best.Stepping.Plan is not null ? 1e-6 : 3e-5;
        _differences =
            new DifferencedProblem(Function, objective.Terms, coordinates.Lower, coordinates.Upper, objective.Threads, step);
    }

    public ReadOnlySpan<double> Lower => _coordinates.Lower;

    public ReadOnlySpan<double> Upper => _coordinates.Upper;

    public double LongestStep => 2;

    public Slopes BestSlopes { get; private set; }

    public Placement Evaluate(Span<double> point, out double value, Span<double> gradient, Span<double> information)
    {
        point.CopyTo(_trialPoint);
        if (_best.Stepping.Plan is not { Count: > 0 } plan)
            _pass = _spare;
        else if (Distance(_bestPoint) < NearBest && Distance(_planPoint) < NearPlan)
            _pass = _best with { Stepping = _best.Stepping with { Replays = true } };
        else
            _pass = _spare with { Stepping = _spare.Stepping with { MostSteps = 10_000 + (30L * plan.Count) } };
        if (!_pass.Stepping.Replays)
            _pass.Stepping.Plan?.Clear();
        _isCentre = true;
        Placement trial = _differences.Evaluate(point, out value, gradient, information);
        gradient.CopyTo(_trialSlopes.Gradient);
        information.CopyTo(_trialSlopes.Information);
        return trial;
    }

    public void Accept()
    {
        _bestValue = _trialValue;
        (BestSlopes, _trialSlopes) = (_trialSlopes, BestSlopes);
        _trialPoint.CopyTo(_bestPoint, 0);
        if (_pass.Stepping.Plan == _best.Stepping.Plan)
            return;
        (_best, _spare) = (_spare, _best);
        _trialPoint.CopyTo(_planPoint, 0);
    }

    public bool Refine() => _differences.Refine();

    private double Distance(double[] other)
    {
        double distance = 0;
        for (int i = 0; i < other.Length; i++)
            distance = Math.Max(distance, Math.Abs(other[i] - _trialPoint[i]));
        return distance;
    }

    /// <summary>The first call of a trial is at its centre, on one thread.</summary>
    private double Function(ReadOnlySpan<double> point, Span<double> innovations, Span<double> variances)
    {
        double value = _objective.Evaluate(_coordinates.ValuesAt(point), _pass, innovations, variances).Objective;
        if (!_isCentre)
            return value;
        (_isCentre, _trialValue, _pass) = (false, value, _pass.Repeated());
        return value > _bestValue + Hopeless ? double.NaN : value;
    }
}
