using System.Globalization;

namespace CtsFast.Tests;

/// <summary>Advice on noise and on orders is given where it helps, and only there.</summary>
public class AdviceTests
{
    [Theory]
    [InlineData(null, null)]
    [InlineData(1, 0)]
    [InlineData(2, 1)]
    [InlineData(5, null)]
    public void Noise_is_advised_only_where_it_lowers_the_criterion(int? order, int? maOrder)
    {
        var options = new FitOptions { Order = order, MovingAverageOrder = maOrder, Threads = 1 };
        (int advised, int helpful, int missed) = (0, 0, 0);
        for (int seed = 0; seed < 40; seed++)
        {
            double noise = ((double[])[0, 0.01, 0.1, 0.5])[seed % 4];
            CarmaModel truth = seed % 8 < 4 ? new([0.1], [], 0.2, 0, noise) : new([0.15, 0.4], [0.5], 0.11, 0, noise);
            TimeSeries series = Draw(truth, 250, seed);
            ProcessFit plain = ProcessFit.Fit(series, options, Halt);
            double gain = plain.Bic - ProcessFit.Fit(series, options with { EstimateNoise = true }, Halt).Bic;
            bool isAdvised = plain.Warnings.Any(warning => warning.Kind == FitWarningKind.WhiteNoise);
            (advised, helpful) = (advised + (isAdvised ? 1 : 0), helpful + (isAdvised && gain > 1.9 ? 1 : 0));
            missed += !isAdvised && gain > 10 ? 1 : 0;
        }

        Assert.Equal(advised, helpful);
        Assert.InRange(missed, 0, 2);
    }

    [Fact]
    public void When_the_highest_order_wins_the_advised_one_does_better()
    {
        TimeSeries series =
            Draw(StreamCases.WithRoots([2, 0.7], new(-0.05, 0.5), new(-0.05, -0.5), new(-0.1, 2), new(-0.1, -2)), 400, 1);
        ProcessFit capped = ProcessFit.Fit(series, new FitOptions { MaxOrder = 3 }, Halt);
        FitWarning warning = Assert.Single(capped.Warnings, IsAboutOrder);
        Assert.Equal("max-order", warning.Notice.Option);

        var wider = new FitOptions { MaxOrder = int.Parse(warning.Setting, CultureInfo.InvariantCulture) };
        Assert.True(ProcessFit.Fit(series, wider, Halt).Bic < capped.Bic - 10);
        Assert.DoesNotContain(ProcessFit.Fit(series, new FitOptions { Order = 3 }, Halt).Warnings, IsAboutOrder);
        Assert.DoesNotContain(ProcessFit.Fit(series, new FitOptions { MaxOrder = 14 }, Halt).Warnings, IsAboutOrder);
    }

    [Fact]
    public void No_order_is_advised_that_the_series_is_too_short_for()
    {
        TimeSeries series = Draw(StreamCases.WithRoots([], new(-0.01, 0.7), new(-0.01, -0.7)), 11, 1);
        ProcessFit fit = ProcessFit.Fit(series, new FitOptions { MaxOrder = 2 }, Halt);
        Assert.Equal(2, fit.Model.Order);
        Assert.DoesNotContain(fit.Warnings, IsAboutOrder);
    }

    private static bool IsAboutOrder(FitWarning warning) => warning.Kind == FitWarningKind.HighestOrder;

    private static TimeSeries Draw(ProcessModel model, int count, int seed)
    {
        var random = new Random(seed);
        double[] times = [.. Enumerable.Range(0, count).Select(i => i + (0.9 * random.NextDouble()))];
        return new TimeSeries(times, model.Simulate(times, seed, null, Halt));
    }
}
