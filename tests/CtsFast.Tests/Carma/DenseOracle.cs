using System.Numerics;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace CtsFast.Tests.Carma;

/// <summary>A CARMA model with known, distinct roots, and its likelihood from the full covariance matrix.</summary>
internal sealed record DenseOracle(Complex[] Poles, double[] Beta)
{
    /// <summary>Up to three pairs and three real roots, kept apart so that the plain residue formula is accurate.</summary>
    public static readonly Gen<DenseOracle> Any =
        Gen.Select(Gen.Int[0, 3], Gen.Int[0, 3], Gen.Double[0, 1].Array[20]).Where(x => x.Item1 + x.Item2 > 0).Select(x =>
        {
            var (pairs, reals, u) = x;
            List<Complex> poles = [.. Enumerable.Range(0, reals).Select(i => (Complex)(-0.05 * Math.Pow(4, i + (0.5 * u[i]))))];
            foreach (Complex pole in Enumerable.Range(0, pairs)
                .Select(i => new Complex(-0.02 - (0.3 * u[3 + i]), 0.4 + i + (0.5 * u[6 + i]))))
                poles.AddRange(pole, Complex.Conjugate(pole));
            return new DenseOracle(
                [.. poles], [.. u.Skip(10).Take((int)(0.999 * u[9] * poles.Count)).Select(b => (3 * b) - 1.1)]);
        });

    public CarmaModel Model(double mean = 0, double noise = 0, Band[] bands = null)
    {
        Complex[] alpha = [1];
        foreach (Complex pole in Poles)
            alpha = [.. alpha.Append(0).Zip(alpha.Prepend(0), (high, low) => high - (pole * low))];
        return new CarmaModel([.. alpha.Skip(1).Select(a => a.Real)], Beta, 1 / RawCovariance(0), mean, noise, bands);
    }

    /// <summary>The covariance of the observations, for the process scaled to variance 1.</summary>
    public Matrix<double> Covariance(TimeSeries series, double noise, double[] amplitudes = null, double sd = 1)
    {
        double variance = RawCovariance(0);
        double Amplitude(int i) => amplitudes?[series.BandIndices[i]] ?? sd;
        return CreateMatrix.Dense(series.Count, series.Count, (i, j) =>
            (Amplitude(i) * Amplitude(j) * RawCovariance(Math.Abs(series.Times[i] - series.Times[j])) / variance)
            + (i == j ? noise + series.ErrorVariance(i) : 0));
    }

    public static double[] Residuals(Matrix<double> covariance, IEnumerable<double> centred) =>
        [.. covariance.Cholesky().Factor.Solve(CreateVector.DenseOfEnumerable(centred))];

    public static double LogLikelihood(Matrix<double> covariance, IEnumerable<double> centred) =>
        -0.5 * (covariance.Cholesky().DeterminantLn + Residuals(covariance, centred).Sum(z => (z * z) + Math.Log(Math.Tau)));

    public double Correlation(double lag) => RawCovariance(Math.Abs(lag)) / RawCovariance(0);

    private double RawCovariance(double lag)
    {
        Complex BetaAt(Complex s) => 1 + Beta.Select((b, k) => b * Complex.Pow(s, k + 1)).Aggregate(Complex.Zero, Complex.Add);
        return Poles.Sum(r =>
            (BetaAt(r) * BetaAt(-r) * Complex.Exp(r * lag)
                / Poles.Aggregate(Complex.One, (product, other) => product * (-r - other) * (other == r ? 1 : r - other))).Real);
    }
}
