using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CtsFast.Tests.Carma;

/// <summary>Models whose bands have lags and noise of their own, against their full covariance matrix.</summary>
public sealed class BandModelTests
{
    private static readonly Band[] Bands =
    [
        new("g", 3, 0.7) { Lag = -2.5, NoiseVariance = 0.04 },
        new("i", -1, 1),
        new("r", 10, 2.2) { Lag = 6.3, NoiseVariance = 0.3 },
    ];

    private static readonly DenseOracle Oracle = new([-0.15, new Complex(-0.1, 0.8), new Complex(-0.1, -0.8)], [0.6]);
    private static readonly CarmaModel Model = Oracle.Model(noise: 0.01, bands: Bands);
    private static readonly TimeSeries Data = Draw();

    [Fact]
    public void The_likelihood_and_the_residuals_are_those_of_the_covariance()
    {
        Assert.Equal(DenseLogLikelihood(Oracle, Model, Data), Model.LogLikelihood(Data), 1e-8);

        int[] order = [.. Enumerable.Range(0, Data.Count).OrderBy(i => Data.Times[i] - Bands[Data.BandIndices[i]].Lag)];
        double[] residuals = Model.StandardizedResiduals(Data), alone = Model.LeaveOneOutResiduals(Data, Halt);
        for (int k = 0; k < order.Length; k += 3)
        {
            Assert.Equal(Standardized(order[k], order[..k]), residuals[order[k]], 1e-7);
            Assert.Equal(Standardized(k, [.. order.Where(i => i != k)]), alone[k], 1e-7);
        }
    }

