namespace CtsFast.IO;

/// <summary>
/// Finds the record of a shard that was renamed, moved or copied without it: by its checksum, among the records that lie
/// beside any of the shards or the merged output.
/// </summary>
internal sealed class StrayRecords(IReadOnlyList<string> parts, string output)
{
    private readonly HashSet<string> _taken = [.. parts.Select(part => Path.GetFullPath(part + RunRecord.Suffix))];
    private List<(string Path, RunRecord Record)>? _records;

    /// <summary>Empty shards have the same bytes, so a record that no other shard has taken comes first.</summary>
    public RunRecord? Of(string part, CancellationToken cancellation)
    {
        string checksum = Checksum.OfFile(part, cancellation);
        _records ??= LoadAll();
        RunRecord? repeated = null;
        foreach ((string path, RunRecord record) in _records.Where(found => found.Record.Output == checksum))
        {
            if (_taken.Add(path))
                return record;

            repeated ??= record;
        }

        return repeated;
    }

    private static RunRecord? TryLoad(string path)
    {
        try
        {
            return RunRecord.Load(path);
        }
        catch (InvalidFileException)
        {
            // Nobody named this file, so it may be anything.
            return null;
        }
    }

    // Records of shards come before those of whole runs, which have the same bytes where one shard got every series.
    private List<(string Path, RunRecord Record)> LoadAll()
    {
        var records = new List<(string Path, RunRecord Record)>();
        IEnumerable<string> folders = parts.Append(output).Select(path => Path.GetDirectoryName(Path.GetFullPath(path))!);
        foreach (string folder in folders.Distinct().Where(Directory.Exists))
        {
            string[] paths = Directory.GetFiles(folder, "*" + RunRecord.Suffix, new EnumerationOptions());
            foreach (string path in paths.Order(StringComparer.Ordinal))
            {
                if (TryLoad(path) is { } record)
                    records.Add((path, record));
            }
        }

        return [.. records.OrderBy(found => found.Record.Shards == 1)];
    }
}
