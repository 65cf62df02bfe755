using System.Diagnostics;
using System.Globalization;

namespace CtsFast.IO;

/// <summary>Checks that some outputs are all the shards of one batch, and joins them.</summary>
internal static class ShardMerge
{
    private const int MostFaults = 10;

    public static BatchProgress Run(IReadOnlyList<string> paths, string output, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        string extension = ResultFile.ExtensionOf(output);
        AtomicFile.Check(output);
        List<Part> parts = Check(Expand(paths, output), output, cancellation);
        RunRecord first = parts[0].Record;
        ResultFile.RefuseAsOutput(output, parts.Select(part => part.Path));
        if (first.Extension != extension && first.Extension != ResultFile.JsonLines)
        {
            throw new InvalidFileException(
                FileProblem.CannotMerge,
                $"Shards in {first.Extension} cannot be merged into {extension}. Merge them into {first.Extension}, or write " +
                "shards in .jsonl, which merge into any format.");
        }

        RunRecord whole = first with
        {
            Extension = extension,
            Shard = 0,
            Shards = 1,
            Rows = parts.Sum(part => part.Record.Rows),
            Failed = parts.Sum(part => part.Record.Failed),
        };
        using var workplace = new Journal(output);
        string scratch = workplace.ScratchPath + "output";
        ResultFile.Write(output, whole, parts.ConvertAll(part => part.Path), first.Extension, scratch, cancellation);
        return new BatchProgress { Rows = whole.Rows, Failed = whole.Failed, Expected = whole.Rows, Elapsed = clock.Elapsed };
    }

    /// <summary>The outputs meant. A record or a working folder, as a shell's pattern may catch, stands for its output.</summary>
    private static List<string> Expand(IReadOnlyList<string> paths, string output)
    {
        var named = new List<string>();
        var implied = new List<string>();
        foreach (string path in paths)
        {
            if (RunRecord.OutputOf(Path.TrimEndingDirectorySeparator(path)) is { } part)
                implied.Add(part);
            else if (Directory.Exists(path))
                implied.AddRange(OutputsIn(path, "*"));
            else if (!File.Exists(path) && Path.GetFileName(path).AsSpan().ContainsAny("*?["))
                implied.AddRange(OutputsIn(Path.GetDirectoryName(path) ?? "", Path.GetFileName(path)));
            else
                named.Add(path);
        }

        HashSet<string> known = [Path.GetFullPath(output), .. named.Select(path => Path.GetFullPath(path))];
        named.AddRange(implied.Where(part => known.Add(Path.GetFullPath(part))));
        return named.Count > 0
            ? named
            : throw new InvalidFileException(
                FileProblem.CannotMerge,
                $"There is no shard in {Phrases.List(paths)}. " +
                $"Name the outputs of {new OptionMention("batch:shard", "runs with BatchOptions.Shard")}, " +
                $"and keep each with its {RunRecord.Suffix}.");
    }

    private static IEnumerable<string> OutputsIn(string folder, string pattern)
    {
        string place = folder.Length == 0 ? "." : folder;
        string[] entries = Directory.Exists(place) ? Directory.GetFileSystemEntries(place) : [];
        return entries.Where(entry => NamePattern.Matches(pattern + ".*", Path.GetFileName(entry)))
            .Select(entry => RunRecord.OutputOf(Path.Join(folder, Path.GetFileName(entry))))
            .OfType<string>().Order(StringComparer.Ordinal);
    }

    /// <summary>
    /// The parts in the order of their shards. Every fault is named at once, since each may cost a wait in a queue.
    /// </summary>
    private static List<Part> Check(List<string> paths, string output, CancellationToken cancellation)
    {
        var faults = new List<Sentence>();
        var strays = new StrayRecords(paths, output);
        List<Part> parts = [.. paths.Select(path => Examine(path, strays, faults, cancellation)).OfType<Part>()];
        if (parts.Count > 0)
        {
            // The odd one out is the one that differs from most.
            Part usual = parts.Take(MostFaults)
                .MaxBy(one => parts.Count(other => other.Record.DifferenceFrom(one.Record) is null))!;
            var byShard = new Dictionary<int, Part>();
            foreach (Part part in parts)
            {
                if (part.Record.DifferenceFrom(usual.Record) is { } difference)
                    faults.Add($"{part} is mismatched with {usual.Path}: it was run with {difference}. Run it again.");
                else if (!byShard.TryAdd(part.Record.Shard, part))
                    faults.Add($"{part} is repeated: {byShard[part.Record.Shard].Path} is the same shard. Name it once.");
            }

            string[] missing =
            [
                .. Enumerable.Range(0, usual.Record.Shards).Where(shard => !byShard.ContainsKey(shard))
                    .Select(shard => shard.ToString(CultureInfo.InvariantCulture)).Take(100_000),
            ];
            if (missing.Length > 0)
            {
                string which = missing.Length == 1 ? $"Shard {missing[0]}" : $"Shards {Phrases.List(missing)}";
                string verb = missing.Length == 1 ? "is" : "are";
                faults.Add($"{which} of {usual.Record.Shards} {verb} missing. Run and name every shard.");
            }
        }

        if (faults.Count == 0 && parts.Find(part => part.Record.Series != parts[0].Record.Series) is { } odd)
            faults.Add($"{odd} is mismatched with {parts[0].Path}: it saw another number of series. Run them again.");

        // Rows in JSON name their keys, but flat ones cannot be joined where a release has changed the columns.
        if (faults.Count == 0 && parts[0].Record.Extension != ResultFile.JsonLines
            && parts.Find(part => !part.Record.Columns.SequenceEqual(parts[0].Record.Columns)) is { } other)
        {
            faults.Add($"{other} has other columns than {parts[0].Path}: they are from CtsFast {other.Record.Version} and " +
                $"{parts[0].Record.Version}. Run them with one release.");
        }

        string more = faults.Count > MostFaults ? $" There are {faults.Count - MostFaults} more faults." : "";
        return faults.Count == 0
            ? [.. parts.OrderBy(part => part.Record.Shard)]
            : throw new InvalidFileException(FileProblem.CannotMerge, $"{Sentence.Join(" ", faults.Take(MostFaults))}{more}");
    }

    private static Part? Examine(string path, StrayRecords strays, List<Sentence> faults, CancellationToken cancellation)
    {
        if (Journal.StateOf(path) is { } state)
        {
            var unfinished = new Part(path, state);
            faults.Add($"{unfinished} is unfinished. Wait for it, or repeat its call with {BatchOptions.ResumeOption}.");
            return unfinished;
        }

        if (!File.Exists(path))
        {
            faults.Add($"{path} is missing. Check the name, or run that shard.");
            return null;
        }

        if ((RunRecord.Load(path + RunRecord.Suffix) ?? strays.Of(path, cancellation)) is not { } record)
        {
            faults.Add($"{path} has no record {path}{RunRecord.Suffix}, which a finished batch leaves. Keep the two together.");
            return null;
        }

        var part = new Part(path, record);
        if (!record.Describes(path, cancellation))
            faults.Add($"{part} was changed or cut short after its run. Copy it again, or run it again.");

        return part;
    }

    private sealed record Part(string Path, RunRecord Record)
    {
        public override string ToString() => $"{Path} (shard {Record.Shard} of {Record.Shards})";
    }
}
