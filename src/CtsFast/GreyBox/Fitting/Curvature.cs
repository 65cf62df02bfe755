using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>What the data say of one estimate.</summary>
internal enum Standing
{
    Determined,
    OnBound,

    /// <summary>It has no effect on the likelihood, or next to none.</summary>
    Flat,

    /// <summary>Other parameters can undo any change in it.</summary>
    Confounded,
}

/// <summary>The information at a minimum, which tells what is determined, and the Hessian, which tells how well.</summary>
internal sealed class Curvature
{
    /// <summary>Information in the search's variables below which even a move of many units changes nothing.</summary>
    private const double Negligible = 1e-4;

    /// <summary>A parameter is redundant when the others leave it less than this share of its information.</summary>
    private const double Redundant = 1e-9;

    private readonly SdeObjective _objective;
    private readonly Minimum _minimum;
    private readonly Coordinates _coordinates;
    private readonly double[] _information;
    private readonly double[] _gradient;
    private readonly int _n;

    /// <summary>A set of variables whose information is not singular.</summary>
    private int[] _basis = [];
    private double[]? _inverseInformation;

    public Curvature(SdeObjective objective, Minimum minimum, int[] free)
    {
        (_objective, _minimum, _n) = (objective, minimum, free.Length);
        _coordinates = minimum.Coordinates;
        (_information, _gradient, Standings) = (minimum.Slopes.Information, minimum.Slopes.Gradient, new Standing[_n]);
        double[] point = _coordinates.PointOf(minimum.Values);
        for (int i = 0; i < _n; i++)
        {
            // Within a thousandth of a standard error counts as on it.
            double distance = Math.Min(point[i] - _coordinates.Lower[i], _coordinates.Upper[i] - point[i]);
            double information = _information[(i * _n) + i];
            if (distance < 1e-12 || (distance < 1e-4 && distance * distance * information < 1e-6))
                Standings[i] = Standing.OnBound;
            else if (!(information > Negligible))
                Standings[i] = Standing.Flat;
        }

        FindBasis();
    }

    public Standing[] Standings { get; }

    /// <summary>Whether the Hessian had to give way to the information, not being positive definite.</summary>
    public bool IsApproximate { get; private set; }

    private double[] InverseHessian => field ??= InvertHessian();

    /// <summary>∂objective/∂p at a point near the minimum.</summary>
    public double Slope(Minimum at, int i) => at.Slopes.Gradient[i] / Stretch(i);

    /// <summary>Whether an estimate could move by a large factor, the others following, at little cost.</summary>
    public bool IsVague(int i)
    {
        if (_inverseInformation is null)
            Cholesky.InvertInformation(_inverseInformation = BasisInformation(), _basis.Length);
        return Array.IndexOf(_basis, i) is var a && (a < 0 || _inverseInformation[a * (_basis.Length + 1)] > 4);
    }

    /// <summary>Whether the penalty, more than the data, holds an estimate where it is.</summary>
    public bool IsHeldByPenalty(int i)
    {
        int position = _coordinates.Free[i];
        SdeParameter parameter = _objective.Model.Parameters[position] with { Value = _minimum.Values[position] };
        double distance = Math.Min(parameter.Value - parameter.Lower, parameter.Upper - parameter.Value);
        double bend = 2 * Math.Abs(_objective.PenaltySlope(parameter) / parameter.Value) / distance;
        return bend * Stretch(i) * Stretch(i) > 0.1 * _information[(i * _n) + i];
    }

    /// <summary>The covariance of the estimates: the inverse Hessian, with NaN for any that is not determined.</summary>
    public double[] Covariance()
    {
        int m = _basis.Length;
        double[] inverse = InverseHessian;
        var covariance = new double[_n * _n];
        covariance.AsSpan().Fill(double.NaN);
        for (int a = 0; a < m; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                (int i, int j) = (_basis[a], _basis[b]);
                if (Standings[i] == Standing.Determined && Standings[j] == Standing.Determined)
                    covariance[(i * _n) + j] = covariance[(j * _n) + i] = inverse[(a * m) + b] * Stretch(i) * Stretch(j);
            }
        }

