using System.Globalization;
using System.Text.Json;

namespace CtsFast.Tests.Analysis;

/// <summary>Reference files and small made-up cases for the tests of analysis.</summary>
internal static class AnalysisCases
{
    public static readonly TimeSeries FourPoints = new([0, 1, 3, 7], [0.5, 0.3, -0.2, 0.1], [0.1, 0.1, 0.1, 0.1]);
    public static readonly CarmaModel DampedWalk = new([0.5], [], 1);

    public static JsonElement Reference(string name) => SharedData.Json($"reference/{name}.json");

    public static double[] Array(this JsonElement json, string key) =>
        json.TryGetProperty(key, out JsonElement list) && list.ValueKind == JsonValueKind.Array
            ? [.. list.EnumerateArray().Select(item => item.GetDouble())]
            : [];

    public static double Scalar(this JsonElement json, string key) => json.GetProperty(key).GetDouble();

    public static ProcessModel ModelOf(JsonElement json) => json.TryGetProperty("phi", out _)
        ? new CarModel(
            json.Scalar("scale"), json.Array("phi"), json.Scalar("sigma2"), json.Scalar("mean"), json.Scalar("noiseVariance"))
        : new CarmaModel(
            json.Array("alpha"), json.Array("beta"), json.Scalar("sigma2"), json.Scalar("mean"), json.Scalar("noiseVariance"));

    public static TimeSeries Data(string file)
    {
        double[][] rows =
        [
            .. SharedData.Rows($"data/{file}")
                .Select(cells => cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()),
        ];
        return new TimeSeries([.. rows.Select(row => row[0])], [.. rows.Select(row => row[1])]);
    }

    /// <summary>Rising times whose gaps are uniform from a tenth to nineteen tenths of a mean gap.</summary>
    public static double[] UnevenTimes(int count, int seed, double gap = 1)
    {
        var random = new CtsFast.Numerics.SeededRandom(seed, stream: 99);
        double time = 0;
        return [.. Enumerable.Range(0, count).Select(_ => time += gap * (0.1 + (1.8 * random.NextUniform())))];
    }

    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Count(), actual.Count());
        double worst = expected.Zip(actual, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max);
        Assert.True(worst <= tolerance, $"Off by {worst}, where {tolerance} is allowed.");
    }
}
