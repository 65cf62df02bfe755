using System.Text.Json;

namespace CtsFast.IO;

/// <summary>
/// What a batch was run on and with. It lies in the working folder while the run is unfinished, and beside the output
/// afterwards, where it also has the counts and the output's checksum. It has format 1, or 2 where it says that the rows of the
/// journal are packed, which a reader of format 1 would take for JSON.
/// </summary>
internal sealed record RunRecord(
    string Extension, IReadOnlyList<BatchSetting> Settings, IReadOnlyList<BatchColumn> Columns,
    string Input, int Shard, int Shards)
{
    public const string Suffix = ".run.json";
    public const string FolderSuffix = ".partial";

    private const int Format = 2;

    private static readonly string[] KindNames = ["text", "number", "count", "boolean"];

    /// <summary>The release that began the run. Only the format decides which releases can go on with it.</summary>
    public string Version { get; init; } = EngineInfo.Version;

    /// <summary>Whether an id has been found in rows that lie apart.</summary>
    public bool Regrouped { get; init; }

    /// <summary>Whether the journal holds <see cref="PackedRows"/>. In format 1, that of a Parquet output holds JSON.</summary>
    public bool IsPacked { get; init; }

    /// <summary>The form of the journal's rows, as an extension.</summary>
    public string JournalForm => IsPacked ? ResultFile.Packed : Extension == ResultFile.Csv ? Extension : ResultFile.JsonLines;

    /// <summary>The series of all shards together.</summary>
    public long Series { get; init; }

    public long Rows { get; init; }

    public long Failed { get; init; }

    /// <summary>The checksum of the finished output.</summary>
    public string? Output { get; init; }

    /// <summary>The output that a record or a working folder belongs to; null for any other path.</summary>
    public static string? OutputOf(string path) =>
        path.EndsWith(Suffix, StringComparison.Ordinal) ? path[..^Suffix.Length]
        : path.EndsWith(FolderSuffix, StringComparison.Ordinal) ? path[..^FolderSuffix.Length]
        : null;

    /// <summary>The record at a path, or null if there is no file.</summary>
    public static RunRecord? Load(string path)
    {
        if (!File.Exists(path))
            return null;

        using FileStream stream = InputFile.Open(path);
        var stored = StoredDocument.Read(stream, path, Format, $"Run the batch again, without {BatchOptions.ResumeOption}.");
        if (stored.Kind != "batch" || !(stored.Number("shard") >= 0 && stored.Number("shard") < stored.Number("shards")))
            throw stored.Invalid("this is not the record of a batch");

        return new RunRecord(
            stored.Text("extension"),
            stored.Objects("settings").ConvertAll(setting => new BatchSetting(setting.Text("name"), setting.Text("value"))),
            stored.Objects("columns").ConvertAll(ReadColumn),
            stored.Text("input"),
            (int)stored.Number("shard"),
            (int)stored.Number("shards"))
        {
            Version = stored.Text("version"),
            Regrouped = stored.Find("regrouped").ValueKind == JsonValueKind.True,
            IsPacked = stored.Find("packed").ValueKind == JsonValueKind.True,
            Series = (long)stored.Number("series"),
            Rows = (long)stored.Number("rows"),
            Failed = (long)stored.Number("failed"),
            Output = stored.Has("output") ? stored.Text("output") : null,
        };
    }

    public void Save(string path) => JsonOutput.Save(path, Write);

    /// <summary>Whether the file is there, and is the output that this record was made for.</summary>
    public bool Describes(string output, CancellationToken cancellation) =>
        File.Exists(output) && Checksum.OfFile(output, cancellation) == Output;

    /// <summary>How the work of this run differs from another's, the shard's number aside, as in "was run with …".</summary>
    public Sentence? DifferenceFrom(RunRecord other)
    {
        var changes = new List<Sentence>();
        foreach (BatchSetting setting in Settings.Concat(other.Settings).DistinctBy(setting => setting.Name))
        {
            if (ValueOf(setting.Name) != other.ValueOf(setting.Name))
                changes.Add($"{setting.Title} {ValueOf(setting.Name)}, not {other.ValueOf(setting.Name)}");
        }

        return changes.Count > 0 ? Sentence.Of($"other options ({Sentence.Join("; ", changes)})")
            : Shards != other.Shards ? Sentence.Of($"another number of shards ({Shards}, not {other.Shards})")
            : Extension != other.Extension ? Sentence.Of($"another output format ({Extension}, not {other.Extension})")
            : Input != other.Input ? Sentence.Of("other input (the files, their names or their content have changed)")
            : null;
    }

    private static BatchColumn ReadColumn(StoredDocument column)
    {
        int kind = Array.IndexOf(KindNames, column.Text("type"));
        ColumnType type = kind >= 0 ? (ColumnType)kind : throw column.Invalid("a type is unknown");
        return new(column.Text("name"), column.Text("path"), type)
        {
            IsPlotted = column.Find("plotted").ValueKind == JsonValueKind.True,
        };
    }

    private string ValueOf(string name) =>
        Settings.FirstOrDefault(setting => setting.Name == name) is { } setting ? Phrases.Quote(setting.Value) : "unset";

    private void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("format", IsPacked ? Format : 1);
        json.WriteString("kind", "batch");
        json.WriteString("version", Version);
        json.WriteString("extension", Extension);
        json.WriteString("input", Input);
        json.WriteNumber("shard", Shard);
        json.WriteNumber("shards", Shards);
        json.WriteBoolean("regrouped", Regrouped);
        if (IsPacked)
            json.WriteBoolean("packed", true);

        json.WriteNumber("series", Series);
        json.WriteNumber("rows", Rows);
        json.WriteNumber("failed", Failed);
        json.WriteString("output", Output);
        json.WriteStartArray("settings");
        foreach (BatchSetting setting in Settings)
        {
            json.WriteStartObject();
            json.WriteString("name", setting.Name);
            json.WriteString("value", setting.Value);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("columns");
        foreach (BatchColumn column in Columns)
        {
            json.WriteStartObject();
            json.WriteString("name", column.Name);
            json.WriteString("path", column.Path);
            json.WriteString("type", KindNames[(int)column.Kind]);
            json.WriteBoolean("plotted", column.IsPlotted);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
