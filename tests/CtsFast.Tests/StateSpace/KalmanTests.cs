using CtsFast.StateSpace;
using static CtsFast.Tests.StateSpace.Examples;

namespace CtsFast.Tests.StateSpace;

[Trait("Category", "Numerical")]
public class KalmanTests
{
    [Theory]
    [InlineData(1, 1, false)]
    [InlineData(2, 1, false)]
    [InlineData(3, 1, false)]
    [InlineData(4, 1, false)]
    [InlineData(5, 1, false)]
    [InlineData(9, 1, false)]
    [InlineData(18, 1, false)]
    [InlineData(1, 3, false)]
    [InlineData(3, 1, true)]
    [InlineData(2, 4, true)]
    [InlineData(5, 2, true)]
    public void EveryResultIsThatOfTheJointGaussian(int states, int outputs, bool varying)
    {
        var random = new Random((10 * states) + outputs);
        StateSpaceModel model = Model(random, states, outputs, varying ? 23 : 1);
        AssertMatchesOracle(model, Noise(random, 20 * outputs, missing: 0.3), 1e-10);
    }

    [Fact]
    public void SingularCovariancesAreSmoothed()
    {
        var model = new KitagawaModel(
            new[,] { { 0.5, 0.2, -0.3 }, { 1, 0, 0 }, { 0, 1, 0 } }, new[] { 1.0, 0, 0 }, new[] { 1.0, 0, 0 }, 2, 0);
        double[] values = Noise(new Random(1), 25, missing: 0.2);
        AssertMatchesOracle(model.ToStateSpaceModel(), values, 1e-10);
        AssertMatchesOracle(AsVarying(model.ToStateSpaceModel(), 28), values, 1e-10);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.3)]
    public void ADiffuseStartCostsTheSmootherNoMoreDigitsThanTheFilter(double missing)
    {
        double[,] transition =
            { { 1, 1, 0, 0, 0 }, { 0, 1, 0, 0, 0 }, { 0, 0, -1, -1, -1 }, { 0, 0, 1, 0, 0 }, { 0, 0, 0, 1, 0 } };
        var model = new StateSpaceModel(
            transition, new[] { 1.0, 0, 1, 0, 0 }, SystemMatrix.Diagonal(5, 0.1), 1, default, SystemMatrix.Diagonal(5, 1e7));
        double[] values = Noise(new Random(2), 28, missing);
        AssertMatchesOracle(model, values, 1e-6);
        AssertMatchesOracle(AsVarying(model, 31), values, 1e-6);
        AssertMatchesOracle(
            new StateSpaceModel(
                new[,] { { 1.0, 1 }, { 0, 1 } },
                new[] { 1.0, 0 },
                SystemMatrix.Diagonal(2, 0.1),
                1,
                default,
                SystemMatrix.Diagonal(2, 1e7)),
            values,
            1e-6);
    }

    [Theory]
    [InlineData(1, -0.5)]
    [InlineData(1, -0.9995)]
    [InlineData(3, -0.5)]
    [InlineData(3, -0.999)]
    [InlineData(6, -0.5)]
    [InlineData(6, -0.995)]
    [InlineData(12, -1)]
    public void TheSteadyStateChangesNothing(int lag, double theta)
    {
        var model = StateSpaceModel.FromArima([0.4], [.. new double[lag - 1], theta]);
        double[] values = Noise(new Random(lag), 20_000);
        values[19_000] = values[19_001] = double.NaN;

        KalmanLikelihood fast = Kalman.Likelihood(model, values, cancellationToken: Halt);
        KalmanLikelihood plain = Kalman.Likelihood(AsVarying(model, values.Length), values, cancellationToken: Halt);

        Close([plain.S2, plain.Lik], [fast.S2, fast.Lik], 1e-10);
    }

    [Theory]
    [InlineData(2, -1)]
    [InlineData(2, 1)]
    [InlineData(4, 3)]
    [InlineData(6, 2)]
    [InlineData(6, 100)]
    public void NitActsAlikeInEveryEngine(int states, int nit)
    {
        var random = new Random(states);
        StateSpaceModel m = Model(random, states);
        var model = new StateSpaceModel(
            m.Transition, m.Design, m.StateNoise, 1, default, m.InitialCovariance, SystemMatrix.Diagonal(states, 3));
        double[] values = Noise(random, 12, missing: 0.1);
        var options = new KalmanOptions { Nit = nit, Steps = 2 };

        KalmanResult fast = Kalman.Run(model, values, options, cancellationToken: Halt);
        KalmanResult plain = Kalman.Run(AsVarying(model, 14), values, options, cancellationToken: Halt);

        double frozen = 1 + (3 * m.Design.At(0).ToArray().Sum(z => z * z));
        Assert.Equal(Math.Min(nit + 1, 12), fast.Predicted.Variance.ToArray().Count(f => Math.Abs(f - frozen) < 1e-12));
        Close(plain.Residuals.AsSpan(), fast.Residuals.AsSpan(), 1e-11);
        Close(plain.Forecast.Variance.AsSpan(), fast.Forecast.Variance.AsSpan(), 1e-11);
        Close(plain.Smoothed!.Covariance(0), fast.Smoothed!.Covariance(0), 1e-11);
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(4, 1)]
    [InlineData(13, 1)]
    [InlineData(3, 2)]
    public void AWarmFilterAllocatesNothing(int states, int outputs)
    {
        var random = new Random(3);
        StateSpaceModel model = Model(random, states, outputs);
        double[] values = Noise(random, 50 * outputs, missing: 0.1);
        var (residuals, means) = (new double[values.Length], new double[50 * states]);

        // A test on another thread may take the pooled workspace for one of the calls.
        long least = long.MaxValue;
        for (int call = 0; call < 5; call++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Kalman.Filter(model, values, residuals, means, cancellationToken: Halt);
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        Assert.Equal(0, least);
        Close(Kalman.Run(model, values, cancellationToken: Halt).Filtered.Mean(49), means.AsSpan(49 * states), 1e-14);
    }

    [Fact]
    public void AnExactCopyOfAnOutputAddsNothingUnlessItDisagrees()
    {
        var twice = new StateSpaceModel(0.5, new[,] { { 1.0 }, { 1 } }, 2, new double[2, 2]);

        Assert.Equal(
            Kalman.Likelihood(new StateSpaceModel(0.5, 1, 2, 0), [1, 3], 0, Halt).Lik,
            Kalman.Likelihood(twice, [1, 1, 3, 3], 0, Halt).Lik,
            1e-14);
        Assert.Contains(
            "point 2", Assert.Throws<ComputationException>(() => Kalman.Likelihood(twice, [1, 1, 3, 4], 0, Halt)).Message);
    }

    [Fact]
    public void FaultsAreNamed()
    {
        double[,] identity = { { 1, 0 }, { 0, 1 } };
        double[] z = [1, 0];
        var model = new StateSpaceModel(identity, z, identity, 1);

        Refused("V is 1 × 1. It must be 2 × 2", () => new StateSpaceModel(identity, z, 1, 1));
        Refused("Z is 1 × 3. It must be 1 × 2", () => new StateSpaceModel(identity, new double[3], identity, 1));
        Refused("a has length 1", () => new StateSpaceModel(identity, z, identity, 1, [1]));
        Refused("T is not finite in row 1, column 1", () => new StateSpaceModel(double.NaN, 1, 1, 1));
        Refused("h is not positive semi-definite", () => new StateSpaceModel(1, 1, 1, -1e-9));
        Refused(
            "P is not positive semi-definite",
            () => new StateSpaceModel(identity, z, identity, 1, default, new[,] { { 1, 1.001 }, { 1.001, 1 } }));
        Refused("V is not symmetric", () => new StateSpaceModel(identity, z, new[,] { { 1, 0.5 }, { 0, 1 } }, 1));
        Refused("Q is 2 × 2. It must be 1 × 1", () => new KitagawaModel(identity, z, z, identity, 1));
        Refused("infinite", () => Kalman.Likelihood(model, [1, double.PositiveInfinity, 2]));
        Refused("Give it 4", () => Kalman.Run(AsVarying(model, 3), [1, 2, 3], new KalmanOptions { Steps = 1 }));
        Refused("Forecast fewer steps", () => Kalman.Run(model, [1], new KalmanOptions { Steps = int.MaxValue }));
        Refused("not stationary", () => StateSpaceModel.FromArima([1.5, -0.5], []));
        Assert.Throws<ComputationException>(
            () => Kalman.Run(new StateSpaceModel(9, 1, 1, 1), [1], new KalmanOptions { Steps = 500 }, cancellationToken: Halt));
    }

    [Fact]
    public void TheRoundingOfAFittedModelIsAccepted()
    {
        var model = new StateSpaceModel(
            new[,] { { 0.5, 1 }, { 0, 0 } },
            new[] { 1.0, 0 },
            new[,] { { 1, 0.3333333 }, { 0.3333333, 0.1111110 } },
            0,
            default,
            new[,] { { -1e-10, 3e-11 }, { 0, 1e-17 } });

        Assert.Equal(1, Kalman.Likelihood(model, [1], nit: -1, cancellationToken: Halt).S2, 1e-9);
    }

    private static void Refused(string phrase, Func<object> call) =>
        Assert.Contains(phrase, Assert.Throws<InvalidInputException>(call).Message);

    private static void AssertMatchesOracle(StateSpaceModel model, double[] values, double tolerance)
    {
        var oracle = new JointGaussian(model, values, steps: 3);
        KalmanResult result = Kalman.Run(model, values, new KalmanOptions { Steps = 3 });
        int points = result.Filtered.Count;

        Close([oracle.LogLikelihood], [result.Likelihood.UnscaledLogLikelihood], tolerance);
        Close([.. oracle.Residuals], result.Residuals.AsSpan(), tolerance);
        for (int t = 0; t < points; t++)
        {
            Close(oracle.Filtered[t].Mean, result.Filtered.Mean(t), tolerance);
            Close(oracle.Filtered[t].Covariance, result.Filtered.Covariance(t), tolerance);
            Close(oracle.State(t).Mean, result.Smoothed!.Mean(t), tolerance);
            Close(oracle.State(t).Covariance, result.Smoothed.Covariance(t), tolerance);
        }

        var states = new double[points * model.StateCount];
        var covariances = new double[states.Length * model.StateCount];
        Kalman.Smooth(model, values, states, covariances);
        Close(oracle.State(0).Mean, states.AsSpan(0, model.StateCount), tolerance);
        Close(oracle.State(0).Covariance, covariances.AsSpan(0, model.StateCount * model.StateCount), tolerance);
        for (int k = 0; k < 3 * model.OutputCount; k++)
        {
            var (mean, variance) = oracle.Output(points + (k / model.OutputCount), k % model.OutputCount);
            Close([mean, variance], [result.Forecast.Mean[k], result.Forecast.Variance[k]], tolerance);
        }

        if (model.OutputCount == 1)
        {
            var (_, mean, variance) = Kalman.SmoothSignal(model, values, Halt);
            Close(result.SmoothedSignal!.Mean.AsSpan(), mean, tolerance);
            Close(result.SmoothedSignal.Variance.AsSpan(), variance, tolerance);
        }
    }
}
