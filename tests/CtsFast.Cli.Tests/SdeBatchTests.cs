using System.Text.Json;
using CtsFast.Tests;
using static CtsFast.Cli.Tests.AnalysisFiles;

namespace CtsFast.Cli.Tests;

public sealed class SdeBatchTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _model;
    private readonly string[] _rows = [.. File.ReadLines(Sample("house.csv")).Skip(1)];

    public SdeBatchTests() => _model = Sample("house-simple.sde");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Each_id_gets_its_own_fit_and_shards_merge_to_the_same_bytes()
    {
        // The last house has too few rows.
        IEnumerable<string> rows = _rows.Take(602).Select((row, i) => $"h{i / 200},{row}");
        string table = _folder.Write("all.csv", $"house,t,outside,heater,sun,inside\n{string.Join('\n', rows)}");
        string Run(string name, params string[] more)
        {
            Cli.Run(["sde", "batch", _model, table, "--id", "house", "-o", _folder.PathOf(name), .. more]).Succeeded();
            return _folder.PathOf(name);
        }

        JsonElement[] fits = [.. File.ReadLines(Run("all.jsonl")).Select(line => JsonElement.Parse(line))];
        Assert.Equal(["ok", "ok", "ok", "failed"], fits.Select(fit => fit.At("status").GetString()));
        JsonElement alone = Cli.Run("sde", "fit", _model, table, "--where", "house=h1", "--json").Json;
        Assert.Equal(alone.At("estimates").GetRawText(), fits[1].At("estimates").GetRawText());

        string merged = _folder.PathOf("merged.csv");
        Cli.Run("merge", Run("0.csv", "--shard", "0/2"), Run("1.csv", "--shard", "1/2"), "-o", merged).Succeeded();
        Assert.Equal(File.ReadAllText(Run("whole.csv", "--threads", "1")), File.ReadAllText(merged));
        File.ReadAllText(merged).Has("Ci,CiSe");
        Cli.Run("sde", "batch", _model, table, "--id", "house", "-o", _folder.PathOf("whole.csv"), "--resume", "--set", "R=4")
            .Refused("cannot be resumed");
    }

    [Fact]
    public void A_bad_row_fails_only_its_own_id_which_the_header_names()
    {
        string[] faults = ["a,1,0,0,0,warm", "b,1,0,0,0,inf", "c,soon,0,0,0,20", "d,1,0", "e,NA,0,0,0,20", "f,1,NA,0,0,20"];
        string[] rows = [.. _rows.Take(300).Select((row, i) => $"h{i / 150},{row}")];
        string lines = string.Join('\n', [.. rows[..150], .. faults, .. rows[150..]]);
        string table = _folder.Write("all.csv", $"id,t,outside,heater,sun,inside\n{lines}");
        string output = _folder.PathOf("all.jsonl");
        string notes = Cli.Run("sde", "batch", _model, table, "-o", output).Succeeded().Error;
        Assert.Single(notes.Split('\n'), line => line == "note: Ids from column 'id'.");
        JsonElement[] fits = Survey.ReadRows(output);
        Assert.Equal(["h0", "a", "b", "c", "d", "e", "f", "h1"], fits.Select(fit => fit.Text("id")));
        Assert.Equal(["h0", "h1"], fits.Where(fit => fit.Text("status") == "ok").Select(fit => fit.Text("id")));
        fits[1].Text("message").Has("line 152", "'warm'");
        fits[2].Text("message").Has("line 153", "not finite");

        string sound = _folder.Write("sound.csv", $"id,t,outside,heater,sun,inside\n{string.Join('\n', rows)}");
        JsonElement alone = Cli.Run("sde", "fit", _model, sound, "--where", "id=h1", "--json").Json;
        Assert.Equal(alone.At("estimates").GetRawText(), fits[^1].At("estimates").GetRawText());
        Cli.Run("sde", "loglik", _model, sound).Error.Has("make each a data set with --id id");
        Cli.Run("sde", "batch", _model, sound, table, "-o", output).Error.Has("sound.csv has several ids", "--id id");
    }

    [Fact]
    public void Each_file_gets_its_own_fit_and_a_bad_one_its_reason()
    {
        string good = _folder.Write("a.csv", $"t,outside,heater,sun,inside\n{string.Join('\n', _rows.Take(100))}");
        string bad = _folder.Write("b.csv", "t,inside\n0,1\n1,2\n");
        Cli.Run("sde", "batch", _model, good, bad, "-o", _folder.PathOf("fits.csv"), "--report", _folder.PathOf("fits.html"))
            .Succeeded();
        File.ReadAllText(_folder.PathOf("fits.csv")).Has("a.csv,ok", "b.csv,failed", "no column 'outside'");
    }
}
