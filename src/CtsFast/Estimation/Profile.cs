using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>
/// A smooth function ψ of a point, on a scale where 1 is a large move. It fills in its gradient, which starts at zero.
/// </summary>
internal delegate double Quantity(ReadOnlySpan<double> point, Span<double> gradient);

/// <summary>
/// Finds an end of a profile-likelihood interval: the largest or least ψ among the points whose value is at most some level.
/// There ∇f = t·∇ψ and f = level. Each trial is a damped Newton step on f − t·ψ, with t chosen anew so that the quadratic
/// model lands on the level (Venzon and Moolgavkar, 1988). The other parameters need no search of their own.
/// </summary>
internal sealed class Profile
{
    /// <summary>Half the 95% point of χ² with one degree of freedom.</summary>
    public const double Drop95 = 0.5 * Distributions.Normal95 * Distributions.Normal95;

    private const int MostTrials = 40;

    /// <summary>
    /// Within this of the level and of the profile, in log-likelihood, the model's last step is taken on trust.
    /// </summary>
    private const double Closeness = 0.03;

    private readonly Quantity _quantity;
    private readonly int _direction;
    private readonly double _level;
    private readonly CurvatureModel _curvature;
    private readonly double[] _slope, _step;
    private double _radius = 1.5, _tilt, _expected;

    private Profile(Trial start, Quantity quantity, int direction, double level)
    {
        int n = start.Point.Length;
        (_quantity, _direction, _level) = (quantity, direction, level);
        (_slope, _step, _curvature) = (new double[n], new double[n], new CurvatureModel(n));
        _curvature.Reset(start.Information);
    }

    /// <summary>ψ for one coordinate.</summary>
    public static Quantity Coordinate(int index) => (point, gradient) =>
    {
        gradient[index] = 1;
        return point[index];
    };

    /// <summary>The end in one direction; infinite if ψ passes a limit first, and the bound if it meets one.</summary>
    /// <param name="scheduler">Evaluates the trials.</param>
    /// <param name="start">A trial with the information, below the level.</param>
    /// <param name="quantity">ψ.</param>
    /// <param name="direction">1 for the upper end, and −1 for the lower.</param>
    /// <param name="level">The value at the end.</param>
    /// <param name="limit">The ψ beyond which an end bounds nothing.</param>
    /// <param name="trusted">An end that the information at the start puts closer than this is taken without a trial.</param>
    public static async Job<double> End(
        Scheduler scheduler, Trial start, Quantity quantity, int direction, double level, double limit, double trusted = 0)
    {
        var profile = new Profile(start, quantity, direction, level);
        Trial current = start, spare = start.Problem.NewTrial();
        double here = profile.Measure(start), reach = here;
        for (int trials = 0; reach < direction * limit; trials++)
        {
            if (profile.Plan(current, spare.Point, trials == 0 ? trusted : 0) is { } last)
            {
                double end = Math.Max(reach, here + last);
                return end < direction * limit ? direction * end : Unbounded(direction);
            }

            if (trials == MostTrials || profile._radius < 1e-6)
                return direction * reach;

            spare.AllowsFallback = start.NeededFallback && trials < 12;
            await scheduler.Evaluate(spare.Ask(spare.Point, trials % 8 == 7 ? Wanted.Information : Wanted.Gradient, current));
            double there = profile.Measure(spare);
            reach = spare.Value <= level ? Math.Max(reach, there) : reach;
            if (profile.Accepts(current, spare, there - here))
                (current, spare, here) = (spare, current == start ? start.Problem.NewTrial() : current, there);
        }

        return Unbounded(direction);
    }

    private static double Unbounded(int direction) => direction * double.PositiveInfinity;

    /// <summary>ψ in the direction sought. Its gradient goes into the slope.</summary>
    private double Measure(Trial trial)
    {
        Array.Clear(_slope);
        double value = _direction * _quantity(trial.Point, _slope);
        Dense.Scale(_slope, _direction);
        return value;
    }

    /// <summary>Writes the next point. Where no more trials are needed, it returns what is left of the way in ψ.</summary>
    private double? Plan(Trial current, Span<double> next, double trusted)
    {
        int n = _step.Length;
        ParameterSpace space = current.Problem.Space;
        Span<double> tilted = stackalloc double[n], g = stackalloc double[n], c = stackalloc double[n];
        Span<double> factor = n <= 64 ? stackalloc double[n * n] : new double[n * n];
        Span<bool> held = stackalloc bool[n];
        Measure(current);
        for (int i = 0; i < n; i++)
            tilted[i] = current.Gradient[i] - (Math.Max(_tilt, 1e-9) * _slope[i]);
        DampedStep.Hold(space, current.Point, tilted, held);
        for (int i = 0; i < n; i++)
        {
            // A start on a bound may leave it inward, if that is the way to the end.
            held[i] &= _tilt > 0 || space[i].IsFixed || _slope[i] * current.Gradient[i] <= 0;
            (g[i], c[i]) = held[i] ? (0, 0) : (current.Gradient[i], _slope[i]);
        }

        // The ridge stands for the trust region, in directions that the data say nothing of.
        for (double ridge = 1e-4; !DampedStep.Factor(_curvature.Matrix, held, ridge, factor); ridge *= 10)
        {
            if (ridge > 1e20)
                return 0;
        }

        // With H = LLᵀ, g ← L⁻¹g and c ← L⁻¹∇ψ, the model's value after the step is f − ½g·g + ½t²·c·c.
        Cholesky.Forward(factor, g);
        Cholesky.Forward(factor, c);
        double gg = Dense.Dot(g, g), gc = Dense.Dot(g, c), cc = Dense.Dot(c, c);
        double room = _level - current.Value;
        if (!(cc > 0) && room > -Closeness)
            return 0;
        _tilt = cc > 0 ? Math.Sqrt(Math.Max(0, (2 * room) + gg) / cc) : 0;
        double left = (_tilt * cc) - gc;
        bool isClose = Math.Abs(room) < Closeness && 0.5 * (gg - (gc * gc / cc)) < 0.1 * Closeness && gc > 0;
        if (Math.Abs(left) < trusted || (isClose && Math.Abs(left) < 0.1))
            return left;

        for (int i = 0; i < n; i++)
            tilted[i] = current.Gradient[i] - (_tilt * _slope[i]);
        _expected = DampedStep.Find(space, current.Point, tilted, _curvature.Matrix, _radius, _step).Gain;
        for (int i = 0; i < n; i++)
            next[i] = current.Point[i] + _step[i];
        return null;
    }

    /// <summary>Whether a trial got further within the level, or lowered f − t·ψ. It also sets the radius.</summary>
    private bool Accepts(Trial current, Trial trial, double advance)
    {
        double gain = current.Value - trial.Value + (_tilt * advance);
        bool accepted = gain > 0 || (trial.Value <= _level && advance > 0);
        if (trial.IsUsable)
            _curvature.Learn(current, trial, accepted);

        double length = Dense.Norm(_step);
        if (!accepted)
            _radius = 0.4 * length;
        else if (gain > 0.5 * _expected || trial.Value < _level - Closeness)
            _radius = Math.Min(Math.Max(2 * length, _radius), current.Problem.LongestStep);
        return accepted;
    }
}
