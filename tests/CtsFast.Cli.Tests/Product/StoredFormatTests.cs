using System.Text.Json;
using System.Text.Json.Nodes;
using CtsFast.IO;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>The files in tests/stored, which earlier releases wrote, still open and mean what they meant.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Stored = Path.Combine(SharedData.RepositoryRoot, "tests", "stored");

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Releases => [.. Directory.GetDirectories(Stored).Select(Path.GetFileName)];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public void Each_file_gives_its_recorded_answer(string release)
    {
        foreach ((string name, string input, string call) in Open(release))
            AssertHolds(Json($"answers/{name}.json"), JsonNode.Parse(Run(call, input).Succeeded().Output), 1e-7);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Nothing_is_lost_in_opening_a_file(string release)
    {
        Open(release);
        string copy = _folder.PathOf("copy.json");
        void Check(Action<string> saveCopy, params string[] names) => Assert.All(names, name =>
        {
            saveCopy(_folder.PathOf(name));
            JsonNode stored = Json(name);
            stored.AsObject().Remove("format");
            AssertHolds(stored, Json("copy.json"), 0);
        });

        Check(path => ModelFile.Save(ModelFile.Load(path), copy), "car.json", "carma.json", "banded.json", "dated.json");
        Check(path => StateSpaceFile.Save(StateSpaceFile.Load(path), copy), "statespace-r.json");
        Check(path => OnlineStateFile.Save(OnlineStateFile.Load(path), copy), "state-diagonal.json", "state-standard.json");
        Check(path => OnlineStateFile.Save(OnlineStateFile.Load(path), copy), "state-dated.json");
        Check(path => RunRecord.Load(path).Save(copy), "batch/whole.csv.run.json", "batch/unfinished.jsonl.partial/state.json");
        JsonNode estimates = JsonSerializer.SerializeToNode(SdeFitFile.Load(_folder.PathOf("sde-fit.json")).Values);
        AssertHolds(Json("sde-fit.json")["estimates"], estimates, 0);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void A_newer_format_is_refused_with_the_remedy(string release)
    {
        (string Name, string Input, string Call)[] calls = Open(release);
        foreach (string file in Directory.GetFiles(_folder.Root, "*.json", SearchOption.AllDirectories))
            Edit(file, json => (json["kind"] is null ? json["model"] ?? json : json)["format"] = 999);

        foreach ((_, string input, string call) in calls)
            Run(call, input).Refused("format 999", "Update CtsFast");

        Run("merge batch/shard-0.csv batch/shard-1.csv -o batch/merged.csv").Refused("format 999", "Update CtsFast");
        Run("batch survey.csv --drw --resume -o batch/unfinished.jsonl").Refused("format 999", "Update CtsFast");
        Assert.True(File.Exists(_folder.PathOf("batch/unfinished.jsonl.partial/rows")));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void An_unfinished_batch_resumes_under_another_release(string release)
    {
        Open(release);
        Edit("batch/unfinished.jsonl.partial/state.json", AsAnotherRelease);
        string[] begun = Lines("batch/unfinished.jsonl.partial/rows");
        Outcome outcome = Run("batch survey.csv --drw --resume --json -o batch/unfinished.jsonl");
        int kept = (int)outcome.Json.Number("resumed");
        outcome.Error.Has("begun by CtsFast 0.9.0");

        (string[] whole, string[] rows) = (Lines("batch/whole.jsonl"), Lines("batch/unfinished.jsonl"));
        Assert.InRange(kept, 1, whole.Length - 1);
        Assert.Equal(begun[..kept], rows[..kept]);
        Assert.Equal(whole.Length, rows.Length);
        foreach ((string expected, string actual) in whole.Zip(rows))
        {
            foreach (string key in (string[])["id", "status", "logLikelihood"])
                AssertHolds(JsonNode.Parse(expected)[key], JsonNode.Parse(actual)[key], 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void An_unfinished_batch_of_csv_resumes(string release)
    {
        Open(release);
        string[] begun = Lines("batch/unfinished.csv.partial/rows");
        int kept = (int)Run("batch survey.csv --drw --resume --json -o batch/unfinished.csv").Json.Number("resumed");

        (object[][] whole, object[][] rows) = (Cells("batch/whole.csv"), Cells("batch/unfinished.csv"));
        Assert.InRange(kept, 1, whole.Length - 1);
        Assert.Equal(begun[..(kept + 1)], Lines("batch/unfinished.csv")[..(kept + 1)]);
        Assert.Equal(whole.Select(row => row[..3]), rows.Select(row => row[..3]));
    }

    /// <summary>In format 1, the journals of Parquet and of JSON Lines differ only in the extension that they record.</summary>
    [Fact]
    public void An_unfinished_batch_of_parquet_with_a_journal_in_JSON_resumes()
    {
        Open("1.0.0");
        Directory.Move(_folder.PathOf("batch/unfinished.jsonl.partial"), _folder.PathOf("batch/unfinished.parquet.partial"));
        Edit("batch/unfinished.parquet.partial/state.json", json => json["extension"] = ".parquet");
        int kept = (int)Run("batch survey.csv --drw --resume --json -o batch/unfinished.parquet").Json.Number("resumed");

        (object[][] whole, object[][] rows) = (Cells("batch/whole.parquet"), Cells("batch/unfinished.parquet"));
        Assert.InRange(kept, 1, whole.Length - 1);
        Assert.Equal(whole[..kept], rows[..kept]);
        Assert.Equal(whole.Select(row => row[..3]), rows.Select(row => row[..3]));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void A_finished_batch_is_found_complete(string release)
    {
        Open(release);
        Run("batch survey.csv --drw --resume -o batch/whole.parquet").Succeeded().Error.Has("already complete");
        Run("sde batch drug.sde drug.csv --id patient --resume -o batch/sde.csv").Succeeded().Error.Has("already complete");
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Shards_merge_into_the_rows_of_the_whole_run_whichever_releases_wrote_them(string release)
    {
        Open(release);
        Edit("batch/shard-1.csv.run.json", json => json["version"] = "0.9.0");
        Edit("batch/shard-1.parquet.run.json", json => json["version"] = "0.9.0");
        Edit("batch/shard-1.jsonl.run.json", AsAnotherRelease);
        foreach ((string from, string to) in ((string, string)[])
            [("csv", "csv"), ("parquet", "parquet"), ("jsonl", "jsonl"), ("jsonl", "csv"), ("jsonl", "parquet")])
        {
            Run($"merge batch/shard-1.{from} batch/shard-0.{from} -o batch/merged.{to}").Succeeded();
            Assert.Equal(Cells("batch/whole.jsonl"), Cells($"batch/whole.{to}"));
            Assert.Equal(Cells("batch/whole.jsonl"), Cells($"batch/merged.{to}"));
        }

        Edit("batch/shard-1.csv.run.json", AsAnotherRelease);
        Run("merge batch/shard-0.csv batch/shard-1.csv -o batch/merged.csv").Refused("other columns", "0.9.0");
    }

    private static void AsAnotherRelease(JsonNode record)
    {
        record["version"] = "0.9.0";
        record["columns"].AsArray().RemoveAt(record["columns"].AsArray().Count - 1);
    }

    /// <summary>Asserts that all that was recorded is still there. A later release may add keys.</summary>
    private static void AssertHolds(JsonNode recorded, JsonNode actual, double tolerance)
    {
        string Fault() => $"{(recorded ?? actual).GetPath()} is {actual ?? "null"}, not {recorded ?? "null"}.";
        if (recorded?.GetValueKind() != actual?.GetValueKind())
            Assert.Fail(Fault());

        if (recorded is JsonObject keys)
        {
            foreach ((string key, JsonNode value) in keys)
                AssertHolds(value, actual[key], tolerance);
        }
        else if (recorded is JsonArray items)
        {
            Assert.Equal(items.Count, actual.AsArray().Count);
            for (int i = 0; i < items.Count; i++)
                AssertHolds(items[i], actual[i], tolerance);
        }
        else
        {
            bool agrees = recorded?.GetValueKind() == JsonValueKind.Number
                ? Math.Abs((double)recorded - (double)actual) <= tolerance * (1e-3 + Math.Abs((double)recorded))
                : JsonNode.DeepEquals(recorded, actual);
            if (!agrees)
                Assert.Fail(Fault());
        }
    }

    /// <summary>Copies the files of a release, and gives its recorded calls.</summary>
    private (string Name, string Input, string Call)[] Open(string release)
    {
        _folder.Copy(Path.Combine(Stored, release), ".");
        return [.. Lines("answers/calls.tsv").Select(line => line.Split('\t')).Select(cells => (cells[0], cells[1], cells[2]))];
    }

    private Outcome Run(string call, string input = "")
    {
        bool IsPath(string word) => word.StartsWith("batch/", StringComparison.Ordinal) || File.Exists(_folder.PathOf(word));
        return Cli.Pipe(input, [.. call.Split(' ').Select(word => IsPath(word) ? _folder.PathOf(word) : word)]);
    }

    private string[] Lines(string name) => File.ReadAllLines(_folder.PathOf(name));

    private JsonNode Json(string name) => JsonNode.Parse(File.ReadAllText(_folder.PathOf(name)));

    private void Edit(string name, Action<JsonNode> change)
    {
        JsonNode json = Json(name);
        change(json);
        _folder.Write(name, json.ToJsonString());
    }

    private object[][] Cells(string name)
    {
        RunRecord record = RunRecord.Load(_folder.PathOf(name + RunRecord.Suffix));
        object[][] rows = [.. ResultFile.Values(_folder.PathOf(name), record.Extension, record.Columns)];
        Assert.Equal(record.Rows, rows.Length);

        // An empty cell of CSV is both null and empty text.
        return [.. rows.Select(row => row.Select(cell => cell is "" ? null : cell).ToArray())];
    }
}
