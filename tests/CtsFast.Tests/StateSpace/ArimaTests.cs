using CtsFast.StateSpace;
using static CtsFast.Tests.StateSpace.Examples;

namespace CtsFast.Tests.StateSpace;

[Trait("Category", "Numerical")]
public class ArimaTests
{
    [Fact]
    public void StatesThatAreObservedExactlyHaveNoNegativeVariance()
    {
        double[] values = [.. Enumerable.Range(0, 60).Select(t => t + Math.Sin(t * t))];
        KalmanResult result = Kalman.Run(StateSpaceModel.FromArima([0.6], [-0.4, 0.2], [2, -1]), values, cancellationToken: Halt);
        foreach (StateEstimates states in new[] { result.Filtered, result.Smoothed })
        {
            int n = states.StateCount;
            Assert.All(Enumerable.Range(0, 60 * n), k => Assert.True(states.Covariance(k / n)[k % n * (n + 1)] >= 0));
        }
    }

    [Theory]
    [InlineData(new[] { 0.5, -0.3, 0.2, 0.1 }, new[] { 0.4 })]
    [InlineData(new[] { 0.5 }, new[] { 0.4, -0.7, 2 })]
    [InlineData(new[] { 0, 0, 0, 0.9 }, new double[0])]
    [InlineData(new double[0], new[] { -1, 0, 0.5 })]
    public void TheStartIsStationaryAndBothArmaFiltersAgree(double[] phi, double[] theta)
    {
        var model = StateSpaceModel.FromArima(phi, theta);
        double[] values = Noise(new Random(4), 300);
        var shape = new ArimaShape(new ArimaOptions { Order = new(phi.Length, 0, theta.Length) });
        var residuals = new double[300];
        new DifferencedLikelihood(shape, new DifferencedSeries(shape, [[.. values]])).Evaluate([.. phi, .. theta], 0, residuals);

        KalmanResult unseen = Kalman.Run(model, [double.NaN, double.NaN], null, Halt);
        Close(model.PredictedCovariance.At(0), unseen.Filtered.Covariance(1), 1e-14);
        KalmanResult seen = Kalman.Run(model, values, null, Halt);
        Close(seen.Residuals.AsSpan(), residuals, 1e-9);
    }

    [Fact]
    public void TheVarianceIsExactBesideADoubleUnitRoot()
    {
        const double Root = 1 - (1.0 / (1 << 20));
        double exact = (1 + (Root * Root)) / Math.Pow((1 - Root) * (1 + Root), 3);

        Close([exact], StateSpaceModel.FromArima([2 * Root, -Root * Root], []).PredictedCovariance.At(0)[..1], 1e-11);
    }

    [Fact]
    public void WhiteNoiseGivesTheSampleMoments()
    {
        var fit = Fit([1, 2, double.NaN, 4, 9], new ArimaOptions());

        Close([4, 9.5, Math.Sqrt(9.5 / 4)], [fit.Coefficients[0], fit.Sigma2, fit.StandardErrors[0]], 1e-4);
        Assert.Equal(-2 * (Math.Log(Math.Tau * 9.5) + 1), fit.LogLikelihood, 1e-8);
    }

    [Fact]
    public void ARandomWalkWithGapsHasItsOwnLikelihoodForecastAndBridge()
    {
        var fit = Fit([double.NaN, 0, 1, double.NaN, 3, 0], new ArimaOptions { Order = new(0, 1, 0) });

        Assert.Equal(3, fit.ObservedCount);
        Assert.Equal((-1.5 * (Math.Log(Math.Tau * 4) + 1)) - (0.5 * Math.Log(2)), fit.LogLikelihood, 1e-8);
        Close([4, 8], fit.Forecast(2, cancellationToken: Halt).Variance.AsSpan(), 1e-8);
        Close([2, 2], [fit.Interpolate(Halt).Mean[3], fit.Interpolate(Halt).Variance[3]], 1e-8);
    }

    [Theory]
    [InlineData(1e-12, 0)]
    [InlineData(1e12, 0)]
    [InlineData(1, 1e9)]
    public void UnitsAndLevelDoNotMatter(double unit, double level)
    {
        double sum = 0;
        double[] walk = [.. Noise(new Random(5), 120).Select(x => (sum += x) + x)];
        var options = new ArimaOptions { Order = new(1, 1, 1) };

        var plain = Fit(walk, options);
        var moved = Fit([.. walk.Select(y => level + (unit * y))], options);

        Close([.. plain.Coefficients, .. plain.StandardErrors], [.. moved.Coefficients, .. moved.StandardErrors], 1e-4);
        Assert.Equal(plain.LogLikelihood, moved.LogLikelihood + (119 * Math.Log(unit)), 1e-4);
    }

    [Fact]
    public void ADifferenceTooManyEndsOnTheBoundaryWithAWarning()
    {
        var fit = Fit(Noise(new Random(7), 200), new ArimaOptions { Order = new(0, 1, 1) });

        Assert.True(fit.Converged);
        Assert.InRange(fit.Coefficients[0], -1.000001, -0.9999);
        Assert.Equal(FitWarningKind.Boundary, Assert.Single(fit.Warnings).Kind);
    }

    [Fact]
    public void DegenerateSeriesAreRefused()
    {
        var options = new ArimaOptions { Order = new(1, 2, 0) };

        Assert.Equal(InputProblem.TooFewPoints, Problem(() => Fit([1, 2, 4], options)));
        Assert.Equal(InputProblem.NoVariation, Problem(() => Fit([1, 2, 3, 4, 5, 6], options)));
        Assert.Equal(
            InputProblem.InvalidOption, Problem(() => Fit([1, 2, 4], options with { Seasonal = new(1, 0, 0) })));
        Assert.Equal(InputProblem.NoVariation, Problem(() => ArFit.Fit([0.1, 0.1, 0.1, 0.1])));
        Assert.Equal(InputProblem.InvalidOption, Problem(() => ArFit.Fit([1, 2, 4], new() { MaxOrder = 3 })));
    }

    [Fact]
    public void YuleWalkerSolvesItsEquations()
    {
        // The autocovariances are 2, 0.8 and −0.2.
        var fit = ArFit.Fit([1, 2, 3, 4, 5], new() { MaxOrder = 2 }, cancellationToken: Halt);

        Close([0.4, -0.26 / 0.84], fit.Parcor.AsSpan(), 1e-14);
        Close([2, 1.68], fit.Sigma2ByOrder.AsSpan()[..2], 1e-14);
        Assert.Equal((5 * (Math.Log(Math.Tau * 2) + 1)) + 2, fit.AicByOrder[0], 1e-12);
        Assert.Equal(2, fit.Model.Q.At(0)[0]);
    }

    private static ArimaFit Fit(double[] values, ArimaOptions options) =>
        ArimaFit.Fit(values, options, Halt);

    private static InputProblem Problem(Func<object> call) => Assert.Throws<InvalidInputException>(call).Problem;
}
