using CtsFast.GreyBox;
using MathNet.Numerics.LinearAlgebra;

namespace CtsFast.Tests.GreyBox;

/// <summary>
/// A linear model as one joint normal distribution of all its states and outputs, from many small Runge-Kutta steps. It shares
/// nothing with the filters. Its functions take the time and the input u.
/// </summary>
internal sealed class DenseOracle
{
    private const int Substeps = 200;

    public required double[] Initial { get; init; }

    public required Func<double, double, double[,]> Drift { get; init; }

    public required Func<double, double, double[]> Offset { get; init; }

    public required Func<double, double, double[,]> Diffusion { get; init; }

    public required double[,] Design { get; init; }

    public required Func<double, double, double[,]> Noise { get; init; }

    /// <summary>The negative log-likelihood of the rows up to one, and all the states given those rows.</summary>
    public (double Nll, Vector<double> Mean, Vector<double> Sd) Condition(SdeModel model, SdeData data, int lastRow)
    {
        int n = Initial.Length;
        (Vector<double> mean, Matrix<double> covariance) = Joint(data, model.Hold == InputHold.FirstOrder);
        (int Row, int Output)[] seen =
        [
            .. from row in Enumerable.Range(0, lastRow + 1)
               from output in Enumerable.Range(0, model.Outputs.Length)
               where !double.IsNaN(data[model.Outputs[output]][row])
               select (row, output),
        ];
        var c = Matrix<double>.Build.Dense(
            seen.Length, mean.Count, (k, i) => i / n == seen[k].Row ? Design[seen[k].Output, i % n] : 0);
        Matrix<double> total = (c * covariance * c.Transpose()) + Matrix<double>.Build.Dense(seen.Length, seen.Length, (k, l) =>
            seen[k].Row == seen[l].Row
                ? Noise(data.Times[seen[k].Row], data["u"][seen[k].Row])[seen[k].Output, seen[l].Output]
                : 0);
        Vector<double> error =
            Vector<double>.Build.Dense(seen.Length, k => data[model.Outputs[seen[k].Output]][seen[k].Row]) - (c * mean);
        var factor = total.Cholesky();
        Matrix<double> gain = factor.Solve(c * covariance).Transpose();
        double nll = 0.5 * ((seen.Length * Math.Log(2 * Math.PI)) + factor.DeterminantLn + (error * factor.Solve(error)));
        return (nll, mean + (gain * error), (covariance - (gain * c * covariance)).Diagonal().PointwiseSqrt());
    }

    private (Vector<double> Mean, Matrix<double> Covariance) Joint(SdeData data, bool interpolates)
    {
        int n = Initial.Length;
        var mean = Vector<double>.Build.Dense(n * data.Count);
        var covariance = Matrix<double>.Build.Dense(mean.Count, mean.Count);
        mean.SetSubVector(0, n, Vector<double>.Build.Dense(Initial));
        covariance.SetSubMatrix(0, 0, Step(data, 0, interpolates: false).SubMatrix(0, n, n + 1, n));
        for (int row = 0, at = 0; row < data.Count - 1; row++, at += n)
        {
            Matrix<double> step = Step(data, row, interpolates);
            Matrix<double> phi = step.SubMatrix(0, n, 0, n);
            mean.SetSubVector(at + n, n, (phi * mean.SubVector(at, n)) + step.Column(n));
            Matrix<double> across = phi * covariance.SubMatrix(at, n, 0, at + n);
            covariance.SetSubMatrix(at + n, 0, across);
            covariance.SetSubMatrix(0, at + n, across.Transpose());
            covariance.SetSubMatrix(
                at + n, at + n, (across.SubMatrix(0, n, at, n) * phi.Transpose()) + step.SubMatrix(0, n, n + 1, n));
        }

        return (mean, covariance);
    }

    /// <summary>Side by side: the transition, the forced response and the covariance of the noise.</summary>
    private Matrix<double> Step(SdeData data, int row, bool interpolates)
    {
        int n = Initial.Length;
        double length = data.Times[row + 1] - data.Times[row];
        Matrix<double> Rates(double elapsed, Matrix<double> y)
        {
            double t = data.Times[row] + elapsed;
            double u = data["u"][row] + (interpolates ? elapsed / length * (data["u"][row + 1] - data["u"][row]) : 0);
            Matrix<double> rates = Matrix<double>.Build.DenseOfArray(Drift(t, u)) * y;
            Matrix<double> half = rates.SubMatrix(0, n, n + 1, n);
            var g = Matrix<double>.Build.DenseOfArray(Diffusion(t, u));
            rates.SetColumn(n, rates.Column(n) + Vector<double>.Build.Dense(Offset(t, u)));
            rates.SetSubMatrix(0, n + 1, half + half.Transpose() + g.TransposeAndMultiply(g));
            return rates;
        }

        Matrix<double> state = Matrix<double>.Build.DenseIdentity(n, (2 * n) + 1);
        double h = length / Substeps;
        for (int i = 0; i < Substeps; i++)
        {
            Matrix<double> k1 = Rates(i * h, state);
            Matrix<double> k2 = Rates((i + 0.5) * h, state + (h / 2 * k1));
            Matrix<double> k3 = Rates((i + 0.5) * h, state + (h / 2 * k2));
            state += h / 6 * (k1 + (2 * (k2 + k3)) + Rates((i + 1) * h, state + (h * k3)));
        }

        return state;
    }
}
