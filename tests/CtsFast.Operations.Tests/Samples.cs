using CtsFast.IO;
using CtsFast.Tests;

namespace CtsFast.Operations.Tests;

/// <summary>The files of samples/, and the first of them as arrays.</summary>
internal static class Samples
{
    private static readonly TimeSeries Cycle = SeriesReader.ReadFile(Sample("cycle.csv")).Series;

    public static double[] Times => [.. Cycle.Times];

    public static double[] Values => [.. Cycle.Values];

    public static Input Arrays => Input.FromArrays(Times, Values);

    public static Input CycleModel => Sample("cycle-model.json");

    public static string Sample(string name) => Path.Combine(SharedData.RepositoryRoot, "samples", name);

    public static T Answer<T>(this Request<T> request)
        where T : Response => request.Run(null, Halt);

    public static RequestException Refusal(this Request request) =>
        Assert.Throws<RequestException>(() => request.Run(null, Halt));

    public static Column Named(this IEnumerable<Column> table, string name) => table.Single(column => column.Name == name);
}
