using System.Text.Json;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public sealed class WarningVerbTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void One_bad_reading_is_named_and_the_advice_mends_the_fit()
    {
        string file = SharedData.Path("cases/files/one-spike.csv");
        int line = Array.FindIndex(File.ReadAllLines(file), text => text.Contains(",1000000000", StringComparison.Ordinal)) + 1;
        Cli.Run("fit", file).Succeeded().Error.Has($"1e+09 at line {line} (time ", "Try --clip 4.");
        Outcome mended = Cli.Run("fit", file, "--clip", "4", "--json");
        Assert.Equal(line, Assert.Single(mended.Json.At("clipped").EnumerateArray()).Number("line"));
        Assert.Empty(mended.Json.At("suspects").EnumerateArray());
    }

    [Fact]
    public void A_huge_spike_is_named_even_where_it_breaks_the_fit()
    {
        for (int seed = 0; seed < 4; seed++)
        {
            var (random, time, rows) = (new Random(seed), 0.0, new List<string> { "time,value" });
            for (int i = 0; i < 500; i++)
            {
                time -= Math.Log(1 - random.NextDouble());
                rows.Add(FormattableString.Invariant($"{time},{(i == 0 ? 1e7 : Math.Sin(time / 5) + random.NextDouble())}"));
            }

            Cli.Run("scan", _folder.Write("spike.csv", string.Join('\n', rows))).Error.Has("1e+07", "line 2", "--clip");
        }
    }

    [Fact]
    public void Every_front_names_the_line_and_the_date()
    {
        const string Place = "47 at line 42 (2024-03-01T03:20:00)";
        string file = Sensor(i => i == 40 ? 47 : Math.Sin(i) + Math.Sin(i * i));
        Outcome fit = Cli.Run("fit", file, "--drw", "--json");
        fit.Error.Has(Place, "--clip");
        fit.Json.At("warnings")[0].GetString().Has(Place);
        Assert.Equal(42, fit.Json.At("suspects")[0].Number("line"));
        Cli.Run("report", file, "--drw", "-o", "-").Succeeded().Output.Has(Place);

        Cli.Run("batch", file, "--id", "id", "--drw", "-o", _folder.PathOf("rows.jsonl")).Succeeded();
        JsonElement.Parse(File.ReadAllText(_folder.PathOf("rows.jsonl"))).At("warnings")[0].GetString().Has(Place);
        Cli.Run("batch", file, "--id", "id", "--drw", "-o", _folder.PathOf("rows.csv")).Succeeded();
        string[] table = File.ReadAllLines(_folder.PathOf("rows.csv"));
        Assert.EndsWith(",suspects", table[0], StringComparison.Ordinal);
        Assert.EndsWith(",1", table[1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_warning_gives_lengths_of_time_in_a_unit_that_suits_them() =>
        Cli.Run("fit", Sensor(i => i + Math.Sin(i * i)), "--drw").Succeeded().Error.Has("it spans 8.25 h");

    [Fact]
    public void The_highest_order_is_named_with_the_flag_that_raises_it() =>
        Cli.Run("scan", AnalysisFiles.Cycle, "--max-order", "2").Succeeded().Error.Has("highest order", "Try --max-order 4.");

    /// <summary>A hundred readings, five minutes apart.</summary>
    private string Sensor(Func<int, double> value) => _folder.Write(
        "sensor.csv",
        "id,date,value\n" + string.Concat(Enumerable.Range(0, 100).Select(
            i => FormattableString.Invariant($"a,{new DateTime(2024, 3, 1).AddMinutes(5 * i):s},{value(i)}\n"))));
}
