using CtsFast.Carma;
using CtsFast.Estimation;
using CtsFast.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static CtsFast.Tests.Analysis.AnalysisCases;

namespace CtsFast.Tests.Carma;

/// <summary>The backward pass, against a dense covariance and against differences.</summary>
[Trait("Category", "Numerical")]
public class GradientTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_gradient_is_that_of_the_dense_covariance(bool banded) => FilterTests.Samples(12, (oracle, seed) =>
    {
        double[] times = UnevenTimes(45, seed);
        Band[] bands = banded ? [new("g", 1, 1), new("r", -2, 0.6)] : null;
        double[] values =
            [.. times.Select((time, i) => Math.Sin(time) + (0.3 * Math.Cos(3 * i)) + (banded ? bands[i % 2].Mean : 0))];
        var series = new TimeSeries(
            times, values, [.. times.Select(_ => 0.3)], banded ? [.. times.Select((_, i) => bands[i % 2].Name)] : []);
        CarmaModel model = oracle.Model(0.1, 0.05, bands);
        var likelihood = new CarmaLikelihood(series, model.Order, model.Beta.Length, withNoise: true);
        double[] x = likelihood.ToParameters(model), gradient = new double[x.Length];
        double Dense(int k, double step)
        {
            CarmaModel moved = likelihood.ToModel([.. x.Select((value, i) => i == k ? value + step : value)]);
            double sd = Math.Sqrt(moved.Variance);
            Matrix<double> covariance = new DenseOracle([.. moved.Roots], [.. moved.Beta]).Covariance(
                series, moved.NoiseVariance, banded
                    ? [.. moved.Bands.Select(band => sd * band.Amplitude)]
                    : null, banded ? 1 : sd);
            return DenseOracle.LogLikelihood(
                covariance, values.Select((y, i) => y - (banded ? moved.Bands[i % 2].Mean : moved.Mean)));
        }

        Assert.Equal(Dense(0, 0), likelihood.Gradient(x, gradient), 1e-8);
        for (int k = 0; k < x.Length; k++)
            Assert.Equal((Dense(k, 1e-5) - Dense(k, -1e-5)) / 2e-5, gradient[k], 2e-6 * Math.Max(1, Math.Abs(gradient[k])));
    });

    [Theory]
    [InlineData(5, 3, 0.0, 90)]
    [InlineData(4, null, 0.2, 90)]
    [InlineData(9, 2, 0.2, 90)]
    [InlineData(3, 2, 0.2, 20_000)]
    public void A_search_gets_the_same_slopes_by_either_pass(int order, int? maOrder, double error, int count)
    {
        TimeSeries series = CarmaFitTests.Simulated(new CarmaModel([0.5, 1.1, 0.1], [1], 0.2, 3), count, 1, error);
        var setup = new FitSetup(series, new FitOptions { EstimateNoise = true }, 1, Halt);
        ProcessProblem problem = setup.ProblemOf(new FactorCoordinates(order, maOrder));
        double[] point = [.. Enumerable.Range(0, problem.Space.Count - 1).Select(k => Math.Sin(1 + (2.3 * k))), 1];
        Trial backward = problem.NewTrial().Ask(point, Wanted.Gradient, null);
        Trial differences = problem.NewTrial().Ask(point, Wanted.Information, null);
        differences.Precise = true;

        var scheduler = new Scheduler(1, Halt);
        scheduler.Submit(backward);
        scheduler.Submit(differences);
        scheduler.RunRound();

        Assert.Equal(Wanted.Gradient, backward.Wanted);
        Assert.Equal(1, backward.Value / differences.Value, 1e-11);
        Close(differences.Gradient, backward.Gradient, 1e-6 * Dense.Norm(differences.Gradient));
    }

    [Fact]
    public void A_long_series_takes_far_less_memory_than_its_states_would()
    {
        const int Count = 400_000;
        double[] times = UnevenTimes(Count, 1);
        var likelihood =
            new CarmaLikelihood(new TimeSeries(times, [.. times.Select(Math.Sin)], [.. times.Select(_ => 0.5)]), 4, 1);
        double[] x = [-1, 0, -2, 1, 0, 0, 0], gradient = new double[7];
        likelihood.Evaluate(x, new double[1]);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.True(double.IsFinite(likelihood.Gradient(x, gradient)));

        // A state is 25 vectors.
        Assert.InRange(
            GC.GetAllocatedBytesForCurrentThread() - before, 0, Count * 25L * LaneDispatch.Count * sizeof(double) / 50);
    }
}
