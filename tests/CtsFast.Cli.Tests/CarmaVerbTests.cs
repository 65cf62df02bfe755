using System.Text.Json;

namespace CtsFast.Cli.Tests;

public class CarmaVerbTests
{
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

    private static Outcome Run(string verb, params string[] flags) => Cli.Pipe(Tables.Walk(), [verb, "-", .. flags]);
}
