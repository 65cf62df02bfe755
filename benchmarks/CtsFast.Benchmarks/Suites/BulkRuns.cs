using System.Text.Json;
using static System.FormattableString;

namespace CtsFast.Benchmarks;

/// <summary>Whole batch processes: the quasars beside gzip, and two threads beside one.</summary>
[Suite("bulk")]
public class BulkRuns : ITimesSingleCalls
{
    private const string Quasars = "data/quasars/sdss_s82_quasars_r.csv.gz";

    internal static string Folder => Directory.CreateDirectory(Path.Combine(Folders.Logs, "bulk")).FullName;

    [Benchmark(Description = "batch of 9,258 quasars, the whole process")]
    [Peer("gzip -dc", "gunzip.sh", Quasars)]
    public double QuasarRows()
    {
        ToolRun run = Batch(Folders.SharedFile(Quasars), "quasars.jsonl", "--order", "1", "--ma", "0", "--json");
        return JsonElement.Parse(run.Output).GetProperty("rows").GetDouble();
    }

    IEnumerable<Measurement> ITimesSingleCalls.TimeSingleCalls()
    {
        string table = Simulate(series: 1500, points: 150);
        ToolRun one = Batch(table, "one.csv", "--max-order", "3", "--max-ma", "2", "--threads", "1");
        ToolRun two = Batch(table, "two.csv", "--max-order", "3", "--max-ma", "2", "--threads", "2");
        bool same = File.ReadAllBytes(PathOf("one.csv")).SequenceEqual(File.ReadAllBytes(PathOf("two.csv")));
        yield return new Measurement("1,500 CARMA scans on two threads", two.Seconds, null)
        {
            Peer = "one thread",
            PeerSeconds = one.Seconds,
            Agreement = same ? Agreement.Same : Agreement.Differs,
        };
        Directory.Delete(Folder, recursive: true);
    }

    private static string PathOf(string name) => Path.Combine(Folder, name);

    internal static ToolRun Batch(string table, string output, params string[] flags) =>
        ToolRun.Of(["batch", table, "-o", PathOf(output), .. flags]);

    internal static string Simulate(int series, int points)
    {
        var random = new Random(1);
        using StreamWriter table = File.CreateText(PathOf("table.csv"));
        table.WriteLine("id,time,value,error");
        double state = 0;
        for (long row = 0; row < (long)series * points; row++)
        {
            state = (0.8 * state) + random.Next(-500, 501);
            table.WriteLine(Invariant($"{row / points},{(10 * (row % points)) + random.Next(5)},{(int)state},50"));
        }

        return PathOf("table.csv");
    }
}
