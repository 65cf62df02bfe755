using System.Text.Json;

namespace CtsFast.Cli.Tests;

public class BenchVerbTests
{
    [Fact]
    public void The_survey_varies_each_thing_and_names_what_was_in_force()
    {
        JsonElement[] rows =
            [.. Cli.Pipe("", ["bench", "--seconds", "0.001", "--json"]).Json.At("measurements").EnumerateArray()];
        Assert.All(rows, row => Assert.True(row.At("fitsPerSecond").GetDouble() > 0));
        Assert.Equal([1, 2, 4, 7, 12], rows.Select(row => row.At("order").GetInt32()).Distinct());
        Assert.Equal([200, 1000, 10_000], rows.Select(row => row.At("n").GetInt32()).Distinct());
        Assert.Contains(rows, row => row.At("vectorBits").GetInt32() == 64);
        Assert.Contains(rows, row => row.At("lapack").GetString() == "managed");
        Assert.Contains(rows, row => row.At("threads").GetInt32() == Environment.ProcessorCount);
    }

    [Fact]
    public void One_setting_is_measured_alone_or_refused()
    {
        Cli.Pipe("", ["bench", "--order", "3", "--seconds", "0.001"]).Output.Has("given", "fits a second");
        Outcome tooShort = Cli.Pipe("", ["bench", "--order", "9", "--count", "6"]);
        Assert.Equal(2, tooShort.Code);
        tooShort.Error.Has("Too few points");
    }
}
