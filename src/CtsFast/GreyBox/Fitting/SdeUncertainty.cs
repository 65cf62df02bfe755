using CtsFast.Estimation;

namespace CtsFast.GreyBox;

/// <summary>The inverse Hessian at an optimum, over the parameters that the data identify.</summary>
internal sealed class SdeUncertainty
{
    private readonly SdeOptimum _optimum;
    private readonly int[] _basis;
    private readonly double[] _inverse;

    public SdeUncertainty(SdeOptimum optimum)
    {
        (_optimum, _basis) = (optimum, optimum.Identifiability.Basis);
        var observed = Covariance.FromHessian(Hessian(), _basis.Length);
        (_inverse, IsApproximate) = ((observed ?? optimum.Identifiability.BasisCovariance).Matrix, observed is null);
    }

    /// <summary>Whether the Hessian had to give way to the information, not being positive definite.</summary>
    public bool IsApproximate { get; }

    /// <summary>The covariance of the parameters at some positions, with NaN for any that is not identified.</summary>
    public double[] CovarianceOf(int[] positions)
    {
        int n = positions.Length;
        int[] places = Array.ConvertAll(
            positions, i => _optimum.Identifiability.Status[i] == ParameterStatus.Identified ? Array.IndexOf(_basis, i) : -1);
        var covariance = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                covariance[(i * n) + j] = covariance[(j * n) + i] = places[i] < 0 || places[j] < 0
                    ? double.NaN
                    : _inverse[(places[i] * _basis.Length) + places[j]]
                        * _optimum.Jacobian(positions[i]) * _optimum.Jacobian(positions[j]);
            }
        }

        return covariance;
    }

    /// <summary>The optimum after one Newton step, which doubles its correct digits, unless that is no better.</summary>
    public SdeOptimum AfterNewtonStep()
    {
        var (problem, m) = (_optimum.Problem, _basis.Length);
        double[] point = [.. _optimum.Trial.Point];
        for (int entry = 0; entry < _inverse.Length; entry++)
            point[_basis[entry / m]] -= _inverse[entry] * _optimum.Trial.Gradient[_basis[entry % m]];
        if (!_optimum.Converged || IsApproximate || m == 0
            || !Array.TrueForAll(_basis, i => point[i] > problem.Space.Lower[i] && point[i] < problem.Space.Upper[i]))
        {
            return _optimum;
        }

        double[] values = problem.Space.ValuesAt(point);
        SdeLikelihood likelihood = problem.Objective.Evaluate(values, problem.Objective.FullPass);
        if (!(likelihood.Objective <= _optimum.Likelihood.Objective))
            return _optimum;
        Trial trial = problem.NewTrial().Ask(point, Wanted.Gradient, null);
        problem.Evaluate([trial]);
        return trial.IsUsable ? new SdeOptimum(trial, values, likelihood, _optimum.Outcome) : _optimum;
    }

    /// <summary>By variables that are linear in the parameters, and with the integrator's steps and the outliers kept.</summary>
    private double[] Hessian()
    {
        SdeObjective objective = _optimum.Problem.Objective;
        Pass pass = objective.NewPass(_optimum.Problem.Accuracy);
        objective.Evaluate(_optimum.Values, pass);
        Pass repeated = pass.Repeated();
        double rise = objective.IsDifferentiable ? 1e-4 : 1e-2;
        double[] scales = Array.ConvertAll(
            _basis, i => Math.Min(1, 1e3 * Math.Sqrt(2 * rise / _optimum.Trial.Information[i * (_optimum.Values.Length + 1)])));

        double Moved(ReadOnlySpan<double> shift)
        {
            double[] values = [.. _optimum.Values];
            for (int a = 0; a < shift.Length; a++)
                values[_basis[a]] += shift[a] * _optimum.Jacobian(_basis[a]);
            return objective.Evaluate(values, repeated).Objective;
        }

        return NumericalHessian.Compute(Moved, new double[scales.Length], scales, objective.Threads, rise, economical: true);
    }
}
