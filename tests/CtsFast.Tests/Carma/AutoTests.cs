using CtsFast.Batch;

namespace CtsFast.Tests.Carma;

public class AutoTests
{
    private static readonly FitOptions Auto = new() { Auto = true };

    public static TheoryData<double[], double[], double, bool> RedNoise => new()
    {
        { [0.2], [], 0, true },
        { [0.02], [], 0, false },
        { [0.002], [], 0, true },
        { [0.05], [], 2, false },
        { [0.55, 0.025], [], 0, true },
    };

    [Theory]
    [MemberData(nameof(RedNoise))]
    public void Red_noise_gets_a_false_trend_or_cycle_in_at_most_one_series_in_ten(
        double[] alpha, double[] beta, double noise, bool even)
    {
        const int Draws = 60;
        double[] times = Times(200, even);
        var model = new CarmaModel(alpha, beta, 1, noiseVariance: noise);
        IEnumerable<TimeSeries> draws =
            Enumerable.Range(0, Draws).Select(seed => new TimeSeries(times, model.Simulate(times, seed, null, Halt)));
        int fooled = BatchFit.Run(draws, Auto, Halt).Count(result => result.Fit.Model.Regression is not null);
        Assert.InRange(fooled, 0, Draws / 10);
    }

    [Fact]
    public void A_trend_a_cycle_of_the_calendar_and_another_are_found()
    {
        double[] times = Times(600, even: false);
        var terms = new Regression(0, 1, [], [new(24, 2), new(9.37)], [0.02, 2, 1, -1, 0.7, 0.8, 0]);
        var series = new TimeSeries(times, new CarmaModel([0.3], [], 0.5).WithRegression(terms).Simulate(times, 1, null, Halt));
        var fit = ProcessFit.Fit(series, Auto, Halt);
        Regression found = fit.Model.Regression;

        Assert.Equal((1, 1, 2), (fit.Model.Order, found.Trend, found.Cycles.Length));
        Assert.Equal(9.37, found.Cycles[0].Period, 0.02);
        Assert.Equal(new MeanCycle(24, 2), found.Cycles[1]);
        Assert.Equal(fit.LogLikelihood, ProcessFit.Fit(series, fit.Choice.Options, Halt).LogLikelihood);
        Assert.Equal(fit.Bic, fit.Choice.Tried[0].Criterion, 0.01);
    }

    [Fact]
    public void A_resonance_stays_in_the_process()
    {
        double[] times = Times(600, even: false);
        var series = new TimeSeries(times, new CarmaModel([0.1, 0.4], [], 1).Simulate(times, 1, null, Halt));
        var fit = ProcessFit.Fit(series, Auto, Halt);
        Assert.Equal((2, null), (fit.Model.Order, fit.Model.Regression));
    }

    [Fact]
    public void What_the_caller_gives_stays()
    {
        double[] times = Times(200, even: true);
        var series = new TimeSeries(times, new CarmaModel([0.3], [], 1).Simulate(times, 1, null, Halt));
        FitOptions given = Auto with { Order = 2, MovingAverageOrder = 1, EstimateNoise = true, Trend = 1, Cycles = [new(11)] };
        Assert.Equal("2 1 True 1 11", Describe(ProcessFit.Fit(series, given, Halt).Choice.Options));

        static string Describe(FitOptions chosen) =>
            $"{chosen.Order} {chosen.MovingAverageOrder} {chosen.EstimateNoise} {chosen.Trend} {chosen.Cycles.Single().Period}";
    }

    private static double[] Times(int count, bool even)
    {
        var random = new Random(3);
        return [.. Enumerable.Range(0, count).Select(i => even ? i : count * random.NextDouble())];
    }
}
