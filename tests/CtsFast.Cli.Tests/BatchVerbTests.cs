using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using CtsFast.IO;
using CtsFast.Operations;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public sealed class BatchVerbTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--drw")]
    [InlineData("--max-order 3 --criterion aic --noise")]
    [InlineData("--dho --clip 2.5 --mean subtract")]
    public void A_row_has_what_fit_gives_for_that_series(string flags)
    {
        string table = _folder.Write("in.csv", Survey.Table(12));
        JsonElement[] rows = Rows([table, .. flags.Split(' ')]);
        Assert.Equal(Enumerable.Range(0, 12).Select(id => $"s{id}"), rows.Select(row => row.Text("id")));
        Assert.Equal(("failed", "tooFewPoints"), (rows[5].Text("status"), rows[5].Text("cause")));
        Assert.Equal(("ok", null), (rows[9].Text("status"), rows[9].Text("message")));
        JsonElement alone = Cli.Run(["fit", table, "--where", "id=s9", "--json", .. flags.Split(' ')]).Json;
        foreach (JsonProperty key in alone.EnumerateObject().Where(key => key.Name != "covariance"))
            Assert.Equal(key.Value.GetRawText(), rows[9].At(key.Name).GetRawText());
    }

    [Theory]
    [MemberData(nameof(Survey.Formats), MemberType = typeof(Survey))]
    public void The_bytes_do_not_depend_on_the_threads(string format)
    {
        string table = _folder.Write("in.csv", Survey.Table(150));
        foreach (string threads in new[] { "1", "5" })
            Cli.Run("batch", table, "--drw", "--threads", threads, "-o", _folder.PathOf(threads + format)).Succeeded();

        Survey.AssertSameBytes(_folder.PathOf("1" + format), _folder.PathOf("5" + format));
        Assert.Empty(Directory.GetDirectories(_folder.Root));
    }

    [Theory]
    [InlineData(".csv")]
    [InlineData(".parquet")]
    public void Tables_hold_the_values_of_the_JSON_for_every_order(string format)
    {
        string table = _folder.Write("in.csv", Survey.Table(25));
        string[] call = [table, "--max-order", "2", "--max-ma", "1", "--criterion", "aic"];
        JsonElement[] rows = Rows(call);
        Cli.Run(["batch", .. call, "-o", _folder.PathOf("out" + format)]).Succeeded();
        List<BatchColumn> columns = [.. RunRecord.Load(_folder.PathOf($"out{format}.run.json")).Columns];
        List<object[]> cells = [.. ResultFile.Values(_folder.PathOf("out" + format), format, columns)];
        object Cell(int row, string name) => cells[row][columns.FindIndex(column => column.Name == name)];
        Assert.Equal([null, 1L, 2L], cells.Select((_, row) => Cell(row, "order")).Distinct().Order());
        for (int i = 0; i < rows.Length; i++)
        {
            Assert.Equal(rows[i].Text("message"), Cell(i, "message"));
            if (rows[i].Text("status") == "failed")
                continue;

            double[] alpha = rows[i].Numbers("model", "alpha");
            string familiar = alpha.Length == 1 ? "timeScale" : "dampingRatio";
            Assert.Equal(rows[i].Number("logLikelihood"), Cell(i, "logLikelihood"));
            Assert.Equal(alpha.Length == 1 ? null : alpha[1], Cell(i, "alpha2"));
            Assert.Equal(rows[i].Number("familiar", familiar, "value"), Cell(i, familiar));
            Assert.Equal(rows[i].At("converged").GetBoolean(), Cell(i, "converged"));
        }
    }

    [Theory]
    [InlineData("file", true)]
    [InlineData("file", false)]
    [InlineData("stdin", false)]
    [InlineData("gzip", false)]
    [InlineData("two files", false)]
    public void Rows_that_lie_apart_give_the_fits_of_a_grouped_table(string source, bool interleaved)
    {
        // Only the last row of s1 is out of place, far past what the reader samples; or else all the series are interleaved.
        List<string> rows = Survey.Rows(200);
        JsonElement[] expected = Rows([_folder.Write("grouped.csv", Survey.Table(rows)), "--drw"]);
        string stray = rows.FindLast(row => row.StartsWith("s1,", StringComparison.Ordinal));
        List<string> mixed = interleaved
            ? [.. rows.OrderBy(row => (int)double.Parse(row.Split(',')[1], CultureInfo.InvariantCulture))]
            : [.. rows.Where(row => row != stray), stray];
        using (var gzip = new GZipStream(File.Create(_folder.PathOf("mixed.csv.gz")), CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Survey.Table(mixed)));
        }

        string[] paths = source switch
        {
            "stdin" => ["-"],
            "gzip" => [_folder.PathOf("mixed.csv.gz")],
            "file" => [_folder.Write("mixed.csv", Survey.Table(mixed))],
            _ => [_folder.Write("a.csv", Survey.Table(mixed[..1000])), _folder.Write("b.csv", Survey.Table(mixed[1000..]))],
        };
        Cli.Pipe(Survey.Table(mixed), ["batch", .. paths, "--drw", "-o", _folder.PathOf("mixed.jsonl")]).Succeeded();
        static string Gist(JsonElement row) => row.Text("status") == "ok" ? row.GetRawText() : row.Text("id");
        Assert.Equal(expected.Select(Gist), Survey.ReadRows(_folder.PathOf("mixed.jsonl")).Select(Gist));
    }

    [Fact]
    public void Ids_are_found_where_the_first_rows_are_all_of_different_series()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 3)
            .SelectMany(time => Enumerable.Range(0, 9000).Select(id => $"{id},{time},1.5,0.1"));
        string output = _folder.PathOf("out.csv");
        string table = _folder.Write("in.csv", Survey.Table(rows));
        Outcome outcome = Cli.Run("batch", table, "--drw", "-o", output, "--shard", "0/900");
        outcome.Error.Has("10 series", "Too few points: 3");
    }

    [Fact]
    public void Folders_and_patterns_give_a_series_for_each_file_in_a_fixed_order()
    {
        Directory.CreateDirectory(_folder.PathOf("in/deep"));
        foreach (string name in new[] { "b.csv", "deep/a.csv", "a.csv", ".hidden.csv" })
            _folder.Write($"in/{name}", Tables.Walk(40));

        _folder.Write("in/c.txt", "time,value\n1,2\n2,oops\n3,4\n4,5\n");
        _folder.Write("in/empty.csv", "");
        string inside = _folder.PathOf("in/fits.jsonl");
        Cli.Run("batch", _folder.PathOf("in"), "--drw", "-o", inside).Succeeded();
        Cli.Run("batch", _folder.PathOf("in"), "--drw", "-o", inside).Succeeded();
        JsonElement[] rows = Survey.ReadRows(inside);
        Assert.Equal(["a.csv", "b.csv", "c.txt", "deep/a.csv", "empty.csv"], rows.Select(row => row.Text("id")));
        Assert.Equal(["ok", "ok", "failed", "ok", "failed"], rows.Select(row => row.Text("status")));
        rows[2].Text("message").Has("c.txt, line 3", "oops");
        Assert.Equal(["a.csv", "deep/a.csv"], Rows([_folder.PathOf("in/**/a.*"), "--drw"]).Select(row => row.Text("id")));
        Assert.Equal(["a.csv", "b.csv"], Rows([_folder.PathOf("in/?.csv"), "--drw"]).Select(row => row.Text("id")));
    }

    [Fact]
    public void A_bad_cell_fails_its_own_series_and_bands_are_kept()
    {
        List<string> rows = [.. Survey.Rows(4).Select((row, i) => $"{row},{(i % 2 == 0 ? "g" : "r")}")];
        rows[60] = "s1,99,broken,0.1,g";
        string table = _folder.Write("in.csv", $"{Survey.Header},band\n{string.Join('\n', rows)}\n");
        Cli.Run("batch", table, "--drw", "--band", "band", "-o", _folder.PathOf("out.csv")).Succeeded()
            .Error.Has("3 fitted, 1 failed");
        string[] lines = File.ReadAllLines(_folder.PathOf("out.csv"));
        lines[2].Has("s1,failed,", "line 62", "broken", "unreadable");
        lines[3].Has("s2,ok,", "\"\"name\"\":\"\"g\"\"", "\"\"name\"\":\"\"r\"\"");
    }

    [Fact]
    public void Ids_stay_text_in_the_table_and_the_report()
    {
        string text = Survey.Table(30).Replace("s5,", "<script>x</script>,", StringComparison.Ordinal)
            .Replace("s1,", "\"=1+1,\"\"a\"\"\",", StringComparison.Ordinal);
        string report = _folder.PathOf("out.html");
        Cli.Run("batch", _folder.Write("in.csv", text), "--drw", "-o", _folder.PathOf("out.csv"), "--report", report).Succeeded();
        File.ReadAllText(_folder.PathOf("out.csv")).Has("\n\"'=1+1,\"\"a\"\"\",ok,");
        File.ReadAllText(report).Has("&lt;script&gt;", "too few points", "timeScale", "<svg", "<dt>Failed</dt><dd>3</dd>");
        Assert.DoesNotContain("<script", File.ReadAllText(report), StringComparison.Ordinal);
    }

    [Fact]
    public void The_exit_code_says_whether_any_series_was_fitted()
    {
        string table = _folder.Write("in.csv", Survey.Table(6));
        string[] call = ["batch", table, "--drw", "--json", "-o", _folder.PathOf("out.csv")];
        Assert.Equal(5, Cli.Run(call).Json.Number("fitted"));
        Assert.Equal(0, Cli.Run([.. call, "--shard", "7/8"]).Json.Number("rows"));
        Outcome none = Cli.Run([.. call, "--shard", "5/8"]);
        Assert.Equal(1, none.Code);
        none.Error.Has("No series was fitted", "Too few points");
    }

    [Theory]
    [InlineData("in.csv", "needs -o FILE")]
    [InlineData("in.csv -o out.txt", ".csv, .jsonl or .parquet")]
    [InlineData("in.csv -o in.csv", "overwrite")]
    [InlineData("in.csv -o out.csv --shard 3/3", "--shard takes I/N")]
    [InlineData("in.csv -o out.csv --value flux", "flux")]
    [InlineData("in.csv -o out.csv --where id=other", "--where")]
    [InlineData("in.csv -o out.csv --order 2 --ma 2", "not below the order")]
    [InlineData("in.csv absent.csv -o out.csv", "no file or folder")]
    [InlineData("*.dat -o out.csv", "matches no file")]
    public void A_wrong_call_is_refused_and_leaves_nothing(string words, string phrase)
    {
        _folder.Write("in.csv", Survey.Table(3));
        Cli.Run(["batch", .. words.Split(' ').Select(word => word.Contains('.') ? _folder.PathOf(word) : word)]).Refused(phrase);
        Assert.Single(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Theory]
    [InlineData(true, "\e[?7l[###-----------] 25%, 100 series, 3 failed, 50/s, 6.0 s left\e[?7h\r\e[Knote: done\n")]
    [InlineData(false, "progress: 25%, 100 series, 3 failed, 50/s, 6.0 s left\nnote: done\n")]
    public void Progress_is_a_bar_on_a_screen_and_lines_elsewhere(bool isScreen, string expected)
    {
        using var error = new MemoryStream();
        var terminal = new Terminal(() => Stream.Null, Stream.Null, error, isScreen);
        using var display = new ProgressDisplay(terminal);
        display.Show(new RunProgress { Done = 100, Failed = 3, Expected = 400, Elapsed = TimeSpan.FromSeconds(2) });
        terminal.Note("done");
        Assert.Equal(expected, Encoding.UTF8.GetString(error.ToArray()));
    }

    [Fact]
    public void The_quasars_reach_their_best_likelihoods()
    {
        JsonElement[] rows = Rows([SharedData.Path("data/quasars/sdss_s82_quasars_r.csv.gz"), "--order", "1", "--ma", "0"]);
        Assert.Equal(9258, rows.Length);
        var found = rows.Where(row => row.Text("status") == "ok")
            .ToDictionary(row => row.Text("id"), row => row.Number("logLikelihood"));
        string[][] best = [.. File.ReadLines(SharedData.Path("data/quasars/best_drw.csv")).Skip(1).Select(Split)];
        int close = best.Count(row => found.TryGetValue(row[0], out double ours)
            && Math.Abs(ours - double.Parse(row[2], CultureInfo.InvariantCulture)) <= 0.02);
        Assert.True(close >= 0.999 * best.Length, $"{close} of {best.Length}");
    }

    [Fact]
    public void The_series_of_a_long_table_in_a_folder_are_never_mixed()
    {
        string tiles = Directory.CreateDirectory(_folder.PathOf("tiles")).FullName;
        _folder.Write("tiles/README.md", "# Tiles of the survey\n");
        _folder.Write("tiles/b.csv", Survey.Table(3));
        Assert.Equal(["README.md", "s0", "s1", "s2"], Rows([tiles, "--drw"]).Select(row => row.Text("id")));

        _folder.Write("tiles/a.csv", Survey.Table(1));
        JsonElement[] rows = Rows([tiles, "--drw"]);
        Assert.Equal(["failed", "ok", "failed"], rows.Select(row => row.Text("status")));
        rows[2].Text("message").Has("b.csv has several ids", "--id id");
        Cli.Run("batch", tiles, "--drw", "--id", "none", "-o", _folder.PathOf("whole.csv")).Succeeded()
            .Error.Has("2 fitted", "Times from 'time', values from 'value', errors from 'error'.");
    }

    [Theory]
    [InlineData("run[1]/s[12].csv", "s1.csv s2.csv")]
    [InlineData("run[1]/*[!1-2].csv", "s10.csv s3.csv")]
    [InlineData("ru[mn]*/s[0-9]*.c?v", "s1.csv s10.csv s2.csv s3.csv")]
    [InlineData("run[1]/s?.csv", "s1.csv s2.csv s3.csv")]
    public void A_pattern_may_have_sets_of_letters(string pattern, string ids)
    {
        Directory.CreateDirectory(_folder.PathOf("run[1]"));
        foreach (int number in new[] { 1, 2, 3, 10 })
            _folder.Write($"run[1]/s{number}.csv", Survey.Table(1));

        Assert.Equal(ids.Split(' '), Rows([_folder.PathOf(pattern), "--drw"]).Select(row => row.Text("id")));
    }

    private static string[] Split(string line) => line.Split(',');

    private JsonElement[] Rows(string[] call)
    {
        Cli.Run(["batch", .. call, "-o", _folder.PathOf("rows.jsonl")]).Succeeded();
        return Survey.ReadRows(_folder.PathOf("rows.jsonl"));
    }
}
