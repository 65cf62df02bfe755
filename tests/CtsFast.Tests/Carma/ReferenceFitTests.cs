using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using static CtsFast.Tests.Analysis.AnalysisCases;

namespace CtsFast.Tests.Carma;

/// <summary>Fits against cts, the simulated corpora and the real quasars.</summary>
public class ReferenceFitTests
{
    [Theory]
    [Trait("Category", "Numerical")]
    [InlineData("v22174-order-7")]
    [InlineData("asth-order-4")]
    [InlineData("asth-order-4-noise")]
    public void Fits_match_cts(string name)
    {
        JsonElement cts = Reference($"cts/{name}");
        FitOptions options = OptionsOf(cts) with { EstimateNoise = cts.Scalar("noiseVariance") > 0 };
        AssertSameOptimum(cts, ProcessFit.Fit(Data(cts.GetProperty("data").GetString()), options, Halt));
    }

    [Fact]
    public void Order_14_beats_cts_and_matches_it_from_its_own_optimum()
    {
        JsonElement cts = Reference("cts/v22174-order-14");
        Assert.True(ProcessFit.Fit(Data("v22174.csv"), OptionsOf(cts), Halt).LogLikelihood > 18.43);
        AssertSameOptimum(cts, ProcessFit.Fit(Data("v22174.csv"), new FitOptions { Start = ModelOf(cts) }, Halt));
    }

    [Theory]
    [InlineData("subtract", "asth.csv", MeanMode.Subtract)]
    [InlineData("none", "v22174.csv", MeanMode.None)]
    public void Fixed_means_match_cts(string key, string file, MeanMode mode)
    {
        JsonElement cts = Reference("cts/mean-modes").GetProperty(key);
        ProcessFit fit = ProcessFit.Fit(Data(file), OptionsOf(cts) with { Mean = mode }, Halt);
        AssertSameOptimum(cts, fit);
        Assert.Null(fit.StandardErrors.Mean);
    }

    [Fact]
    [Trait("Category", "Numerical")]
    public void The_scan_matches_or_beats_cts_at_every_order()
    {
        var scan = OrderScan.Run(Data("v22174.csv"), new FitOptions { MaxOrder = 14, Scale = 0.2 }, cancellationToken: Halt);
        Assert.Equal(14, scan.Fits.Length);
        foreach (var (cts, fit) in Reference("cts/v22174-scan").EnumerateArray().Zip(scan.Fits))
        {
            if (fit.LogLikelihood < cts.Scalar("logLikelihood") + 0.01)
                AssertSameOptimum(cts, fit);
        }

        Assert.Equal(scan.Fits.Select(fit => fit.LogLikelihood).Order(), scan.Fits.Select(fit => fit.LogLikelihood));
    }

    [Fact]
    [Trait("Category", "Numerical")]
    public void Every_car_series_reaches_its_target()
    {
        var series = ById(File.ReadLines(SharedData.Path("data/corpus/car.csv")));
        Assert.Equal(120, series.Count);
        Assert.All(Targets("car"), target =>
        {
            double best = target.GetProperty("cts").TryGetProperty("logLikelihood", out JsonElement cts)
                ? cts.GetDouble()
                : double.MinValue;
            ProcessFit fit = ProcessFit.Fit(series[target.GetProperty("id").GetString()], OptionsOf(target), Halt);
            Assert.True(fit.Converged && fit.LogLikelihood > Math.Max(best, target.Scalar("target")) - 0.05, $"{fit}");
        });
    }

    [Fact]
    public void Every_carma_series_reaches_its_target()
    {
        var series = ById(File.ReadLines(SharedData.Path("data/corpus/carma.csv")));
        Assert.Equal(72, series.Count);
        Assert.All(Targets("carma"), target =>
        {
            var options = new FitOptions { Order = (int)target.Scalar("order"), MovingAverageOrder = (int)target.Scalar("ma") };
            ProcessFit fit = ProcessFit.Fit(series[target.GetProperty("id").GetString()], options, Halt);
            Assert.True(fit.LogLikelihood > target.Scalar("target") - 0.05, $"{fit}");
            Assert.Equal(fit.LogLikelihood, fit.Model.LogLikelihood(fit.Series), 1e-6);
        });
    }

    [Fact]
    public void Damped_random_walks_reach_the_best_likelihood_of_the_quasars()
    {
        using var text = new StreamReader(new GZipStream(
            File.OpenRead(SharedData.Path("data/quasars/sdss_s82_quasars_r.csv.gz")), CompressionMode.Decompress));
        var series = ById(text.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries));
        string[][] best = SharedData.Rows("data/quasars/best_drw.csv");
        var options = new FitOptions { Order = 1, MovingAverageOrder = 0 };
        int reached = best.Count(row => ProcessFit.Fit(series[row[0]], options).LogLikelihood > Number(row[2]) - 0.02);
        Assert.True(reached >= 0.999 * best.Length && best.Length == 9150, $"{reached} of {best.Length}");
    }

    private static FitOptions OptionsOf(JsonElement json) =>
        new() { Order = (int)json.Scalar("order"), Scale = json.Scalar("scale") };

    private static JsonElement[] Targets(string corpus) =>
        [.. SharedData.Json($"data/corpus/{corpus}.json").EnumerateArray()];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    internal static Dictionary<string, TimeSeries> ById(IEnumerable<string> lines) =>
        lines.Skip(1).Select(line => line.Split(',')).GroupBy(cells => cells[0]).ToDictionary(rows => rows.Key, rows =>
        {
            double[] Column(int k) => [.. rows.Where(cells => k < cells.Length).Select(cells => Number(cells[k]))];
            return new TimeSeries(Column(1), Column(2), Column(3));
        });

    private static void AssertSameOptimum(JsonElement cts, ProcessFit fit)
    {
        Assert.True(fit.Converged);
        Assert.Equal(cts.Scalar("logLikelihood"), fit.LogLikelihood, 1e-3);
        Close(cts.Array("phi"), ((CarModel)fit.Model).Phi, 0.005);
        Assert.All(cts.Array("phiSe").Zip(fit.StandardErrors.Phi), pair => Assert.Equal(1, pair.Second / pair.First, 0.02));
        Assert.All(cts.Array("tStatistics").Zip(fit.TStatistics), t =>
            Assert.Equal(t.First, t.Second, 0.05 + (0.06 * Math.Abs(t.First))));
        Assert.Equal(1, fit.Model.Sigma2 / cts.Scalar("sigma2"), 0.02);
        Assert.Equal(1, fit.SumOfSquares.Value / cts.Scalar("sumOfSquares"), 1e-5);
        Assert.Equal(cts.Scalar("ctsAic"), fit.CtsAic.Value, 2e-3);
        Assert.Equal(cts.Scalar("ctsBic"), fit.CtsBic.Value, 2e-3);
        Assert.Equal(cts.Scalar("noiseVariance"), fit.Model.NoiseVariance, 0.002 * cts.Scalar("noiseVariance"));
        if (cts.TryGetProperty("meanSe", out JsonElement meanError))
        {
            Assert.Equal(cts.Scalar("mean"), fit.Model.Mean, 0.01 * meanError.GetDouble());
            Assert.Equal(1, fit.StandardErrors.Mean.Value / meanError.GetDouble(), 0.02);
        }
    }
}
