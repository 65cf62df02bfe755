using System.Text.Json;

namespace CtsFast.Cli.Tests;

public class ScanVerbTests
{
    [Theory]
    [InlineData("aic")]
    [InlineData("bic")]
    public void The_best_is_the_fit_with_the_lowest_criterion(string criterion)
    {
        JsonElement scan = Scan("--max-order", "5", "--criterion", criterion, "--json").Json;
        JsonElement[] fits = [.. scan.At("fits").EnumerateArray()];
        Assert.Equal([1, 2, 3, 4, 5], fits.Select(fit => fit.Numbers("model", "phi").Length));
        Assert.Equal(fits.MinBy(fit => fit.Number(criterion)).GetRawText(), scan.At("best").GetRawText());
    }

    [Fact]
    public void Threads_change_no_byte() => Assert.Equal(
        Scan("--max-order", "6", "--threads", "1", "--json").Succeeded().Output,
        Scan("--max-order", "6", "--threads", "4", "--json").Output);

    private static Outcome Scan(params string[] flags) => Cli.Pipe(Tables.Walk(), ["scan", "-", .. flags]);
}
