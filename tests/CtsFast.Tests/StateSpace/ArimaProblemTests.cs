using CtsFast.StateSpace;

namespace CtsFast.Tests.StateSpace;

public class ArimaProblemTests
{
    /// <summary>(1 + 2z)(1 + 0.5z)(1 − 0.25z), whose reflection is (1 + 0.5z)²(1 − 0.25z).</summary>
    [Theory]
    [InlineData(1.9, true, 0.75, 0, -0.0625)]
    [InlineData(2.1, false, 2.25, 0.375, -0.25)]
    public void A_moving_average_is_reflected_only_beyond_the_radius(double radius, bool reflected, double a, double b, double c)
    {
        double[] theta = [2.25, 0.375, -0.25];
        Assert.Equal(reflected, ArimaShape.Invert(theta, radius));
        Assert.Equal([a, b, c], theta, (expected, actual) => Math.Abs(expected - actual) < 1e-12);
    }

    [Theory]
    [InlineData(-1, 0, 4, "order")]
    [InlineData(1, -1, 4, "seasonal")]
    [InlineData(1, 1, null, "period")]
    public void A_refusal_names_its_option(int p, int seasonalP, int? period, string option)
    {
        var options = new ArimaOptions { Order = new(p, 0, 0), Seasonal = new(seasonalP, 0, 0), Period = period };
        Assert.Equal(option, Assert.Throws<InvalidInputException>(() => ArimaFit.Fit([1, 2, 4], options, Halt)).Notice.Option);
    }
}
