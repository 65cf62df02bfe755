using CtsFast.Batch;

namespace CtsFast.Tests.Carma;

/// <summary>A series' result does not depend on its neighbours, on the batch or on the threads.</summary>
[Trait("Category", "Numerical")]
public class SharedLaneTests
{
    private static readonly TimeSeries[] Group =
    [
        .. Enumerable.Range(0, 24).Select(i => CarmaFitTests.Simulated(
            new CarmaModel([0.1 + (0.1 * i), 0.5], [1], 1 + i, i),
            count: i == 7 ? 3 : 33 + (i * 37 % 100),
            seed: i,
            error: i % 3 == 0 ? 0 : 0.1)),
    ];

    [Theory]
    [InlineData(1, null, false, MeanMode.Estimate)]
    [InlineData(2, null, false, MeanMode.Marginalize)]
    [InlineData(2, null, true, MeanMode.Estimate)]
    [InlineData(3, null, false, MeanMode.None)]
    [InlineData(1, 0, false, MeanMode.Estimate)]
    [InlineData(1, 0, true, MeanMode.Subtract)]
    [InlineData(2, 1, false, MeanMode.Estimate)]
    [InlineData(3, 1, true, MeanMode.Estimate)]
    public void Series_that_share_the_lanes_get_the_bits_that_they_get_alone(int order, int? maOrder, bool noise, MeanMode mean)
    {
        var options = new FitOptions { Order = order, MovingAverageOrder = maOrder, EstimateNoise = noise, Mean = mean };

        BatchResult<TimeSeries>[] together = BatchFit.FitGroup(Group, series => series, options, Halt);
        BatchResult<TimeSeries>[] reversed =
            [.. BatchFit.Run(Enumerable.Reverse(Group), options with { Threads = 3 }, Halt).Reverse()];

        Assert.Equal(InputProblem.TooFewPoints, Assert.IsType<InvalidInputException>(together[7].Failure).Problem);
        Assert.All(Enumerable.Range(0, Group.Length).Except([7]), i =>
        {
            double[] alone = Figures(ProcessFit.Fit(Group[i], options with { Threads = 2 }, Halt));
            Assert.Equal(alone, Figures(together[i].Fit));
            Assert.Equal(alone, Figures(reversed[i].Fit));
        });
    }

    private static double[] Figures(ProcessFit fit) =>
    [
        fit.LogLikelihood, fit.Iterations, fit.Model.Sigma2, fit.Model.Mean, fit.StandardErrors.Sigma2, fit.Model.Roots[0].Real,
        fit.Describe().Sd.Lower ?? 0,
    ];
}
