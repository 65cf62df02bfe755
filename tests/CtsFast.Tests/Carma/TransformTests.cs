namespace CtsFast.Tests.Carma;

public class TransformTests
{
    private static readonly FitOptions Walk = new() { Order = 1, MovingAverageOrder = 0 };
    private static readonly double[] Times = [.. Enumerable.Range(0, 600).Select(i => i + (0.4 * Math.Sin(i)))];

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(-0.7)]
    public void The_likelihood_is_that_of_the_transformed_values_with_the_Jacobian(double lambda)
    {
        double[] values = Draw(ValueTransform.Log, 1), errors = [.. values.Select(value => 0.05 * value)];
        double[] slopes = [.. values.Select(value => Math.Pow(value, lambda - 1))];
        var byHand = new TimeSeries(
            Times,
            [.. values.Select(value => lambda == 0 ? Math.Log(value) : (Math.Pow(value, lambda) - 1) / lambda)],
            [.. errors.Zip(slopes, (error, slope) => error * slope)]);
        var series = new TimeSeries(Times, values, errors);
        var fit = ProcessFit.Fit(series, Walk with { Transform = ValueTransform.BoxCox(lambda) }, Halt);

        Assert.Equal(ProcessFit.Fit(byHand, Walk, Halt).LogLikelihood + slopes.Sum(Math.Log), fit.LogLikelihood, 1e-5);
        Assert.Equal(fit.LogLikelihood, fit.Model.LogLikelihood(series), 1e-7);
        if (lambda >= 0)
        {
            ValueTransform named = lambda == 0 ? ValueTransform.Log : ValueTransform.SquareRoot;
            Assert.Equal(fit.LogLikelihood, ProcessFit.Fit(series, Walk with { Transform = named }, Halt).LogLikelihood, 1e-5);
        }
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.5, 6)]
    public void The_power_is_estimated_at_the_top_of_its_profile(double lambda, double mean)
    {
        var series = new TimeSeries(Times, Draw(ValueTransform.BoxCox(lambda), mean));
        var fit = ProcessFit.Fit(series, Walk with { Transform = ValueTransform.BoxCox() }, Halt);
        var (found, sd) = (fit.Model.Transform.Lambda.Value, fit.StandardErrors.Lambda.Value);

        Assert.Equal(lambda, found, 3 * sd);
        Assert.Equal(4, fit.ParameterCount);
        foreach (double other in (double[])[found - sd, found + sd])
        {
            var beside = ProcessFit.Fit(series, Walk with { Transform = ValueTransform.BoxCox(other) }, Halt);
            Assert.Equal(0.5, fit.LogLikelihood - beside.LogLikelihood, 0.06);
        }
    }

    [Fact]
    public void A_prediction_has_the_mean_and_the_median_of_the_values()
    {
        var normal = new CarmaModel([0.2], [], 0.2, mean: 6);
        var series = new TimeSeries([0, 1], [30, 40]);
        Prediction Of(ValueTransform transform) => normal.WithTransform(transform).Predict(series, [1e3], null, Halt);
        var (log, root) = (Of(ValueTransform.Log), Of(ValueTransform.SquareRoot));

        // Far from the data the transform is N(6, ½).
        Assert.Equal(Math.Exp(6), log.Median[0], 1e-9);
        Assert.Equal(Math.Exp(6.25), log.Mean[0], 1e-9);
        Assert.Equal(Math.Exp(12.5) * (Math.Exp(0.5) - 1), log.Variance[0], 1e-6);
        Assert.Equal(Math.Exp(6 - (1.959964 * Math.Sqrt(0.5))), log.Lower[0], 1e-4);
        Assert.Equal(36.5, root.Mean[0], 1e-6);
        Assert.Equal((4 * 36 * 0.5) + (2 * 0.25), root.Variance[0], 1e-4);
    }

    [Fact]
    public void A_value_out_of_range_is_refused_with_its_row()
    {
        var series = new TimeSeries([9, 1, 2, 3, 4, 5, 6], [0, 1, 2, 3, 2, 1, 4]);
        var fault = Assert.Throws<InvalidInputException>(
            () => ProcessFit.Fit(series, Walk with { Transform = ValueTransform.Log }, Halt));
        Assert.Equal(0, Assert.Single(fault.Rows));
    }

    private static double[] Draw(ValueTransform transform, double mean) =>
        new CarmaModel([0.2], [], 0.3, mean).WithTransform(transform).Simulate(Times, 4, null, Halt);
}
