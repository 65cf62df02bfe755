using System.IO.Compression;
using System.Text.Json;
using CtsFast.Batch;
using static CtsFast.Tests.Carma.CarmaFitTests;

namespace CtsFast.Tests.Carma;

/// <summary>The intervals of the familiar parameters: where they end, and how often they cover the truth.</summary>
public class IntervalTests
{
    [Theory]
    [InlineData("sd", 1, 0)]
    [InlineData("sd", 2, 0.1)]
    [InlineData("naturalFrequency", 2, 0)]
    [InlineData("dampingRatio", 2, 0.1)]
    public void An_interval_ends_where_a_fit_with_that_value_fixed_has_dropped(string name, int order, double error)
    {
        TimeSeries series = Simulated(new CarmaModel([0.3, 0.5], [1], 0.2), 500, 1, error);
        var options = new FitOptions { Order = order, MovingAverageOrder = order - 1, Mean = MeanMode.None };
        ProcessFit fit = ProcessFit.Fit(series, options, Halt);
        Estimate interval = Pick(fit.Describe(), name);

        Assert.All(new[] { interval.Lower.Value, interval.Upper.Value }, end => Assert.Equal(
            1.93,
            fit.LogLikelihood
                - ProcessFit.Fit(series, options with { Rules = [ParameterRule.Fix(name, end)] }, Halt).LogLikelihood,
            0.03));
    }

    [Theory]
    [InlineData(3, 2)]
    [InlineData(3, null)]
    public void The_lorentzians_of_a_higher_order_cover_the_truth(int order, int? maOrder)
    {
        ProcessModel truth = maOrder is null
            ? new CarModel(1, [-1.1, 0.8, -0.4], 0.05)
            : CarmaModel.FromCeleriteTerms([new(1, 0, 0.05, 0), new(1, 0, 0.15, 1.2)]);
        static Estimate[] All(FamiliarParameters p) =>
            [p.Sd, p.Lorentzians.MaxBy(l => l.Centre.Value).Centre,
                .. p.Lorentzians.OrderBy(l => l.Centre.Value).Select(l => l.Width)];
        var options = new FitOptions { Order = order, MovingAverageOrder = maOrder, Scale = maOrder is null ? 1 : null };

        Estimate[][] found =
            [.. Enumerable.Range(0, 40)
                .Select(seed => All(ProcessFit.Fit(Simulated(truth, 600, seed, 0.02), options).Describe()))];

        // Fewer than 34 of 40 has a chance of 0.3% if the intervals cover 95%.
        Assert.All(All(truth.Describe()).Index(), wanted =>
        {
            Assert.InRange(found.Count(fit => Covers(fit[wanted.Index], wanted.Item.Value)), 34, 40);
            Assert.InRange(found.Count(fit => fit[wanted.Index].Upper / fit[wanted.Index].Lower < 5), 34, 40);
        });
    }

    [Fact]
    public void With_the_mean_integrated_out_a_random_walk_keeps_an_sd_of_the_size_of_its_data()
    {
        var options = new FitOptions { Order = 1, MovingAverageOrder = 0, Mean = MeanMode.Marginalize };
        ProcessFit[] fits =
            [.. Enumerable.Range(0, 40)
                .Select(seed => ProcessFit.Fit(Simulated(new CarmaModel([1e-8], [], 1), 100, seed, 0.1), options))];

        Assert.All(
            fits, fit => Assert.InRange(fit.Describe().Sd.Value, 0, 4 * Math.Sqrt(fit.Series.Times[^1] - fit.Series.Times[0])));
        Assert.All(fits, fit => Assert.True(fit.Converged));
        Assert.InRange(fits.Count(fit => fit.Describe().Sd.Upper == double.PositiveInfinity), 35, 40);
    }

    [Theory]
    [InlineData("drw", 1, 0.88, 1, MeanMode.Estimate)]
    [InlineData("drw", 1, 0.88, 1, MeanMode.Marginalize)]
    [InlineData("dho", 2, 0.85, 1, MeanMode.Estimate)]
    [InlineData("dho", 2, 0.85, 1, MeanMode.Marginalize)]
    [InlineData("dense", 2, 0.90, 0.99, MeanMode.Estimate)]
    public void Intervals_cover_the_truth_on_a_surveys_cadence(string file, int order, double least, double most, MeanMode mean)
    {
        using var text = new StreamReader(
            new GZipStream(File.OpenRead(SharedData.Path($"cases/coverage/{file}.csv.gz")), CompressionMode.Decompress));
        var series = ReferenceFitTests.ById(text.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries));
        var options = new FitOptions { Order = order, MovingAverageOrder = order - 1, Mean = mean };

        foreach (var group in BatchFit.Run(series, entry => entry.Value, options, Halt)
            .GroupBy(result => result.Item.Key.Split('_')[0]))
        {
            foreach (JsonProperty truth in SharedData.Json("cases/coverage/truth.json").GetProperty(group.Key).EnumerateObject())
            {
                double share = group.Average(
                    result => Covers(Pick(result.Fit.Describe(), truth.Name), truth.Value.GetDouble()) ? 1.0 : 0);
                Assert.True(share >= least && share <= most, $"{group.Key} {truth.Name}: {share}");
            }
        }
    }

    private static bool Covers(Estimate estimate, double value) => estimate.Lower <= value && value <= estimate.Upper;

    private static Estimate Pick(FamiliarParameters parameters, string name) => name switch
    {
        "sd" => parameters.Sd,
        "timeScale" => parameters.TimeScale,
        "dampingRatio" => parameters.DampingRatio,
        _ => parameters.NaturalFrequency,
    };
}
