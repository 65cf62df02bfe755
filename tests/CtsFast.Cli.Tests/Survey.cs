using System.Text.Json;
using static System.FormattableString;

namespace CtsFast.Cli.Tests;

/// <summary>Long tables for the tests of batches.</summary>
internal static class Survey
{
    public const string Header = "id,time,value,error";

    public static TheoryData<string> Formats => [".csv", ".jsonl", ".parquet"];

    /// <summary>The rows of damped random walks s0, s1 and so on. Every eleventh, from s5, has too few points.</summary>
    public static List<string> Rows(int series, int points = 45)
    {
        var random = new Random(11);
        var rows = new List<string>();
        double state = 0;
        for (int id = 0; id < series; id++)
        {
            for (int i = 0; i < (id % 11 == 5 ? 2 : points + (id % 7)); i++)
            {
                state = (0.8 * state) + random.NextDouble() - 0.5;
                rows.Add(Invariant($"s{id},{i + (random.NextDouble() / 2):F3},{state + (random.NextDouble() / 5):F4},0.06"));
            }
        }

        return rows;
    }

    public static string Table(IEnumerable<string> rows) => $"{Header}\n{string.Join('\n', rows)}\n";

    public static string Table(int series, int points = 45) => Table(Rows(series, points));

    public static JsonElement[] ReadRows(string path) => [.. File.ReadLines(path).Select(line => JsonElement.Parse(line))];

    public static string Text(this JsonElement row, string key) => row.GetProperty(key).GetString();

    public static void AssertSameBytes(string expected, string actual) =>
        Assert.True(File.ReadAllBytes(expected).AsSpan().SequenceEqual(File.ReadAllBytes(actual)), $"{actual} differs.");
}
