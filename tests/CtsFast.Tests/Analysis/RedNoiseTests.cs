using CtsFast.Carma;
using CtsFast.Diagnostics;

namespace CtsFast.Tests;

public class RedNoiseTests
{
    private static readonly CarmaModel Walk = new([1 / 20.0], [], 0.1, mean: 3);

    [Theory]
    [InlineData(16, false, 0)]
    [InlineData(700, true, 0.1)]
    [InlineData(40_000, false, 0)]
    public void Each_lane_gives_the_power_of_the_direct_sum(int count, bool detrend, double taper)
    {
        TimeSeries series = Draw(Walk, 50, seed: 1);
        var sums = new LombScargle(series, detrend, taper);
        var axes = new LombScargle.Axes[count];
        sums.OnGrid(1e-3, count, axes, Halt);
        var lanes = new LombScargleLanes(sums, 1e-3, axes);
        double[][] values = [.. Enumerable.Range(0, 4).Select(draw => Walk.SimulateLike(series, 7, draw))];
        for (int lane = 0; lane < 4; lane++)
            lanes.Set(lane, values[lane]);

        var power = lanes.Power();
        for (int lane = 0; lane < 4; lane++)
        {
            var own =
                new LombScargle(new TimeSeries(series.Times.AsSpan(), values[lane], series.Errors.AsSpan()), detrend, taper);
            for (int k = 0; k < count; k += 1 + (count / 50))
                Assert.Equal(own.At(1e-3 * (k + 1)) * own.Variance / sums.Variance, power[k][lane], 1e-8);
        }
    }

    /// <summary>The bounds are the 0.1% points of Kolmogorov's statistic and of the binomial count.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Under_the_null_the_probabilities_are_uniform(bool isFitted)
    {
        const int Count = 200;
        var options = new RedNoiseOptions { Draws = 199, Threads = 1, Periodogram = new() { MaxFrequency = 0.15 } };
        var fitting = new FitOptions { Order = 1, MovingAverageOrder = 0, Threads = 1 };
        double[] probabilities =
        [
            .. Enumerable.Range(0, Count).Select(seed =>
            {
                TimeSeries series = Draw(Walk, 80, seed);
                ProcessModel model = isFitted ? ProcessFit.Fit(series, fitting, Halt).Model : Walk;
                return RedNoisePeriodogram.Of(series, model, 1000 + seed, options, Halt).Peaks[0].FalseAlarmProbability;
            }).Order(),
        ];
        double distance = probabilities.Select((p, i) => Math.Max(p - ((double)i / Count), ((i + 1.0) / Count) - p)).Max();
        Assert.InRange(distance, 0, 1.95 / Math.Sqrt(Count));
        Assert.InRange(probabilities.Count(p => p <= 0.1), 7, 35);
    }

    [Fact]
    public void A_cycle_stands_out_from_noise_that_is_fitted_without_one()
    {
        TimeSeries noise = Draw(Walk, 200, seed: 3);
        double[] values = [.. noise.Values.Select((value, i) => value + Math.Sin(Math.Tau * noise.Times[i] / 17))];
        var series = new TimeSeries(noise.Times.AsSpan(), values, noise.Errors.AsSpan());
        ProcessModel model = RedNoisePeriodogram.FitNoise(series, null, Halt).Model;
        var test = RedNoisePeriodogram.Of(series, model, 1, new() { Draws = 199 }, Halt);

        Assert.Null(NoiseModelChoice.OwnPeriod(model));
        Assert.Equal(17, test.Peaks[0].Peak.Period, 0.1);
        Assert.Equal(1 / 200.0, test.Peaks[0].FalseAlarmProbability);
        Assert.Equal(test.Peaks.OrderByDescending(peak => peak.Ratio), test.Peaks);
        Assert.Contains(test.FalseAlarmLevel(0.01).Zip(test.Periodogram.Power), pair => pair.Second > pair.First);
        Assert.Throws<InvalidInputException>(() => test.FalseAlarmLevel(0.001));
    }

    [Fact]
    public void A_seed_gives_the_same_bits_on_any_number_of_threads()
    {
        ProcessModel model = StreamCases.Models["bands"];
        TimeSeries series = StreamCases.Draw(model, 0.1, seed: 2, count: 25);
        RedNoisePeriodogram Run(int threads) =>
            RedNoisePeriodogram.Of(series, model, 5, new() { Draws = 50, Threads = threads }, Halt);
        Assert.Equal(Run(1).ExpectedPower.ToArray(), Run(2).ExpectedPower.ToArray());
        Assert.Equal(Run(1).Peaks.ToArray(), Run(2).Peaks.ToArray());
    }

    /// <summary>Four seasons of uneven times, with uneven errors.</summary>
    private static TimeSeries Draw(ProcessModel model, int count, int seed)
    {
        var random = new Random(seed);
        double[] times = [.. Enumerable.Range(0, count).Select(i => (100 * (i % 4)) + (70 * random.NextDouble()))];
        double[] errors = [.. times.Select(_ => 0.05 + (0.1 * random.NextDouble()))];
        return new TimeSeries(times, model.Simulate(times, seed, new() { Errors = errors }, Halt), errors);
    }
}
