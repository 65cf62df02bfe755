using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary><c>bench</c>: this machine's speed, with one thing varied at a time.</summary>
internal sealed class BenchVerb : Verb
{
    private const int UsualOrder = 7, UsualPoints = 200;

    private readonly Flag _order;
    private readonly Flag _count;
    private readonly Flag _threads;
    private readonly Flag _seconds;
    private readonly OutputOptions _output;

    public BenchVerb()
        : base("bench", "Measure this machine's fits a second by order, length, vector width, LAPACK backend and threads.")
    {
        _order = AddFlag("--order", "P", $"Measure only one setting, of this order. Default: {UsualOrder}.");
        _count = AddFlag("--count", "N", $"Measure only one setting, of this many points. Default: {UsualPoints}.");
        _threads = AddFlag("--threads", "N", "Measure only one setting, on this many threads. Default: 1.");
        _seconds = AddFlag("--seconds", "S", "How long to measure each setting. Default: 0.15.");
        _output = new OutputOptions(this);
    }

    public override IReadOnlyList<string> Examples => ["bench", "bench --json", "bench --order 4 --count 500 --seconds 2"];

    public override void Run(Call call) => _output.Deliver(call, () =>
    {
        double seconds = call.PositiveNumber(_seconds) ?? 0.15;
        if (seconds > 3600)
            throw new UsageException("--seconds takes at most 3600.");
        int order = call.Integer(_order, 1, 32) ?? UsualOrder;
        int points = call.Integer(_count, 5, 10_000_000) ?? UsualPoints;
        List<(string Varied, FitRate Rate)> rows = call.Has(_order) || call.Has(_count) || call.Has(_threads)
            ? [("given", FitRate.Measure(order, points, call.Integer(_threads, 1, 4096) ?? 1, seconds, call.Cancellation))]
            : Survey(seconds, call.Cancellation);
        return new VerbResult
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
    });

    private static List<(string Varied, FitRate Rate)> Survey(double seconds, CancellationToken cancellation)
    {
        List<(string, FitRate)> rows = [];
        foreach (int order in (int[])[1, 2, 4, UsualOrder, 12])
            rows.Add(("order", FitRate.Measure(order, UsualPoints, 1, seconds, cancellation)));
        foreach (int points in (int[])[1000, 10_000])
            rows.Add(("length", FitRate.Measure(UsualOrder, points, 1, seconds, cancellation)));
        for (int bits = EngineInfo.VectorBits / 2; bits >= 64; bits /= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            rows.Add(("vector width", FitRate.MeasureWith("CTSFAST_VECTOR_BITS", $"{bits}", UsualOrder, UsualPoints, seconds)));
        }

        if (EngineInfo.LapackBackend != "managed")
            rows.Add(("LAPACK", FitRate.MeasureWith("CTSFAST_LAPACK", "managed", UsualOrder, UsualPoints, seconds)));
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
