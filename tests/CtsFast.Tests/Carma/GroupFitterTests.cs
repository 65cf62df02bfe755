using CtsFast.Carma;

namespace CtsFast.Tests.Carma;

[Trait("Category", "Numerical")]
public class GroupFitterTests
{
    [Theory]
    [InlineData(1, null, false, MeanMode.Estimate)]
    [InlineData(2, null, false, MeanMode.Marginalize)]
    [InlineData(2, null, true, MeanMode.Estimate)]
    [InlineData(3, null, false, MeanMode.None)]
    [InlineData(1, 0, false, MeanMode.Estimate)]
    [InlineData(1, 0, true, MeanMode.Subtract)]
    public void Series_that_share_the_lanes_get_the_bits_that_they_get_alone(int order, int? maOrder, bool noise, MeanMode mean)
    {
        var options = new FitOptions { Order = order, MovingAverageOrder = maOrder, EstimateNoise = noise, Mean = mean };
        TimeSeries[] group =
        [
            .. Enumerable.Range(0, 40).Select(i => CarmaFitTests.Simulated(
                new CarmaModel([0.1 + (0.1 * i), 0.5], [1], 1 + i, i),
                count: i == 7 ? 3 : 30 + (i * 37 % 200),
                seed: i,
                error: i % 3 == 0 ? 0.1 : 0)),
        ];
        var results = new FitAttempt[group.Length];
        GroupFitter.Fit(group, options, results, Halt);

        static double[] Figures(ProcessFit fit) =>
            [fit.LogLikelihood, fit.Iterations, fit.Model.Sigma2, fit.Model.Mean, fit.StandardErrors.Sigma2,
                fit.Model.Roots[0].Real];
        Assert.Equal(InputProblem.TooFewPoints, Assert.IsType<InvalidInputException>(results[7].Failure).Problem);
        Assert.All(Enumerable.Range(0, 40).Except([7]), i =>
            Assert.Equal(Figures(ProcessFit.Fit(group[i], options, Halt)), Figures(results[i].Fit)));
    }
}