    [Fact]
    public void The_standard_filter_gives_the_same_likelihood()
    {
        var close = new DenseOracle([-0.2, -0.2002], []);
        CarmaModel model = close.Model(bands: Bands);
        Assert.Equal(DenseLogLikelihood(close, model, Data), model.LogLikelihood(Data), 1e-5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_prediction_is_the_conditional_distribution(bool filtered)
    {
        double[] times = [31.7, -4, 12, Data.Times[20], 70];
        foreach (Band band in Bands)
        {
            Prediction prediction = Model.Predict(Data, times, new() { Band = band.Name, Filtered = filtered }, Halt);
            for (int k = 0; k < times.Length; k++)
            {
                int[] seen = [.. Enumerable.Range(0, Data.Count).Where(i => !filtered || Data.Times[i] <= times[k])];
                var (mean, variance) = Conditional(times[k], band, 0, seen);
                Assert.Equal(mean, prediction.Mean[k], 1e-7);
                Assert.Equal(variance, prediction.ObservationVariance[k], 1e-7);
                Assert.Equal(variance - 0.01 - band.NoiseVariance, prediction.Variance[k], 1e-7);
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_backtest_sees_only_what_was_observed_earlier(bool oneStep)
    {
        Backtest test = Model.Backtest(Data, 12, new() { OneStep = oneStep }, Halt);
        for (int k = 0, first = Data.Count - 12; k < 12; k++)
        {
            int point = first + k;
            int[] seen = [.. Enumerable.Range(0, oneStep ? point : first)];
            var (mean, variance) = Conditional(Data.Times[point], Bands[Data.BandIndices[point]], Data.Errors[point], seen);
            Assert.Equal(mean, test.Mean[k], 1e-7);
            Assert.Equal(variance, test.Variance[k], 1e-7);
        }
    }

    [Fact]
    public void The_bands_of_a_draw_show_one_path_at_their_lags()
    {
        CarmaModel model = Oracle.Model(bands: [new Band("a", 1, 1), new Band("b", 5, 2) { Lag = 3 }]);
        double[] times = [.. Enumerable.Range(0, 30).Select(i => (double)i)];
        double[] a = model.Simulate(times, 4, new() { Band = "a" }, Halt);
        double[] b = model.Simulate(times, 4, new() { Band = "b" }, Halt);
        for (int i = 3; i < times.Length; i++)
            Assert.Equal(a[i - 3] - 1, (b[i] - 5) / 2, 1e-10);
    }

    [Fact]
    public void Conditional_draws_have_the_moments_of_the_prediction()
    {
        var (mean, variance) = Conditional(33, Bands[2], 0, [.. Enumerable.Range(0, Data.Count)]);
        variance -= 0.01 + Bands[2].NoiseVariance;
        double DrawWith(int seed) => Model.SimulateConditional(Data, [33], seed, new() { Band = "r" }, Halt)[0];
        double[] draws = [.. Enumerable.Range(0, 2000).Select(DrawWith)];
        Assert.Equal(mean, draws.Average(), 4 * Math.Sqrt(variance / draws.Length));
        Assert.Equal(1, draws.Average(draw => (draw - mean) * (draw - mean)) / variance, 0.13);
    }

    [Fact]
    public void An_online_filter_takes_band_noise_and_refuses_lags()
    {
        CarmaModel model = Oracle.Model(noise: 0.01, bands: [.. Bands.Select(band => band with { Lag = 0 })]);
        var filter = new OnlineFilter(model);
        for (int i = 0; i < Data.Count; i++)
            filter.Add(Data.Times[i], Data.Values[i], Data.Errors[i], Data.BandNames[Data.BandIndices[i]]);
        Assert.Equal(DenseLogLikelihood(Oracle, model, Data), filter.LogLikelihood, 1e-7);
        Assert.Contains(
            "lags", Assert.Throws<InvalidInputException>(() => new OnlineFilter(Model)).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void Exact_values_clash_only_where_the_lags_bring_them_together()
    {
        var series = new TimeSeries([0, 0, 1, 1], [1, 2, 3, 4], [], ["a", "b", "a", "b"]);
        CarmaModel With(double lag, double noise = 0) =>
            Oracle.Model(bands: [new Band("a", 0, 1), new Band("b", 0, 1) { Lag = lag, NoiseVariance = noise }]);
        Assert.Equal(DenseLogLikelihood(Oracle, With(0.5), series), With(0.5).LogLikelihood(series), 1e-7);
        Assert.Equal(DenseLogLikelihood(Oracle, With(1, 0.1), series), With(1, 0.1).LogLikelihood(series), 1e-7);
        Assert.Equal(
            InputProblem.RepeatedTimes, Assert.Throws<InvalidInputException>(() => With(1).LogLikelihood(series)).Problem);
        Assert.Throws<InvalidInputException>(() => With(double.NaN));
        Assert.Throws<InvalidInputException>(() => With(0, -1));
    }

    /// <summary>The log-likelihood of a model that has an oracle's roots.</summary>
    internal static double DenseLogLikelihood(DenseOracle oracle, ProcessModel model, TimeSeries series)
    {
        Band[] bands = [.. series.BandIndices.Select(index => model.Bands[index])];
        Matrix<double> covariance = Covariance(oracle, model, [.. series.Times], bands, series.ErrorVariance);
        return DenseOracle.LogLikelihood(covariance, series.Values.Select((value, i) => value - bands[i].Mean));
    }

    private static Matrix<double> Covariance(
        DenseOracle oracle, ProcessModel model, double[] times, Band[] bands, Func<int, double> errorVariance) =>
        CreateMatrix.Dense(times.Length, times.Length, (i, j) =>
            (bands[i].Amplitude * bands[j].Amplitude * model.Variance
                * oracle.Correlation(times[i] - bands[i].Lag - (times[j] - bands[j].Lag)))
            + (i == j ? model.NoiseVariance + bands[i].NoiseVariance + errorVariance(i) : 0));

    private static (double Mean, double Variance) Conditional(double time, Band band, double error, int[] seen)
    {
        int n = seen.Length;
        Band[] bands = [.. seen.Select(i => Bands[Data.BandIndices[i]]), band];
        double[] times = [.. seen.Select(i => Data.Times[i]), time];
        Matrix<double> all = Covariance(Oracle, Model, times, bands, i => i < n ? Data.ErrorVariance(seen[i]) : error * error);
        if (n == 0)
            return (band.Mean, all[0, 0]);
        var cross = all.Row(n, 0, n);
        var weights = all.SubMatrix(0, n, 0, n).Cholesky().Solve(cross);
        return (band.Mean + seen.Select((point, i) => weights[i] * (Data.Values[point] - bands[i].Mean)).Sum(),
            all[n, n] - weights.DotProduct(cross));
    }

    private static double Standardized(int point, int[] seen)
    {
        var (mean, variance) = Conditional(Data.Times[point], Bands[Data.BandIndices[point]], Data.Errors[point], seen);
        return (Data.Values[point] - mean) / Math.Sqrt(variance);
    }

    private static TimeSeries Draw()
    {
        var random = new Random(5);
        double[] times = [.. Enumerable.Range(0, 50).Select(_ => 60 * random.NextDouble())];
        double[] errors = [.. times.Select(_ => 0.05 + (0.2 * random.NextDouble()))];
        var blank = new TimeSeries(times, times, errors, [.. times.Select(_ => Bands[random.Next(3)].Name)]);
        return blank.Take([.. Enumerable.Range(0, 50)], Model.SimulateLike(blank, 2, 0), blank.Errors.AsSpan());
    }
}
