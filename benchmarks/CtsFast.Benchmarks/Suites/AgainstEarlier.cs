using System.IO.Compression;
using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Benchmarks;

/// <summary>Whole processes on real and awkward series, beside the release or another earlier build.</summary>
[Suite("earlier")]
public class AgainstEarlier : Suite
{
    private const string Quasars = "data/quasars/sdss_s82_quasars_r.csv.gz";

    private readonly Lazy<EarlierBuild> _earlier = new(() => new EarlierBuild(BenchOptions.Current.Against));

    internal override IEnumerable<Measurement> OwnRows()
    {
        Row[] rows =
        [
            Batch("--dho", every: 2, rounds: 2),
            Batch("--max-order 3 --max-ma 2", every: 6, rounds: 2),
            Batch("--drw", every: 1, rounds: 3),
            Batch("--max-order 4", every: 4, rounds: 3),
            Scan("zw229.csv", "--max-order 7 --max-ma 6", rounds: 2),
            Scan("kepler4yr.parquet", "--max-ma 3", rounds: 2),
            BesideOrdinarySeries("line-irr.csv"),
            BesideOrdinarySeries("sine-irr.csv"),
        ];
        string only = BenchOptions.Current.Only;
        Measurement[] measured =
            [.. rows.Where(row => row.Work.Contains(only, StringComparison.Ordinal)).Select(row => row.Measure(row.Work))];
        return measured.Length > 0 ? measured : throw new InvalidOperationException($"No row has '{only}' in its work.");
    }

    /// <summary>The fit alone, in this process, beside this build's fit of a series that has a maximum.</summary>
    private static Row BesideOrdinarySeries(string name)
    {
        return new Row($"fit {name}, in process", Measure);

        static Func<double, Timing> Fit(string name)
        {
            TimeSeries series = SeriesReader.ReadFile(Slow(name)).Series;
            return seconds => Timing.Of(() => ProcessFit.Fit(series, new FitOptions { Threads = 1 }), seconds);
        }

        Measurement Measure(string work)
        {
            (Func<double, Timing> awkward, Func<double, Timing> ordinary) = (Fit(name), Fit("ou-irr.csv"));
            ordinary(0.2);
            int rounds = awkward(0).Seconds > 2 ? 1 : 5;
            Measurement row = Rounds.Run(work, rounds, () => awkward(0.2), new Peer("this build on ou-irr.csv", ordinary));
            return row with { Remark = $"takes {RatioTable.Ratio(1 / row.Ratio)} times as long" };
        }
    }

    private static string Slow(string name) => Folders.SharedFile($"cases/slow/{name}");

    /// <summary>A table of the first quasar and every n-th after it.</summary>
    private static string SubsetOfQuasars(int every)
    {
        string path = Folders.ScratchFile($"quasars-{every}.csv");
        using var all = new StreamReader(new GZipStream(File.OpenRead(Folders.SharedFile(Quasars)), CompressionMode.Decompress));
        using var subset = new StreamWriter(path);
        subset.WriteLine(all.ReadLine());
        (string id, int position) = ("", -1);
        while (all.ReadLine() is { } line)
        {
            if (line.Split(',')[0] is var next && next != id)
                (id, position) = (next, position + 1);

            if (position % every == 0)
                subset.WriteLine(line);
        }

        return path;
    }

    /// <summary>The builds may choose different orders, so the answer is the log-likelihood less the penalty of BIC.</summary>
    private static double[] Criteria(string output)
    {
        RunRecord run = RunRecord.Load(output + RunRecord.Suffix)!;
        int bic = run.Columns.ToList().FindIndex(column => column.Name == "bic");
        IEnumerable<object?[]> rows = ResultFile.Values(output, run.Extension, run.Columns);
        return [.. rows.Select(row => row[bic] is double value ? -value / 2 : double.NegativeInfinity)];
    }

    private static double[] LogLikelihoods(ToolRun scan) =>
    [
        .. JsonElement.Parse(scan.Output).GetProperty("fits").EnumerateArray().Select(fit => fit.GetProperty("logLikelihood"))
            .Select(value => value.ValueKind == JsonValueKind.Number ? value.GetDouble() : double.NegativeInfinity),
    ];

    private Row Batch(string flags, int every, int rounds)
    {
        every = BenchOptions.Current.Every ?? every;
        return new Row($"batch {flags}, {(every == 1 ? "all quasars" : $"1 quasar in {every}")}", Measure);

        Measurement Measure(string work)
        {
            string output = Folders.ScratchFile("fits.csv");
            string[] call = ["batch", SubsetOfQuasars(every), .. flags.Split(' '), "-o", output];
            return _earlier.Value.Compare(work, rounds, call, _ => Criteria(output));
        }
    }

    private Row Scan(string name, string flags, int rounds) => new(
        $"scan {name} {flags}",
        work => _earlier.Value.Compare(work, rounds, ["scan", Slow(name), .. flags.Split(' '), "--json"], LogLikelihoods));

    /// <summary>A row that is not measured yet. Its measure is given the work.</summary>
    private sealed record Row(string Work, Func<string, Measurement> Measure);
}
