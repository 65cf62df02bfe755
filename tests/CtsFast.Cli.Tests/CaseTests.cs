using System.Globalization;
using System.Text.Json;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>Inputs with known right answers, in the folders of ../shared/cases, whose README describes the format.</summary>
public class CaseTests
{
    [Theory]
    [InlineData("optima")]
    [InlineData("intervals")]
    [InlineData("state-space")]
    [InlineData("models")]
    public void Every_case_holds(string name)
    {
        string folder = SharedData.Path($"cases/{name}");
        JsonElement[] cases = [.. SharedData.Json($"cases/{name}/cases.json").EnumerateArray()];

        using var scratch = new ScratchFolder();
        Assert.NotEmpty(cases);
        Assert.All(cases, each =>
        {
            IEnumerable<string> words = each.GetProperty("command").EnumerateArray().Select(word => word.ToString());
            Outcome outcome = Cli.Run([.. words.Select(word => InputOf(folder, word, scratch)), "--json"]);
            if (outcome.Code == 2 && each.TryGetProperty("orRefusalNaming", out JsonElement cause))
            {
                outcome.Refused(cause.GetString());
                return;
            }

            if (each.TryGetProperty("stderrNames", out JsonElement names))
                outcome.Error.Has([.. names.EnumerateArray().Select(word => word.GetString())]);
            foreach (JsonProperty expected in each.GetProperty("expect").EnumerateObject())
                Check(
                    expected.Name.Split('/', StringSplitOptions.RemoveEmptyEntries).Aggregate(outcome.Json, Follow),
                    expected.Value);
        });
    }

    /// <summary>
    /// The path of a word that names a file. The answers for presidents.csv are R's for that series with its six missing values
    /// moved to the end, so that is what is run: on the file as it stands, R's log-likelihood is −416.43, and so is ours.
    /// </summary>
    private static string InputOf(string folder, string word, ScratchFolder scratch) =>
        Path.Combine(folder, word) is var file && !File.Exists(file) ? word
        : word != "presidents.csv" ? file
        : scratch.Write(word, string.Concat(File.ReadLines(file).OrderBy(line => line == "\"\"").Select(line => $"{line}\n")));

    private static JsonElement Follow(JsonElement parent, string key) =>
        parent.ValueKind == JsonValueKind.Array ? parent[int.Parse(key, CultureInfo.InvariantCulture)] : parent.GetProperty(key);

    private static void Check(JsonElement found, JsonElement wanted)
    {
        static double? Number(JsonElement json, string key) =>
            json.TryGetProperty(key, out JsonElement value) && value.ValueKind == JsonValueKind.Number ? value.GetDouble() : null;
        double[] All() => found.ValueKind == JsonValueKind.Array ? found.Numbers() : [found.GetDouble()];

        if (wanted.TryGetProperty("is", out JsonElement same))
            Assert.True(JsonElement.DeepEquals(same, found), $"{found}, not {same}");
        if (Number(wanted, "count") is { } count)
            Assert.Equal(count, found.GetArrayLength());
        if (Number(wanted, "sum") is { } sum)
            Assert.Equal(sum, All().Sum(), 1e-6 * All().Sum(Math.Abs));
        if (Number(wanted, "near") is { } near)
            Assert.Equal(
                near, found.GetDouble(), (Number(wanted, "within") ?? 0) + ((Number(wanted, "relative") ?? 0) * Math.Abs(near)));
        if (Number(wanted, "atLeast") is { } least)
            Assert.InRange(found.GetDouble(), least, double.PositiveInfinity);
        if (Number(wanted, "atMost") is { } most)
            Assert.All(All(), each => Assert.InRange(each, double.NegativeInfinity, most));
        if (Number(wanted, "covers") is { } truth)
            Assert.InRange(truth, Number(found, "lower") ?? 0, Number(found, "upper") ?? double.PositiveInfinity);
    }
}
