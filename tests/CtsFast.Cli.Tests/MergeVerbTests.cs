using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public sealed class MergeVerbTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _table;

    // One id spans two lines, and the last row belongs to the first series.
    public MergeVerbTests() => _table = _folder.Write(
        "in.csv", Survey.Table([.. Survey.Rows(121), "s0,99,0.1,0.06"]).Replace("s7,", "\"s\n7\",", StringComparison.Ordinal));

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(".csv", ".csv")]
    [InlineData(".jsonl", ".jsonl")]
    [InlineData(".parquet", ".parquet")]
    [InlineData(".jsonl", ".csv")]
    [InlineData(".jsonl", ".parquet")]
    public void Three_shards_merge_into_the_bytes_of_one_run(string parts, string format)
    {
        string whole = Batch("whole" + format, "0/1");
        string[] shards = [Batch("p2" + parts, "2/3"), Batch("p0" + parts, "0/3"), Batch("p1" + parts, "1/3")];
        string[][] ways = [shards, [_folder.PathOf("p*")], Directory.GetFiles(_folder.Root, "p*")];
        foreach (string[] way in ways)
        {
            Merge(way, "merged" + format).Succeeded().Error.Has("121 series, 110 fitted, 11 failed");
            Survey.AssertSameBytes(whole, _folder.PathOf("merged" + format));
        }

        Survey.AssertSameBytes(whole + ".run.json", _folder.PathOf($"merged{format}.run.json"));
    }

    [Fact]
    public void A_shard_that_is_wrong_is_named()
    {
        (string first, string second, string third) = (Batch("a.csv", "0/3"), Batch("b.csv", "1/3"), Batch("c.csv", "2/3"));
        Merge([first, third]).Refused("Shard 1 of 3 is missing");
        Merge([first, second, third, second]).Refused("b.csv (shard 1 of 3) is repeated");
        Merge([Batch("other.csv", "0/3", "--noise"), second, third]).Refused("other.csv (shard 0 of 3) is mismatched", "--noise");
        Merge([first, second, Batch("four.csv", "2/4")]).Refused("four.csv", "number of shards");
        Merge([first, second, third], "out.jsonl").Refused("cannot be merged into .jsonl");
        Merge([first, second, _table]).Refused("in.csv has no record");

        string cut = _folder.PathOf("cut.csv");
        ResumeTests.Interrupt(_table, cut, trials: 50, new IO.BatchOptions { Shard = 2, ShardCount = 3 });
        Merge([first, second, cut]).Refused("cut.csv (shard 2 of 3) is unfinished", "--resume");

        File.AppendAllText(_table, "s1,99,0.1,0.06\n");
        Merge([first, second, Batch("later.csv", "2/3")]).Refused("later.csv", "other input");
        File.WriteAllLines(third, File.ReadAllLines(third)[..^1]);
        Merge([first, second, third]).Refused("c.csv (shard 2 of 3) was changed or cut short");
        File.WriteAllText(third + ".run.json", """{"format":999,"kind":"batch"}""");
        Merge([first, second, third]).Refused("format 999", "Update CtsFast");
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root, "out*"));
    }

    [Fact]
    public void A_shard_that_left_its_record_behind_is_known_by_its_checksum()
    {
        string whole = Batch("whole.csv", "0/1");
        Directory.CreateDirectory(_folder.PathOf("moved"));
        string[] shards = [Batch("p0.csv", "0/3"), _folder.PathOf("renamed.csv"), _folder.PathOf("moved/p2.csv")];
        File.Move(Batch("p1.csv", "1/3"), shards[1]);
        File.Move(Batch("p2.csv", "2/3"), shards[2]);
        Merge(shards).Succeeded();
        Survey.AssertSameBytes(whole, _folder.PathOf("out.csv"));

        File.Copy(shards[0], _folder.PathOf("copy.csv"));
        Merge([.. shards, _folder.PathOf("copy.csv")]).Refused("copy.csv (shard 0 of 3) is repeated");
        Merge([_folder.PathOf("p[0].csv")]).Refused("Shards 1 and 2 of 3 are missing");
    }

    private string Batch(string name, string shard, params string[] flags)
    {
        Cli.Run(["batch", _table, "--drw", "--shard", shard, "-o", _folder.PathOf(name), .. flags]).Succeeded();
        return _folder.PathOf(name);
    }

    private Outcome Merge(string[] parts, string name = "out.csv") => Cli.Run(["merge", .. parts, "-o", _folder.PathOf(name)]);
}
