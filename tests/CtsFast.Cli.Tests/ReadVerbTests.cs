using System.Text.Json;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public class ReadVerbTests
{
    private const string Dated = "Export\n\nDate;Level\n13.01.2024;1,5\n14.01.2024;\n15.01.2024;2,5\n";

    [Fact]
    public void The_real_files_give_their_readings_with_the_columns_named() => Assert.All(Expected(), expected =>
    {
        List<string> args = ["read", PathOf(expected), "--json"];
        foreach (string role in new[] { "time", "value", "error" })
        {
            JsonElement column = expected.At(role);
            string name = column.ValueKind == JsonValueKind.Array ? string.Join(',', column.EnumerateArray()) : column.ToString();
            args.AddRange(name == "" ? [] : [$"--{role}", name]);
        }

        // A code that the file does not declare has to be given.
        args.AddRange(expected.At("skipped", "why").TryGetProperty("-200 missing code", out _) ? ["--missing=-200"] : []);
        JsonElement read = Cli.Run([.. args]).Json;
        Assert.True(Agrees(read, expected), PathOf(expected));
        Assert.Equal(expected.Number("skipped", "count"), read.Number("skipped"));
        Assert.Equal(expected.Number("duplicate_times"), read.Number("repeatedTimes"));
    });

    [Fact]
    public void The_real_files_give_a_right_reading_or_a_question_with_no_flags() => Assert.All(Expected(), expected =>
    {
        Outcome outcome = Cli.Run("read", PathOf(expected), "--json");
        if (outcome.Code != 0)
        {
            outcome.Refused("several columns could hold", "one of");
            return;
        }

        IEnumerable<JsonElement> others = expected.TryGetProperty("alternatives", out JsonElement listed)
            ? listed.EnumerateObject().Select(other => other.Value)
            : [];
        Assert.Contains(others.Append(expected), reading => Agrees(outcome.Json, reading));
    });

    [Fact]
    public void The_text_shows_the_format_the_columns_and_what_was_skipped() => Cli.Pipe(Dated, "read", "-").Succeeded().Output
        .Has("semicolon-separated", "Date: 2024-01-13T00:00:00 to 2024-01-15T00:00:00", "2 rows", "1 row with no value");

    [Theory]
    [InlineData("out.csv")]
    [InlineData("out.json")]
    [InlineData("out.jsonl")]
    [InlineData("out.parquet")]
    public void Every_output_holds_dates_and_can_be_read_again(string name)
    {
        using var folder = new ScratchFolder();
        Cli.Pipe(Dated + "17.01.2024;3\n", "read", "-", "-o", folder.PathOf(name)).Succeeded();
        JsonElement read = Cli.Run("read", folder.PathOf(name), "--json").Json;
        Assert.Equal([19735.0, 19737, 19739], read.Numbers("time"));
        Assert.Equal("2024-01-15T00:00:00", read.At("date")[1].GetString());
        Assert.Equal([1.5, 2.5, 3], read.Numbers("value"));
    }

    [Fact]
    public void Ages_come_back_as_ages() =>
        Assert.Equal([30.0, 10], Cli.Pipe("age,y\n10,1\n30,2\n", "read", "-", "--ages", "--json").Json.Numbers("time"));

    [Fact]
    public void Control_characters_do_not_reach_the_terminal()
    {
        Outcome outcome = Cli.Pipe("time,\u001B[31mred\n1,2\n", "read", "-").Succeeded();
        Assert.DoesNotContain('\u001B', outcome.Output + outcome.Error);
    }

    private static JsonElement[] Expected() =>
        [.. SharedData.Json("data/files/expected.json").EnumerateArray()];

    private static string PathOf(JsonElement expected) => SharedData.Path($"data/files/{expected.At("file")}");

    private static bool Agrees(JsonElement read, JsonElement expected)
    {
        JsonElement times = read.At(expected.At("time_min").ValueKind == JsonValueKind.String ? "date" : "time");
        static bool Same(JsonElement a, JsonElement b) =>
            a.ValueKind == JsonValueKind.String ? a.GetString() == b.GetString() : a.GetDouble() == b.GetDouble();

        return read.Number("n") == expected.Number("rows")
            && Same(times[0], expected.At("time_min"))
            && Same(times[times.GetArrayLength() - 1], expected.At("time_max"))
            && Math.Abs((read.Numbers("value").Sum() / expected.Number("value_sum")) - 1) < 1e-11;
    }
}