        return covariance;
    }

    /// <summary>
    /// The minimum after one Newton step, which doubles the digits that the search left, unless that is no better.
    /// </summary>
    public Minimum Polish()
    {
        int m = _basis.Length;
        double[] point = _coordinates.PointOf(_minimum.Values);
        double[] inverse = InverseHessian;
        if (!_minimum.Converged || IsApproximate || m == 0)
            return _minimum;
        for (int entry = 0; entry < inverse.Length; entry++)
            point[_basis[entry / m]] -= inverse[entry] * _gradient[_basis[entry % m]];
        foreach (int i in _basis)
        {
            if (!(point[i] > _coordinates.Lower[i] && point[i] < _coordinates.Upper[i]))
                return _minimum;
        }

        double[] values = _coordinates.ValuesAt(point);
        SdeLikelihood likelihood =
            _objective.Evaluate(values, new Pass(new Stepping(_objective.Options.IntegrationTolerance)), [], []);
        var slopes = new Slopes(_n);
        return likelihood.Objective <= _minimum.Likelihood.Objective
            && new SdeProblem(_objective, _coordinates, _minimum.Accuracy)
                .Evaluate(point, out _, slopes.Gradient, slopes.Information) == Placement.Evaluated
            ? _minimum with { Values = values, Likelihood = likelihood, Slopes = slopes }
            : _minimum;
    }

    private double[] InvertHessian()
    {
        double[] inverse = Hessian();
        if (!Cholesky.Factor([.. inverse], _basis.Length))
            (inverse, IsApproximate) = (BasisInformation(), true);
        Cholesky.InvertInformation(inverse, _basis.Length);
        return inverse;
    }

    private double Stretch(int i) => _coordinates.Slope(i, _minimum.Values[_coordinates.Free[i]]);

    /// <summary>By variables that are linear in the parameters, and with the integrator's steps and the outliers kept.</summary>
    private double[] Hessian()
    {
        Pass pass = _objective.NewPass(_minimum.Accuracy);
        _objective.Evaluate(_minimum.Values, pass, [], []);
        Pass repeated = pass.Repeated();
        double rise = _objective.IsExact || pass.Stepping.Plan is not null ? 1e-4 : 1e-2;
        var scales = new double[_basis.Length];
        for (int a = 0; a < scales.Length; a++)
            scales[a] = Math.Min(1, 1e3 * Math.Sqrt(2 * rise / _information[_basis[a] * (_n + 1)]));

        double Moved(ReadOnlySpan<double> shift)
        {
            double[] values = [.. _minimum.Values];
            for (int a = 0; a < shift.Length; a++)
                values[_coordinates.Free[_basis[a]]] += shift[a] * Stretch(_basis[a]);
            return _objective.Evaluate(values, repeated, [], []).Objective;
        }

        return NumericalHessian.Compute(Moved, new double[scales.Length], scales, _objective.Threads, rise, economical: true);
    }

    private double[] BasisInformation()
    {
        int m = _basis.Length;
        var block = new double[m * m];
        for (int entry = 0; entry < block.Length; entry++)
            block[entry] = _information[(_basis[entry / m] * _n) + _basis[entry % m]];
        return block;
    }

    /// <summary>
    /// Sweeps the information, as correlations, on the largest pivots. What is left regresses on what was swept.
    /// </summary>
    private void FindBasis()
    {
        int n = _n;
        var r = new double[n * n];
        var waiting = new List<int>();
        var basis = new List<int>();
        for (int i = 0; i < n; i++)
        {
            if (Standings[i] == Standing.Determined)
                waiting.Add(i);
        }

        foreach (int i in waiting)
        {
            foreach (int j in waiting)
                r[(i * n) + j] = _information[(i * n) + j] / Math.Sqrt(_information[i * (n + 1)] * _information[j * (n + 1)]);
        }

        while (waiting.Count > 0)
        {
            int pivot = waiting[0];
            foreach (int i in waiting)
                pivot = r[i * (n + 1)] > r[pivot * (n + 1)] ? i : pivot;
            if (!(r[pivot * (n + 1)] > Redundant))
                break;

            Span<double> row = r.AsSpan(pivot * n, n);
            Dense.Scale(row, 1 / row[pivot]);
            for (int i = 0; i < n; i++)
            {
                if (i != pivot)
                    Dense.AddScaled(r.AsSpan(i * n, n), -r[(i * n) + pivot], row);
            }

            waiting.Remove(pivot);
            basis.Add(pivot);
        }

        foreach (int j in waiting)
        {
            Standings[j] = Standing.Confounded;
            foreach (int i in basis)
                Standings[i] = Math.Abs(r[(i * n) + j]) > 0.01 ? Standing.Confounded : Standings[i];
        }

        _basis = [.. basis];
    }
}
