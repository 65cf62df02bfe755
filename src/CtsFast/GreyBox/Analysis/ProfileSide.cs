using System.Collections.Immutable;
using CtsFast.Estimation;

namespace CtsFast.GreyBox;

/// <summary>The best fit with one parameter held at a value. Its figures are NaN where there is none.</summary>
internal sealed record ProfilePoint(double Value, double Nll, double Objective, double Rise, double[] Parameters)
{
    /// <summary>√(2·rise), which is nearly straight in the value.</summary>
    public double Root => Math.Sqrt(2 * Math.Max(0, Rise));
}

/// <summary>One half of a profile: a walk away from the estimate, each fit starting from the one before.</summary>
internal sealed class ProfileSide
{
    private const int MostPoints = 30;

    /// <summary>The walk aims at this many points within the interval, and goes one or two beyond.</summary>
    private const int PointsInside = 4;

    private readonly SdeProblem _problem;
    private readonly SdeFit _fit;
    private readonly int _position;
    private readonly int _direction;
    private readonly double _error;

    public ProfileSide(SdeProblem problem, SdeFit fit, int estimate, int direction)
    {
        (_problem, _fit, _position, _direction) = (problem, fit, fit.Free[estimate], direction);
        _error = fit.Estimates[estimate].StandardError;
        Centre =
            new ProfilePoint(fit.Estimates[estimate].Value, fit.Likelihood.Nll, fit.Likelihood.Objective, 0, fit.Model.Values());
    }

    public ProfilePoint Centre { get; }

    public List<ProfilePoint> Points { get; } = [];

    /// <summary>Where the rise reaches the threshold; NaN if it does not.</summary>
    public double Limit { get; private set; } = double.NaN;

    /// <summary>Walks until the root is well past z, and finds where it equals z.</summary>
    public void Walk(double z)
    {
        Parameter axis = _problem.Space[_position];
        double edge = _direction < 0 ? axis.Lower : axis.Upper;
        double stride = z / (PointsInside + 0.5);
        double step = double.IsFinite(_error) ? Math.Min(0.5, stride * _error / axis.SlopeAt(Centre.Value)) : 0.02;
        ProfilePoint last = Centre;
        for (int trial = 0; trial < MostPoints && last.Value != edge && last.Root < 1.25 * z; trial++)
        {
            double value = _problem.Space.ValueAt(_position, axis.CoordinateOf(last.Value) + (_direction * step));
            ProfilePoint next = Solve(value, last);
            double climb = next.Root - last.Root;
            if (!(climb < 4 * stride) && step > 1e-9)
            {
                step *= double.IsNaN(climb) ? 0.25 : Math.Max(0.02, stride / climb);
                if (double.IsNaN(Limit) && next.Root >= z && trial >= MostPoints / 2)
                    Limit = Crossing(last, next, z);
                continue;
            }

            if (double.IsNaN(climb))
                break;
            if (double.IsNaN(Limit) && next.Root >= z)
                Limit = Crossing(last, next, z);
            Points.Add(last = next);
            step = Math.Min(2, step * Math.Clamp(stride / Math.Max(climb, 1e-9), 0.5, 2.5));
        }
    }

    /// <summary>Replaces the walk's points by those of some values that lie on this side.</summary>
    public void Visit(ImmutableArray<double> values)
    {
        List<ProfilePoint> known = [Centre, .. Points];
        Points.Clear();
        foreach (double value in
            values.Where(value => value >= Centre.Value == _direction > 0).OrderBy(value => _direction * value))
        {
            Points.Add(Solve(value, known.MinBy(point => Math.Abs(point.Value - value))!));
            if (!double.IsNaN(Points[^1].Nll))
                known.Add(Points[^1]);
        }
    }

    /// <summary>False position on the root, with a halving whenever one end has stayed put.</summary>
    private double Crossing(ProfilePoint inside, ProfilePoint outside, double z)
    {
        (double below, double above) = (z - inside.Root, outside.Root - z);
        double value = outside.Value;
        for (int trial = 0, lastSide = 0; trial < 20; trial++)
        {
            value = inside.Value + ((outside.Value - inside.Value) * below / (below + above));
            ProfilePoint point = Solve(value, inside);
            double miss = point.Root - z;
            if (!(Math.Abs(miss) > 1e-4))
                break;
            if (miss < 0)
                (inside, below, above, lastSide) = (point, -miss, lastSide < 0 ? 0.5 * above : above, -1);
            else
                (outside, above, below, lastSide) = (point, miss, lastSide > 0 ? 0.5 * below : below, 1);
        }

        return value;
    }

    private ProfilePoint Solve(double value, ProfilePoint near)
    {
        if (SdeOptimum.Find(_problem.Fixing(_position, value), near.Parameters) is not { Likelihood: var found } optimum)
            return new ProfilePoint(value, double.NaN, double.NaN, double.NaN, near.Parameters);
        double rise = found.Nll + found.Prior - _fit.Likelihood.Nll - _fit.Likelihood.Prior;
        return new ProfilePoint(value, found.Nll, found.Objective, rise, optimum.Values);
    }
}
