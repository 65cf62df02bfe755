using CsCheck;
using CtsFast.Carma;
using CtsFast.Numerics;
using static CtsFast.Tests.Analysis.AnalysisCases;

namespace CtsFast.Tests.Carma;

/// <summary>All three filters against a dense covariance.</summary>
[Trait("Category", "Numerical")]
public class FilterTests
{
    private const string Seed = "0000000carma";

    public static TheoryData<string> ExactCases => Analysis.PredictionReferenceTests.ExactCases;

    [Theory]
    [MemberData(nameof(ExactCases))]
    public void Hard_models_match_120_digits(string name)
    {
        var reference = Reference($"exact/{name}");
        ProcessModel model = ModelOf(reference.GetProperty("model"));
        var series = new TimeSeries(reference.Array("time"), reference.Array("value"), reference.Array("error"));
        double expected = reference.Scalar("logLikelihood");
        Assert.Equal(expected, model.LogLikelihood(series), 1e-8);
        Assert.Equal(1, model.Variance / reference.Scalar("processVariance"), 1e-8);
        Close(reference.Array("standardizedResiduals"), model.StandardizedResiduals(series), 1e-8);
        Assert.All(AcrossLanes(model, series), lane => Assert.Equal(expected, lane, 1e-6));
    }

    [Fact]
    public void Every_filter_matches_the_dense_covariance() => Samples(60, (oracle, seed) =>
    {
        double[] times = [.. UnevenTimes(70, seed).Select(time => Math.Round(time * 3) / 3)];
        double[] errors = [.. times.Select((_, i) => 0.1 * (i % 3))];
        CarmaModel model = oracle.Model(mean: 3, noise: 0.01);
        var series = new TimeSeries(times, model.Simulate(times, seed, new() { Errors = errors }), errors);
        var covariance = oracle.Covariance(series, 0.01);
        double expected = DenseOracle.LogLikelihood(covariance, series.Values.Select(y => y - 3));
        Assert.Equal(expected, model.LogLikelihood(series), 1e-8);
        Assert.All(AcrossLanes(model, series), lane => Assert.Equal(expected, lane, 1e-8));
        Assert.All(AcrossLanes(model, series, standard: true), lane => Assert.Equal(expected, lane, 1e-8));
        Close(DenseOracle.Residuals(covariance, series.Values.Select(y => y - 3)), model.StandardizedResiduals(series), 1e-8);
    });

    [Fact]
    public void Several_bands_match_the_dense_covariance() => Samples(20, (oracle, seed) =>
    {
        Band[] bands = [new("g", 20, 1.5), new("i", 18, 0.6), new("r", 19, 1)];
        double[] times = [.. UnevenTimes(25, seed).SelectMany(time => new[] { time, time, time })];
        string[] labels = [.. times.Select((_, i) => bands[i % 3].Name)];
        double[] values = [.. times.Select((time, i) => bands[i % 3].Mean + Math.Sin(time + (0.1 * i)))];
        var series = new TimeSeries(times, values, [.. times.Select(_ => 0.2)], labels);
        double expected = DenseOracle.LogLikelihood(
            oracle.Covariance(series, 0.03, [1.5, 0.6, 1]), values.Select((y, i) => y - bands[i % 3].Mean));
        Assert.Equal(expected, oracle.Model(0, 0.03, bands).LogLikelihood(series), 1e-8);
    });

    [Theory]
    [InlineData(new[] { 0.5 }, 1, -3.5786092083)]
    [InlineData(new[] { 2.0, 1 }, 4, -3.3909181929)]
    [InlineData(new[] { 2.0, 1 - 1e-16 }, 4, -3.3909181929)]
    [InlineData(new[] { 3.0, 3, 1 }, 16.0 / 3, -2.9798476245)]
    [InlineData(new[] { 3 + 1e-8, 3 + 2e-8, 1 + 1e-8 }, 16.0 / 3, -2.9798476245)]
    public void Repeated_and_barely_split_roots_agree(double[] alpha, double sigma2, double expected) =>
        Assert.Equal(expected, new CarmaModel(alpha, [], sigma2).LogLikelihood(FourPoints), 1e-7);

    [Fact]
    public void Row_order_and_repeated_times_give_the_known_values()
    {
        var shuffled = new TimeSeries([3, 0, 7, 1], [-0.2, 0.5, 0.1, 0.3], [0.1, 0.1, 0.1, 0.1]);
        Assert.True(shuffled.WasReordered);
        Assert.Equal(-3.5786092083, DampedWalk.LogLikelihood(shuffled), 1e-10);
        var repeated = new TimeSeries([0, 1, 3, 7, 1], [0.5, 0.3, -0.2, 0.1, 0.4], [0.1, 0.1, 0.1, 0.1, 0.1]);
        Assert.Equal(-2.7959015119, DampedWalk.LogLikelihood(repeated), 1e-10);
    }

    [Fact]
    public void A_tiny_gap_in_a_smooth_process_keeps_its_digits()
    {
        // With correlation (1 + t)·exp(−t), two values t apart differ with variance 1 − ρ² = t²·(1 − 2t/3 + …).
        const double Gap = 1e-9;
        double expected = -Math.Log(Math.Tau) - Math.Log(Gap) - 0.125;
        Assert.Equal(expected, new CarmaModel([2, 1], [], 4).LogLikelihood(new TimeSeries([0, Gap], [0, 0.5 * Gap])), 1e-6);
    }

