using System.Text.Json;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public class CarmaVerbTests
{
    private static readonly string[] Quasar = File.ReadAllLines(Path.Combine(SharedData.RepositoryRoot, "samples", "quasar.csv"));

    [Fact]
    public void A_carma_fit_has_null_for_what_only_cts_defines()
    {
        JsonElement fit = Run("fit", "--order", "2", "--ma", "1", "--json").Json;
        Assert.Equal((2, 1), (fit.Numbers("model", "alpha").Length, fit.At("standardErrors", "beta").GetArrayLength()));
        Assert.All(["sumOfSquares", "ctsAic", "tStatistics"], key => Assert.Equal(JsonValueKind.Null, fit.At(key).ValueKind));
    }

    [Fact]
    public void A_moving_average_limit_scans_the_carma_grid() =>
        Run("scan", "--max-order", "2", "--max-ma", "1").Output.Has("CARMA(1,0)", "CARMA(2,0)", "CARMA(2,1)", "The best is");

    [Theory]
    [InlineData("--drw", "1", "0", "time scale")]
    [InlineData("--dho", "2", "1", "quality factor")]
    public void The_named_models_are_their_orders(string flag, string order, string ma, string quantity)
    {
        Assert.Equal(Run("fit", "--order", order, "--ma", ma, "--json").Output, Run("fit", flag, "--json").Output);
        Run("fit", flag).Output.Has(quantity, "95% interval", "reached this optimum");
        Assert.Equal(2, Run("fit", flag, "--order", "3").Code);
    }

    [Theory]
    [InlineData("2", "2", "not below the order")]
    [InlineData("11", "1", "1 to 10")]
    public void Impossible_orders_are_refused(string order, string ma, string cause)
    {
        Outcome outcome = Run("fit", "--order", order, "--ma", ma);
        Assert.Equal(2, outcome.Code);
        outcome.Error.Has(cause);
    }

    [Fact]
    public void Clipped_points_are_listed_by_line_and_stay_out_of_the_analysis()
    {
        string[] cells = Quasar[20].Split(',');
        string spoilt = string.Join('\n', Quasar.Select((line, i) => i == 20 ? $"{cells[0]},25,{cells[2]}" : line));
        JsonElement clipped = Cli.Pipe(spoilt, ["fit", "-", "--drw", "--clip", "4.5", "--json"]).Json.At("clipped");
        Assert.Equal([(21, 25.0)], clipped.EnumerateArray().Select(p => (p.At("line").GetInt32(), p.At("value").GetDouble())));

        string[] flags = ["-", "--drw", "--clip", "4.5", "--json"];
        Assert.InRange(Cli.Pipe(spoilt, ["predict", .. flags, $"--at={cells[0]}"]).Json.Numbers("mean")[0], 17, 22);
        foreach (string verb in new[] { "loglik", "diagnose" })
            Assert.InRange(Cli.Pipe(spoilt, [verb, .. flags]).Json.Numbers("standardizedResiduals").Max(Math.Abs), 1, 5);
    }

    [Fact]
    public void A_model_is_described_with_units_and_as_celerite_terms()
    {
        const string Walk = """{"format": 1, "kind": "carma", "alpha": [0.5], "sigma2": 1}""";
        Cli.Pipe(Walk, ["describe", "--model", "-"]).Output.Has("2.00000", "1.41421", "units of time", "units of the values");
        JsonElement back = Cli.Pipe("", ["describe", "--term", "1,0.5", "--json"]).Json;
        Assert.Equal(0.5, back.Numbers("model", "alpha")[0], 1e-12);
        Assert.Equal(1, back.At("model", "sigma2").GetDouble(), 1e-12);
        Assert.Equal(2, Cli.Pipe("", ["describe", "--term", "1,2,3"]).Code);
    }

    private static Outcome Run(string verb, params string[] flags) => Cli.Pipe(Tables.Walk(), [verb, "-", .. flags]);
}
