using System.Text.Json;
using CtsFast.IO;
using static System.FormattableString;

namespace CtsFast.Benchmarks;

/// <summary>The tool from start to exit on one thread, beside cts. Each figure is the median of several runs.</summary>
[Suite("process")]
public class WholeProcesses : ITimesSingleCalls
{
    private const string Core = "data/v22174.csv";

    private readonly string _folder = Directory.CreateDirectory(Path.Combine(Folders.Logs, "process")).FullName;

    IEnumerable<Measurement> ITimesSingleCalls.TimeSingleCalls()
    {
        yield return Batch("batch of 10,000 at order 7, for each series", 10_000, "--order", 7, 7);
        yield return Batch("batch of 600 at orders 1 to 14, for each series", 600, "--max-order", 1, 14);

        ToolRun run = Median(9, "fit", Folders.SharedFile("data/asth.csv"), "--order", "4", "--scale", "0.25", "--json");
        var peer = new PeerAttribute("Rscript with cts", "cts-process.sh", "data/asth.csv", "0.25", "4") { Tolerance = 1e-3 };
        var theirs = PeerProcess.Time(peer);
        yield return new Measurement("fit asth at order 4, start to exit", run.Seconds, null)
        {
            Peer = peer.Name,
            PeerSeconds = theirs?.Seconds,
            Agreement = theirs is null
                ? null
                : peer.Compare([LogLikelihood(JsonElement.Parse(run.Output))], theirs.Value.Answers),
        };
        Directory.Delete(_folder, recursive: true);
    }

    private static ToolRun Median(int runs, params string[] arguments) =>
        Enumerable.Range(0, runs).Select(_ => ToolRun.Of(arguments)).OrderBy(run => run.Seconds).ElementAt(runs / 2);

    private static double LogLikelihood(JsonElement fit) => fit.GetProperty("logLikelihood").GetDouble();

    private Measurement Batch(string work, int copies, string flag, int firstOrder, int lastOrder)
    {
        string output = Path.Combine(_folder, "fits.jsonl");
        ToolRun run = Median(3, "batch", Copies(copies), "-o", output, flag, $"{lastOrder}", "--scale", "0.2", "--threads", "1");
        var peer = new PeerAttribute("cts", "cts-fit.R", Core, "0.2", $"{firstOrder}", $"{lastOrder}")
        {
            Tolerance = 1e-3,
            HigherIsBetter = true,
        };
        var theirs = PeerProcess.Time(peer);

        // The first copy is the series itself, and its row holds the order that was chosen.
        JsonElement first = JsonElement.Parse(File.ReadLines(output).First());
        int chosen = first.GetProperty("model").GetProperty("phi").GetArrayLength();
        return new Measurement(work, run.Seconds / copies, null)
        {
            Peer = peer.Name,
            PeerSeconds = theirs?.Seconds,
            Agreement = theirs is null ? null : peer.Compare([LogLikelihood(first)], [theirs.Value.Answers[chosen - firstOrder]]),
        };
    }

    /// <summary>Copies of the ocean core, each value moved by up to 1% of the series' sd and kept to six decimals.</summary>
    private string Copies(int count)
    {
        TimeSeries core = SeriesReader.ReadFile(Folders.SharedFile(Core)).Series;
        var random = new Random(1);
        string path = Path.Combine(_folder, "copies.csv");
        using StreamWriter table = File.CreateText(path);
        table.WriteLine("id,time,value");
        for (int copy = 0; copy < count; copy++)
        {
            for (int i = 0; i < core.Count; i++)
            {
                double shift = copy == 0 ? 0 : 0.008 * (random.NextDouble() - 0.5);
                table.WriteLine(Invariant($"{copy},{core.Times[i]},{core.Values[i] + shift:F6}"));
            }
        }

        return path;
    }
}
