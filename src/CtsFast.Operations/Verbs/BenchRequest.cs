using System.Collections.Immutable;
using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Measure this machine's fits a second by order, length, vector width, LAPACK backend and threads.</summary>
[Verb("bench")]
public sealed partial class BenchRequest : Request<BenchResponse>
{
    private const int UsualOrder = 7, UsualPoints = 200;

    /// <summary>Measure only one setting, of this order. Default: 7.</summary>
    [Option("P", Lowest = 1, Highest = 32)]
    public int? Order { get; init; }

    /// <summary>Measure only one setting, of this many points. Default: 200.</summary>
    [Option("N", Lowest = 5, Highest = 10_000_000)]
    public int? Count { get; init; }

    /// <summary>Measure only one setting, on this many threads. Default: 1.</summary>
    [Option("N", Lowest = 1, Highest = 4096)]
    public int? Threads { get; init; }

    /// <summary>How long to measure each setting.</summary>
    [Option("S", IsPositive = true)]
    public double Seconds { get; init; } = 0.15;

    private protected override Response Respond(Job job)
    {
        if (Seconds > 3600)
            throw new UsageException($"{Named("seconds")} takes at most 3600.");
        int order = Order ?? UsualOrder;
        int points = Count ?? UsualPoints;
        List<(string Varied, FitRate Rate)> rows = Order is not null || Count is not null || Threads is not null
            ? [("given", FitRate.Measure(order, points, Threads ?? 1, Seconds, job.Cancellation))]
            : Survey(job, Seconds);
        return new BenchResponse([.. rows.Select(row => row.Rate.FitsPerSecond)])
        {
            Text = report => WriteText(report, rows),
            Json = json => WriteJson(json, rows),
            Table = () => new ResultTable()
                .Add("varied", [.. rows.Select(row => row.Varied)])
                .AddExact("order", [.. rows.Select(row => (double)row.Rate.Order)])
                .AddExact("n", [.. rows.Select(row => (double)row.Rate.Points)])
                .AddExact("vectorBits", [.. rows.Select(row => (double)row.Rate.VectorBits)])
                .Add("lapack", [.. rows.Select(row => row.Rate.Lapack)])
                .AddExact("threads", [.. rows.Select(row => (double)row.Rate.Threads)])
                .Add("fitsPerSecond", [.. rows.Select(row => row.Rate.FitsPerSecond)]),
        };
    }

    private static List<(string Varied, FitRate Rate)> Survey(Job job, double seconds)
    {
        CancellationToken cancellation = job.Cancellation;
        bool canRestart = job.Options.MeasureElsewhere is not null;
        List<(string, FitRate)> rows = [];
        foreach (int order in (int[])[1, 2, 4, UsualOrder, 12])
            rows.Add(("order", FitRate.Measure(order, UsualPoints, 1, seconds, cancellation)));
        foreach (int points in (int[])[1000, 10_000])
            rows.Add(("length", FitRate.Measure(UsualOrder, points, 1, seconds, cancellation)));
        for (int bits = EngineInfo.VectorBits / 2; bits >= 64 && canRestart; bits /= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            FitRate rate = FitRate.MeasureWith(job, "CTSFAST_VECTOR_BITS", $"{bits}", UsualOrder, UsualPoints, seconds);
            rows.Add(("vector width", rate));
        }

        if (EngineInfo.LapackBackend != "managed" && canRestart)
            rows.Add(("LAPACK", FitRate.MeasureWith(job, "CTSFAST_LAPACK", "managed", UsualOrder, UsualPoints, seconds)));
        for (int threads = 1; threads < Environment.ProcessorCount;)
        {
            threads = Math.Min(4 * threads, Environment.ProcessorCount);
            rows.Add(("threads", FitRate.Measure(UsualOrder, UsualPoints, threads, seconds, cancellation)));
        }

        return rows;
    }

    private static void WriteText(TextReport report, List<(string Varied, FitRate Rate)> rows)
    {
        report.Line($"CAR fits of simulated series in memory, with CtsFast {EngineInfo.Version}");
        report.Line();
        List<string[]> table = [["varied", "order", "points", "vector bits", "LAPACK", "threads", "fits a second"]];
        foreach (var (varied, (order, points, threads, bits, lapack, rate)) in rows)
            table.Add([varied, $"{order}", $"{points}", $"{bits}", lapack, $"{threads}", Figures.Significant(rate, 3)]);
        report.Table(table);
    }

    private static void WriteJson(Utf8JsonWriter json, List<(string Varied, FitRate Rate)> rows)
    {
        json.WriteString("version", EngineInfo.Version);
        json.WriteNumber("cores", Environment.ProcessorCount);
        json.WriteStartArray("measurements");
        foreach (var (varied, rate) in rows)
        {
            json.WriteStartObject();
            json.WriteString("varied", varied);
            json.WriteNumber("order", rate.Order);
            json.WriteNumber("n", rate.Points);
            json.WriteNumber("vectorBits", rate.VectorBits);
            json.WriteString("lapack", rate.Lapack);
            json.WriteNumber("threads", rate.Threads);
            json.WriteFinite("fitsPerSecond", rate.FitsPerSecond);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}

/// <summary>The result of <see cref="BenchRequest"/>.</summary>
public sealed class BenchResponse : Response
{
    internal BenchResponse(ImmutableArray<double> fitsPerSecond) => FitsPerSecond = fitsPerSecond;

    /// <summary>The rate of each setting, in the order of the rows of the table.</summary>
    public ImmutableArray<double> FitsPerSecond { get; }
}
