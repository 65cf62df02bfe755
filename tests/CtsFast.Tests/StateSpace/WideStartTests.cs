using CtsFast.StateSpace;
using static CtsFast.Tests.StateSpace.Examples;

namespace CtsFast.Tests.StateSpace;

/// <summary>Diffuse starts and huge priors, the smoother by segments, and the online filter.</summary>
[Trait("Category", "Numerical")]
public class WideStartTests
{
    [Theory]
    [InlineData(1e8, 1)]
    [InlineData(1e10, 1)]
    [InlineData(1e10, 2)]
    [InlineData(1e12, 1)]
    public void A_huge_prior_costs_no_digits(double kappa, int outputs)
    {
        var random = new Random(3);
        StateSpaceModel model = Seasonal(outputs, kappa);
        double[] values = Noise(random, 20 * outputs, missing: 0.2);
        var oracle = new JointGaussian(model, values, steps: 2);

        KalmanResult result = Kalman.Run(model, values, new KalmanOptions { Steps = 2 }, Halt);

        Assert.Equal(oracle.LogLikelihood, result.Likelihood.UnscaledLogLikelihood, 1e-6);
        Close([.. oracle.Residuals], result.Residuals.AsSpan(), 1e-8);
        Close(
            [oracle.Output(21, 0).Mean, oracle.Output(21, 0).Variance],
            [result.Forecast.Mean[outputs], result.Forecast.Variance[outputs]],
            1e-9);
        for (int t = 0; t < 20; t++)
        {
            Close(oracle.State(t).Mean, result.Smoothed.Mean(t), 1e-9);
            Close(oracle.State(t).Covariance, result.Smoothed.Covariance(t), 1e-11);
        }

        Close(oracle.Filtered[12].Covariance, result.Filtered.Covariance(12), 1e-11);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_diffuse_start_is_the_limit_of_a_wide_one(int outputs)
    {
        StateSpaceModel model = Seasonal(outputs, kappa: null);
        double[] values = Noise(new Random(8), 24 * outputs, missing: 0.25);
        JointGaussian oracle = JointGaussian.OfDiffuse(model, values);

        KalmanResult result = Kalman.Run(model, values, null, Halt);

        Assert.Equal(values.Count(double.IsFinite) - 5, result.Likelihood.ObservedCount);
        Assert.Equal(oracle.Conditional.UnscaledLogLikelihood, result.Likelihood.UnscaledLogLikelihood, 1e-6);
        Assert.Equal(double.PositiveInfinity, result.Filtered.Variance(0, 1));
        for (int t = 0; t < 24; t++)
        {
            Close(oracle.State(t).Mean, result.Smoothed.Mean(t), 1e-8);
            Close(oracle.State(t).Covariance, result.Smoothed.Covariance(t), 1e-10);
        }
    }

    [Fact]
    public void What_no_value_fixes_keeps_an_infinite_variance()
    {
        // Every other step is missing, so half of the season is never seen.
        double[] values = [.. Noise(new Random(1), 20).Select((value, t) => t % 2 == 0 ? value : double.NaN)];

        KalmanResult result = Kalman.Run(Seasonal(1, kappa: null), values, new KalmanOptions { Steps = 2 }, Halt);

        Assert.Equal(7, result.Likelihood.ObservedCount);
        Assert.Equal([true, false], result.Forecast.Variance.Select(double.IsFinite));
        Assert.Equal(values.Select(double.IsFinite), result.SmoothedSignal.Variance.Select(double.IsFinite));
    }

    [Theory]
    [InlineData(40, 1, 1, 1500)]
    [InlineData(9, 3, 30, 30)]
    public void The_variances_alone_are_those_of_the_whole_covariances(int states, int outputs, int steps, int points)
    {
        var random = new Random(states);
        StateSpaceModel model = Model(random, states, outputs, steps);
        double[] values = Noise(random, points * outputs, missing: 0.1);

        KalmanResult whole = Kalman.Run(model, values, null, Halt),
            lean = Kalman.Run(model, values, new() { Covariances = false }, Halt);

        Assert.Throws<InvalidOperationException>(() => lean.Smoothed.Covariance(0).Length);
        Close(whole.SmoothedSignal.Variance.AsSpan(), lean.SmoothedSignal.Variance.AsSpan(), 1e-8);
        for (int t = 0; t < points; t++)
        {
            Close(whole.Smoothed.Mean(t), lean.Smoothed.Mean(t), 1e-8);
            Close(
                [whole.Smoothed.Variance(t, 3), whole.Filtered.Variance(t, 3)],
                [lean.Smoothed.Variance(t, 3), lean.Filtered.Variance(t, 3)],
                1e-8);
        }
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(1, 1.0)]
    [InlineData(2, 1e10)]
    public void The_online_filter_follows_the_whole_one_through_any_restart_and_allocates_nothing(int outputs, double? kappa)
    {
        StateSpaceModel model = Seasonal(outputs, kappa);
        double[] values = Noise(new Random(2), 30 * outputs, missing: 0.2);
        KalmanResult whole = Kalman.Run(model, values, new KalmanOptions { Steps = 3 }, Halt);
        DiscreteFilter steady = new(model), restarted = new(model);
        DiscreteUpdate[] updates = new DiscreteUpdate[outputs];

        for (int t = 0; t < 30; t++)
        {
            restarted = new DiscreteFilter(restarted.GetState());
            restarted.Add(values.AsSpan(t * outputs, outputs), default);
            long before = GC.GetAllocatedBytesForCurrentThread();
            steady.Add(values.AsSpan(t * outputs, outputs), updates);
            int seen = steady.Mean.Length + steady.Covariance.Length;
            Assert.Equal((0, 30), (GC.GetAllocatedBytesForCurrentThread() - before, seen));
            Assert.Equal(steady.Covariance, restarted.Covariance);
            Close(whole.Filtered.Mean(t), steady.Mean, 1e-9);
            Close(whole.Filtered.Covariance(t), steady.Covariance, 1e-9);
            Close(
                [whole.Residuals[t * outputs], whole.Predicted.Variance[t * outputs]],
                [updates[0].Residual, updates[0].Variance],
                1e-9);
        }

        Close(whole.Forecast.Variance.AsSpan(), steady.Forecast(3).Variance.AsSpan(), 1e-9);
        Assert.Equal(whole.Likelihood.UnscaledLogLikelihood, steady.LogLikelihood, 1e-6);
        Assert.Equal((30, steady.LogLikelihood), (restarted.Count, restarted.LogLikelihood));
    }

    [Fact]
    public void A_refused_value_leaves_the_online_filter_as_it_was()
    {
        var filter = new DiscreteFilter(new StateSpaceModel(0.5, 1, 1, 1));
        filter.Add(2);

        Assert.Throws<InvalidInputException>(() => filter.Add(double.PositiveInfinity));

        Close([1, 1, 0.5], [filter.Count, filter.Mean[0], filter.Covariance[0]], 1e-15);
    }

    /// <summary>
    /// A level, a slope and quarters, with little noise. A second output sees the level. Null makes it diffuse.
    /// </summary>
    private static StateSpaceModel Seasonal(int outputs, double? kappa) => new(
        new double[,] { { 1, 1, 0, 0, 0 }, { 0, 1, 0, 0, 0 }, { 0, 0, -1, -1, -1 }, { 0, 0, 1, 0, 0 }, { 0, 0, 0, 1, 0 } },
        new SystemMatrix(outputs, 5, ((double[])[1, 0, 1, 0, 0, 1, 0, 0, 0, 0]).AsSpan(0, 5 * outputs)),
        new double[,] { { 1e-2, 0, 0, 0, 0 }, { 0, 1e-4, 0, 0, 0 }, { 0, 0, 1e-2, 0, 0 }, { 0, 0, 0, 0, 0 }, { 0, 0, 0, 0, 0 } },
        outputs == 1 ? (SystemMatrix)0.1 : new double[,] { { 0.1, 0.05 }, { 0.05, 0.2 } },
        predictedCovariance: SystemMatrix.Diagonal(5, kappa ?? 0))
    {
        DiffuseStates = kappa is null ? [0, 1, 2, 3, 4] : [],
    };
}
