using CtsFast.Series;
using static CtsFast.Tests.Analysis.AnalysisCases;

namespace CtsFast.Tests.Carma;

/// <summary>The default search on the kinds of series that have many optima.</summary>
public class OptimumTests
{
    private static readonly double[] Hours = [.. Enumerable.Range(0, 500).Where(i => i % 17 != 3).Select(i => (double)i)];

    [Theory]
    [InlineData(2, 1)]
    [InlineData(2, 0)]
    [InlineData(4, null)]
    public void A_half_day_star_seen_every_few_days_is_found(int order, int? maOrder)
    {
        var random = new Random(order);
        double[] times =
            [.. Enumerable.Range(0, 90)
                .Select(i => (365 * (i / 18)) + (4 * (i % 18)) + random.Next(3) + (0.2 * random.NextDouble()))];
        double[] values =
            [.. times.Select(time => (0.4 * Math.Sin(Math.Tau * time / 0.5731)) + (0.1 * (random.NextDouble() - 0.5)))];
        var series = new TimeSeries(times, values, [.. times.Select(_ => 0.03)]);

        ProcessFit fit = ProcessFit.Fit(series, new FitOptions { Order = order, MovingAverageOrder = maOrder }, Halt);

        Assert.Contains(fit.Model.Frequencies, frequency => Math.Abs(frequency - (1 / 0.5731)) < 1e-3);
    }

    [Theory]
    [InlineData(4, null)]
    [InlineData(2, 0)]
    [InlineData(3, 1)]
    public void On_a_grid_no_root_passes_the_nyquist_frequency(int order, int? maOrder)
    {
        var series = new TimeSeries(Hours, new CarmaModel([0.4, 16], [], 1).Simulate(Hours, 1, cancellationToken: Halt));
        var options = new FitOptions { Order = order, MovingAverageOrder = maOrder, Effort = 3 };

        ProcessFit limited = ProcessFit.Fit(series, options with { MinPeriod = 4 }, Halt);

        Assert.InRange(ProcessFit.Fit(series, options, Halt).Model.Frequencies.Max(), 0.3, 0.5);
        Assert.InRange(limited.Model.Frequencies.Max(), 0, 0.25);
        Assert.Equal(
            limited.Model.Frequencies.Max() > 0.2499, limited.Warnings.Any(w => w.Kind == FitWarningKind.FrequencyLimit));
    }

    [Fact]
    public void A_limit_that_binds_is_named_and_the_fit_is_the_best_along_it()
    {
        TimeSeries series = CarmaFitTests.Simulated(new CarmaModel([0.4, 1], [], 1), 300, 1, 0.1);
        var options = new FitOptions { Order = 2, MovingAverageOrder = 0, MinPeriod = 8, Mean = MeanMode.None };

        ProcessFit fit = ProcessFit.Fit(series, options, Halt);

        double At(double decay, double sigma2) =>
            new CarmaModel([2 * decay, (decay * decay) + Math.Pow(Math.Tau / 8, 2)], [], sigma2).LogLikelihood(series);
        Assert.Contains(fit.Warnings, warning => warning.Kind == FitWarningKind.FrequencyLimit);
        Assert.True(fit.Converged);
        Assert.Equal(
            Enumerable.Range(0, 9000).Max(i => At(0.15 + (0.005 * (i / 90)), 0.5 + (0.01 * (i % 90)))), fit.LogLikelihood, 0.02);
    }

    [Fact]
    public void Grids_are_told_from_uneven_times()
    {
        var random = new Random(1);
        static double? Step(IEnumerable<double> times) =>
            TimeGrid.StepOf(new TimeSeries([.. times], [.. times.Select(Math.Sin)]));
        double[] Draw(Func<int, double> time) => [.. Enumerable.Range(0, 200).Select(time)];

        Assert.Equal(1, Step(Hours));
        Assert.Equal(30.44, Step(Draw(i => (new DateTime(2000, 1, 1).AddMonths(i) - DateTime.UnixEpoch).TotalDays)).Value, 0.02);
        Assert.Equal(60, Step(Draw(i => (60 * i) + (5 * random.NextDouble()))).Value, 0.1);
        Assert.Equal(1, Step(Draw(i => (6 * i) + random.Next(6))));
        Assert.Null(Step(Draw(i => (4 * i) + random.Next(4) + (0.1 * random.NextDouble()))));
        Assert.Null(Step(UnevenTimes(200, 1)));
    }

    [Theory]
    [InlineData(8, null)]
    [InlineData(4, 2)]
    public void No_order_scores_lower_with_noise_than_without(int order, int? maOrder)
    {
        var truth = CarmaModel.FromCeleriteTerms([new(1, 0, 0.01, 0.26), new(0.3, 0, 0.01, 0.52), new(1, 0, 0.05, 0)]);
        var series = new TimeSeries(Hours, truth.Simulate(Hours, 2, cancellationToken: Halt));
        var options = new FitOptions { MaxOrder = order, MaxMovingAverageOrder = maOrder };

        OrderScan noisy = OrderScan.Run(series, options with { EstimateNoise = true }, Halt);

        Assert.All(OrderScan.Run(series, options, Halt).Fits.Zip(noisy.Fits),
            pair => Assert.True(pair.Second.LogLikelihood > pair.First.LogLikelihood - 1e-6));
    }

    [Fact]
    public void A_long_series_keeps_a_faint_cycle_that_its_subsample_cannot_show()
    {
        var truth = CarmaModel.FromCeleriteTerms([new(1, 0, 0.2, 0), new(4e-4, 0, 1e-5, 1.9)]);
        TimeSeries series = CarmaFitTests.Simulated(truth, 40_000, 3, 0.2);

        ProcessFit fit = ProcessFit.Fit(series, new FitOptions { Order = 3, MovingAverageOrder = 2 }, Halt);

        Assert.True(fit.LogLikelihood > truth.LogLikelihood(series) - 0.5, $"{fit.LogLikelihood - truth.LogLikelihood(series)}");
    }
}
