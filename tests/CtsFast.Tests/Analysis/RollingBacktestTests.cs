namespace CtsFast.Tests;

public class RollingBacktestTests
{
    private static readonly FitOptions FirstOrder = new() { Order = 1 };

    [Theory]
    [InlineData("two pairs")]
    [InlineData("bands")]
    public void Each_origin_forecasts_as_a_backtest_of_the_series_cut_there(string name)
    {
        ProcessModel model = StreamCases.Models[name];
        TimeSeries series = StreamCases.Draw(model, 0.1, seed: 1, count: 90);
        RollingBacktest test = model.BacktestRolling(series, 6, new() { Horizon = 4, Stride = 3 }, Halt);
        Assert.Equal(24, test.Forecasts.Length);
        foreach (var (origin, forecasts) in test.Forecasts.Chunk(4).Index())
        {
            int end = 90 - (3 * (5 - origin));
            Backtest cut = model.Backtest(series.Take([.. Enumerable.Range(0, end)]), 4, null, Halt);
            foreach (var (i, forecast) in forecasts.Index())
            {
                Assert.Equal(
                    (series.Times[end - 5], i + 1, cut.Observed[i]), (forecast.Origin, forecast.Horizon, forecast.Observed));
                Assert.Equal(cut.Mean[i], forecast.Mean, 1e-8);
                Assert.Equal(cut.Variance[i], forecast.Variance, 1e-8);
                int last = Enumerable.Range(0, end - 4).Last(point => series.BandOf(point) == series.BandOf(end - 4 + i));
                Assert.Equal(series.Values[last], forecast.LastValue);
            }
        }
    }

    [Fact]
    public void The_scores_of_a_true_model_are_those_of_theory()
    {
        double[] times = [.. Enumerable.Range(0, 20_000).Select(i => (double)i)];
        ProcessModel model = StreamCases.Models["order 1"];
        RollingBacktest test =
            model.BacktestRolling(new(times, model.Simulate(times, 1, null, Halt)), 3000, new() { Horizon = 3 }, Halt);
        foreach (var (i, score) in test.ByHorizon.Index())
        {
            double correlation = Math.Exp(-0.5 * (i + 1));
            Assert.Equal(i + 1, score.Lead);
            Assert.Equal(Math.Sqrt(1 - (correlation * correlation)), score.Rmse, 0.04);
            Assert.Equal(Math.Sqrt(2 * (1 - correlation)), score.LastValueRmse, 0.05);
            Assert.Equal(Math.Sqrt(2 / Math.PI) * score.Rmse, score.Mae, 0.02);
            Assert.Equal(0, score.Bias, 0.06);
            Assert.Equal(0.95, score.Coverage95, 0.015);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_forecast_depends_on_a_point_after_its_origin(bool refit)
    {
        TimeSeries series = StreamCases.Draw(StreamCases.Models["order 1"], 0.1, seed: 4, count: 100);
        double[] values = [.. series.Values.Select((value, i) => i < 90 ? value : value + 5)];
        TimeSeries changed = series.Take([.. Enumerable.Range(0, 100)], values, series.Errors.AsSpan());
        var options = new RollingOptions { Horizon = 5, Refit = refit };
        RollingBacktest test = series.BacktestRolling(4, FirstOrder, options, Halt);
        RollingBacktest other = changed.BacktestRolling(4, FirstOrder, options, Halt);
        Assert.All(Enumerable.Range(0, 15), i => Assert.Equal(test.Forecasts[i].Mean, other.Forecasts[i].Mean, 1e-12));
        Assert.NotEqual(test.Forecasts[15].Mean, other.Forecasts[15].Mean, 0.1);
        Assert.Equal(refit ? 95 : 80, test.Fit.Series.Count);
    }

    [Theory]
    [InlineData(0, 1, 1, "rolling")]
    [InlineData(1, 0, 1, "horizon")]
    [InlineData(2, 1, -1, "stride")]
    [InlineData(4, 1, 1, "rolling")]
    [InlineData(int.MaxValue, int.MaxValue, int.MaxValue, "rolling")]
    public void Origins_that_do_not_fit_are_refused(int origins, int horizon, int stride, string option)
    {
        var options = new RollingOptions { Horizon = horizon, Stride = stride };
        var fault = Assert.Throws<InvalidInputException>(
            () => StreamCases.Models["order 1"].BacktestRolling(StreamCases.Small, origins, options, Halt));
        Assert.Equal(option, fault.Notice.Option);
    }
}
