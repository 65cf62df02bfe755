using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>What a report says first, and how times and sizes read.</summary>
public sealed class HeadlineTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("0.005", "Main time scale", "No cycle of the model carries a tenth", "Main period")]
    [InlineData("9", "Main period", "stands out from red noise", "Main time scale")]
    public void The_headline_is_what_carries_the_variance(string cycle, string fact, string account, string absent)
    {
        (string model, string data) = (_folder.PathOf("model.json"), _folder.PathOf("data.csv"));

        // Slow wandering of variance 1, and a cycle of period 10.
        Cli.Run("describe", "--term", "1,0.02", "--term", $"{cycle},0,0.005,0.6283", "--save", model).Succeeded();
        Cli.Run("simulate", "--model", model, "--count=400", "--seed=1", "-o", data).Succeeded();
        string page = Cli.Run("report", data, "--order=3", "--ma=2", "--start", model, "-o", "-").Succeeded().Output;
        page.Has(fact, account, "The largest part of the variance", "95% interval", "against red noise");
        Assert.DoesNotContain(absent, page, StringComparison.Ordinal);
    }

    [Fact]
    public void Minutes_read_as_minutes_and_no_variance_reads_as_a_power_of_the_unit()
    {
        double[] values =
            Cli.Run("simulate", "--model", _folder.Walk(), "--count=200", "--seed=1", "--json").Json.Numbers("value");
        IEnumerable<string> rows =
            values.Select((value, i) => FormattableString.Invariant($"{new DateTime(2024, 3, 1).AddMinutes(5 * i):s},{value}"));
        string file = _folder.Write("sensor.csv", $"date,value\n{string.Join('\n', rows)}\n");

        Assert.Matches(@"time scale +min +\d+\.\d+ ", Cli.Run("fit", file, "--drw").Succeeded().Output);
        Outcome high = Cli.Run("fit", file, "--order=8").Succeeded();
        high.Output.Has("median gap 5.00 min", "per day", "Process sd");
        Assert.DoesNotMatch(@"\de\+\d\d", high.Output + Cli.Run("loglik", file, "--order=8").Error);
    }
}
