using CtsFast.Operations;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public sealed class OutputTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("fit", "out.json", "{\"model\":{\"format\":1,")]
    [InlineData("fit", "out.TXT", "CAR(1) model")]
    [InlineData("fit", "out.csv", "parameter,estimate,standardError\nscale,")]
    [InlineData("scan", "out.jsonl", "{\"order\":1,\"ma\":null,\"logLikelihood\":")]
    [InlineData("loglik", "out.csv", "time,value,standardizedResidual\n")]
    public void The_extension_chooses_the_format(string verb, string name, string start)
    {
        Assert.Empty(Cli.Pipe(Tables.Walk(), verb, "-", "--max-order", "1", "-o", _folder.PathOf(name)).Succeeded().Output);
        Assert.StartsWith(start, File.ReadAllText(_folder.PathOf(name)), StringComparison.Ordinal);
        Assert.Equal([name], _folder.FileNames);
    }

    [Theory]
    [InlineData("-o", "out.doc", ".json, .csv")]
    [InlineData("-o", "absent/out.csv", "no folder")]
    [InlineData("--save", "absent/model.json", "no folder")]
    [InlineData("-o", "./data.csv", "would overwrite")]
    [InlineData("--save", "data.csv", "would overwrite")]
    public void A_bad_destination_is_refused_before_the_data_is_read(string flag, string name, string phrase)
    {
        string data = _folder.Write("data.csv", "not a table");
        Cli.Run("fit", data, flag, _folder.PathOf(name)).Refused(phrase);
        Assert.Equal("not a table", File.ReadAllText(data));
    }

    [Fact]
    public void An_interrupted_run_writes_nothing()
    {
        string[] call = ["fit", "-", "-o", _folder.PathOf("out.csv")];
        Outcome outcome = Cli.RunUntil(Tables.Walk(), call, new CancellationToken(true));
        Assert.Equal((130, "error: Interrupted.\n"), (outcome.Code, outcome.Error));
        Assert.Empty(_folder.FileNames);
    }

    [Fact]
    public void Control_characters_never_reach_the_terminal()
    {
        string table = Tables.Walk().Replace("value", "a\u001b[2J\u009bb", StringComparison.Ordinal);
        Outcome outcome = Cli.Pipe(table, "fit", "-", "--order", "1").Succeeded();
        outcome.Output.Has(@"a\u001B[2J\u009Bb");
        Assert.DoesNotContain(outcome.Output + outcome.Error, character => char.IsControl(character) && character != '\n');
    }

    [Theory]
    [InlineData(-0.50142, "-0.501")]
    [InlineData(1.379e-9, "1.38e-09")]
    [InlineData(12345.6, "12346")]
    [InlineData(2e15, "2.00e+15")]
    [InlineData(0, "0")]
    [InlineData(double.NaN, "-")]
    public void Figures_keep_their_significant_digits(double value, string expected) =>
        Assert.Equal(expected, Figures.Significant(value, 3));
}