    [Fact]
    public void A_very_smooth_process_without_noise_keeps_its_digits()
    {
        // The expected value is from a dense covariance in 50 digits.
        var model = new CarmaModel([2.78, 107.593, 247.292, 3495.32, 5865.96, 33267.1, 35002.9, 9853.87], [], 2e8);
        double[] times = [.. Enumerable.Range(0, 120).Select(i => 0.14 * (i + (0.3 * Math.Sin(i))))];
        var zeros = new TimeSeries(times, new double[times.Length]);
        Assert.Equal(675.4905861005205, model.LogLikelihood(zeros), 1e-8);
        Assert.All(AcrossLanes(model, zeros), lane => Assert.Equal(675.4905861005205, lane, 1e-8));
        var online = new OnlineFilter(model);
        Array.ForEach(times, time => online.Add(time, 0));
        Assert.Equal(675.4905861005205, online.LogLikelihood, 1e-8);

        // A simulation's residuals are its seed's deviates.
        var random = new SeededRandom(1);
        var drawn = new TimeSeries(times, model.Simulate(times, 1, cancellationToken: Halt));
        Close([.. times.Select(_ => random.NextNormal())], model.StandardizedResiduals(drawn), 1e-8);
    }

    [Fact]
    public void A_zero_appended_to_phi_is_the_same_process()
    {
        var series = new TimeSeries(UnevenTimes(40, 1), UnevenTimes(40, 2).Select(Math.Sin).ToArray());
        double expected = new CarModel(0.3, [-0.5, 0.2], 0.1).LogLikelihood(series);
        Assert.Equal(expected, new CarModel(0.3, [-0.5, 0.2, 0], 0.1 * 0.09).LogLikelihood(series), 1e-9);
        Assert.Equal(expected, new CarModel(0.3, [-0.5, 0.2, 0, 0, 0], 0.1 * Math.Pow(0.09, 3)).LogLikelihood(series), 1e-9);
    }

    [Theory]
    [InlineData(new[] { -0.5, 0.2, 0.1, 0.3, 0.1 })]
    [InlineData(new[] { 0.0, 0, 0 })]
    public void A_warm_likelihood_allocates_nothing(double[] phi)
    {
        var model = new CarModel(1, phi, 1);
        var series = new TimeSeries(UnevenTimes(300, 1), UnevenTimes(300, 2).Select(Math.Sin).ToArray());

        // Other tests share the pool, and may now and then take the warm workspace.
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            model.LogLikelihood(series);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, Enumerable.Range(0, 20).Min(_ => Allocated()));
    }

    [Fact]
    public void The_lane_functions_match_the_scalar_ones()
    {
        for (double x = 1e-12; x < 190; x *= 1.013)
        {
            Assert.Equal(1, LaneMath.Exp2<Lane>(-x).Value / double.Exp2(-x), 5e-16);
            double lessOne = x < 1 ? -2 * Math.Sinh(x * Math.Log(2) / 2) * double.Exp2(-x / 2) : double.Exp2(-x) - 1;
            Assert.Equal(1, LaneMath.Exp2MinusOne<Lane>(-x).Value / lessOne, 2e-15);
            LaneMath.SinCosPi<Lane>(100 * x, out Lane sin, out Lane cos);
            Assert.Equal(double.SinPi(100 * x), sin.Value, 5e-16);
            Assert.Equal(double.CosPi(100 * x), cos.Value, 5e-16);
        }
    }

    /// <summary>Runs a check on a fixed sequence of random models.</summary>
    internal static void Samples(int count, Action<DenseOracle, int> check)
    {
        var random = PCG.Parse(Seed);
        for (int i = 0; i < count; i++)
            check(DenseOracle.Any.Generate(random, null, out _), i);
    }

    /// <summary>The log-likelihood in each lane of a vector, with the fallback that callers apply.</summary>
    private static unsafe double[] AcrossLanes(ProcessModel model, TimeSeries series, bool standard = false)
    {
        using Workspace workspace = Workspace.Rent();
        Process process = model.Process;
        int count = LaneDispatch.Count;
        var models = new LaneModels(count, model.Order, process.Factored.MaOrder, 1, workspace);
        models.SetProcess(0, process.Factored, process.Rate, process.Sd);
        models.SetBand(0, 0, model.Mean, 1);
        models.Noise[0] = model.NoiseVariance / model.Variance;
        models.RepeatFrom(0);
        var sums = new LaneSums(models.Stride, 0, workspace);
        LanePass.Run(models, sums, null, [series], workspace);

        var results = new double[standard ? 1 : count];
        for (int lane = 0; lane < results.Length; lane++)
        {
            if (standard || !Likelihood.KeptDigits(models, sums, lane, series, Likelihood.RoundingLimit(series.Count)))
                StandardPass.RunLane(models, lane, process.Factored, sums, series, workspace);
            results[lane] = Likelihood.OfLane(sums, lane, series.Count, process.Sd);
        }

        return results;
    }
}
