using CtsFast.Tests;

namespace CtsFast.IO.Tests;

/// <summary>A table that is written from rows has the bytes of one that is read back from the JSON of the same results.</summary>
public sealed class BatchRowTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("car")]
    [InlineData("carma")]
    [InlineData("bands")]
    public void Process_fits_have_the_same_cells_either_way(string kind)
    {
        // The ids need quotes and a guard against formulas. One series is too short, and one has a row to skip.
        string[] ids = ["\"a,\"\"b\"\"\"", "=1+é", "q3"];
        IEnumerable<string> lines = File.ReadLines(Sample("quasar.csv")).Skip(1).Take(122)
            .Select((line, i) => $"{ids[i / 60]},{(i == 7 ? line[..(line.LastIndexOf(',') + 1)] : line)},{"gr"[i % 2]}");
        string table = _folder.Write("in.csv", $"id,mjd,mag,magerr,filter\n{string.Join('\n', lines)}\n");
        FitOptions options = kind == "car"
            ? new() { MaxOrder = 3, EstimateNoise = true }
            : new() { MaxOrder = 2, MaxMovingAverageOrder = 1, ClipThreshold = 2.5 };
        var reading = new SeriesReadOptions { Band = kind == "bands" ? "filter" : null };

        string csv = AssertAgree(output => BatchFile.Fit([table], output, options, reading, null, Halt));
        Assert.Contains("\n'=1+é,ok,", csv);
        Assert.Contains("\nq3,failed,", csv);
        Assert.Contains("Skipped 1 row with no error", csv);
        Assert.Equal(kind == "bands", csv.Contains("\"[{\"\"name\"\":\"\"g\"\"", StringComparison.Ordinal));
    }

    [Fact]
    public void A_rival_optimum_has_its_coefficients_in_a_cell()
    {
        var oscillator = new FitOptions { Order = 2, MovingAverageOrder = 1 };
        string csv = AssertAgree(output => BatchFile.Fit([Sample("survey.csv")], output, oscillator, null, null, Halt));
        Assert.Contains(",rivalAlpha,rivalBeta,", csv);
        Assert.Matches(""","\[[0-9.E+-]+,[0-9.E+-]+\]",\[[0-9.E+-]+\],""", csv);
    }

    [Fact]
    public void Grey_box_fits_have_the_same_cells_either_way()
    {
        GreyBox.SdeModel house = SdeModelFile.Load(Sample("house-simple.sde"));
        string[] files = [Sample("house.csv"), Sample("monthly.csv")];
        string csv = AssertAgree(output => SdeBatchFile.Fit(house, files, output, cancellationToken: Halt));
        Assert.Contains("house.csv,ok,,,672,true,converged,", csv);
        Assert.Contains("monthly.csv,failed,", csv);
    }

    private static string Sample(string name) => Path.Combine(SharedData.RepositoryRoot, "samples", name);

    /// <summary>Gives the CSV.</summary>
    private string AssertAgree(Func<string, BatchProgress> run)
    {
        run(_folder.PathOf("rows.jsonl"));
        foreach (string extension in (string[])[".csv", ".parquet"])
        {
            (string direct, string merged) = (_folder.PathOf("direct" + extension), _folder.PathOf("merged" + extension));
            run(direct);
            BatchFile.Merge([_folder.PathOf("rows.jsonl")], merged, Halt);
            Assert.Equal(File.ReadAllBytes(merged), File.ReadAllBytes(direct));
            Assert.Equal(File.ReadAllText(merged + RunRecord.Suffix), File.ReadAllText(direct + RunRecord.Suffix));
        }

        return File.ReadAllText(_folder.PathOf("direct.csv"));
    }
}
