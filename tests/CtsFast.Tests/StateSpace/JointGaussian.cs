using CtsFast.StateSpace;

namespace CtsFast.Tests.StateSpace;

/// <summary>
/// The oracle: the joint distribution of all states and outputs, conditioned on one value after another. It computes in
/// decimal, whose 28 digits outlast a diffuse start.
/// </summary>
internal sealed class JointGaussian
{
    private readonly int _states;
    private readonly int _block;
    private readonly decimal[] _mean;
    private readonly decimal[,] _covariance;

    public JointGaussian(StateSpaceModel model, double[] values, int steps = 0)
    {
        var (n, m) = (model.StateCount, model.OutputCount);
        int count = (values.Length / m) + steps;
        (_states, _block) = (n, n + m);
        _mean = new decimal[count * _block];
        _covariance = new decimal[_mean.Length, _mean.Length];
        for (int t = 0; t < count; t++)
        {
            Append(
                t * _block,
                n,
                (t - 1) * _block,
                model.Transition.At(t),
                t == 0 ? model.PredictedCovariance.At(0) : model.StateNoise.At(t));
            for (int k = 0; t == 0 && k < n * n; k++)
                _mean[k / n] += Exact(model.Transition.At(0)[k]) * Exact(model.InitialState[k % n]);
            Append((t * _block) + n, m, t * _block, model.Design.At(t), model.ObservationNoise.At(t));
        }

        for (int k = 0; k < values.Length; k++)
        {
            Residuals.Add(double.IsNaN(values[k]) ? double.NaN : Condition((k / m * _block) + n + (k % m), Exact(values[k])));
            if (k % m == m - 1)
                Filtered.Add(State(k / m));
        }
    }

    public double LogLikelihood { get; private set; }

    /// <summary>The likelihood without the values whose variance is that of a wide prior.</summary>
    public KalmanLikelihood Conditional { get; private set; }

    public List<double> Residuals { get; } = [];

    public List<(double[] Mean, double[] Covariance)> Filtered { get; } = [];

    public (double[] Mean, double[] Covariance) State(int step)
    {
        int first = step * _block;
        int[] rows = [.. Enumerable.Range(first, _states)];
        return ([.. rows.Select(i => (double)_mean[i])], [.. rows.SelectMany(i => rows.Select(j => (double)_covariance[i, j]))]);
    }

    public (double Mean, double Variance) Output(int step, int output)
    {
        int i = (step * _block) + _states + output;
        return ((double)_mean[i], (double)_covariance[i, i]);
    }

    /// <summary>Takes a prior variance of 1e12 for each diffuse state.</summary>
    public static JointGaussian OfDiffuse(StateSpaceModel model, double[] values)
    {
        double[] wide = [.. model.PredictedCovariance.At(0)];
        foreach (int state in model.DiffuseStates)
            wide[state * (model.StateCount + 1)] = 1e12;
        var first = new SystemMatrix(model.StateCount, model.StateCount, wide);
        var widened = new StateSpaceModel(
            model.Transition, model.Design, model.StateNoise, model.ObservationNoise, model.InitialState.AsSpan(), null, first);
        return new JointGaussian(widened, values);
    }

    private static decimal Exact(double value) => (decimal)value + (decimal)(value - (double)(decimal)value);

    /// <summary>
    /// Adds variables that are a matrix times the state at <paramref name="source"/>, if there is one, plus noise.
    /// </summary>
    private void Append(int first, int count, int source, ReadOnlySpan<double> matrix, ReadOnlySpan<double> noise)
    {
        for (int i = 0; i < count; i++)
        {
            int row = first + i;
            decimal[] weights = source < 0 ? [] : Array.ConvertAll(matrix.Slice(i * _states, _states).ToArray(), Exact);
            for (int k = 0; k < weights.Length; k++)
                _mean[row] += weights[k] * _mean[source + k];
            for (int j = 0; j <= row; j++)
            {
                decimal sum = j >= first ? Exact(noise[(i * count) + j - first]) : 0;
                for (int k = 0; k < weights.Length; k++)
                    sum += weights[k] * _covariance[source + k, j];
                _covariance[row, j] = _covariance[j, row] = sum;
            }
        }
    }

    private double Condition(int index, decimal value)
    {
        decimal[] column = [.. Enumerable.Range(0, _mean.Length).Select(i => _covariance[i, index])];
        decimal innovation = value - _mean[index];
        for (int i = 0; i < column.Length; i++)
        {
            decimal gain = column[i] / column[index];
            _mean[i] += gain * innovation;
            for (int j = 0; j <= i; j++)
                _covariance[j, i] = _covariance[i, j] -= gain * column[j];
        }

        double residual = (double)innovation / Math.Sqrt((double)column[index]);
        LogLikelihood -= 0.5 * (Math.Log(Math.Tau * (double)column[index]) + (residual * residual));
        if (column[index] < 1e6m)
            Conditional = Conditional.Plus(new(1, residual * residual, Math.Log((double)column[index])));
        return residual;
    }
}
