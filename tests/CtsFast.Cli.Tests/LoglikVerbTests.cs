using System.Text.Json;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public sealed class LoglikVerbTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_text_gives_the_likelihood() => Loglik(Tables.FourPoints).Output.Has("log-likelihood -3.578609208");

    [Fact]
    public void Unsorted_rows_give_the_same_likelihood_and_a_note()
    {
        Outcome outcome = Loglik("time,value,error\n3,-0.2,0.1\n0,0.5,0.1\n7,0.1,0.1\n1,0.3,0.1\n", "--json");
        Assert.Equal(-3.5786092083, outcome.Json.Number("logLikelihood"), 1e-9);
        Assert.Equal([0.0, 1, 3, 7], outcome.Json.Numbers("time"));
        outcome.Error.Has("note:", "sorted");
    }

    [Fact]
    public void A_repeated_time_needs_errors_or_noise()
    {
        const string Table = Tables.FourPoints + "1,0.4,0.1\n";
        Assert.Equal(-2.7959015119, Loglik(Table, "--json").Json.Number("logLikelihood"), 1e-9);
        Loglik(Table, "--error", "none").Refused("lines 3 and 6", "--noise", "--duplicates mean");
        Assert.Equal(4, Loglik(Table, "--error", "none", "--duplicates", "mean", "--json").Json.Number("n"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("NA")]
    [InlineData("NaN")]
    [InlineData("-999")]
    [InlineData("-999", "--missing", "-999")]
    public void A_missing_value_is_skipped_and_counted(string cell, params string[] flags)
    {
        Outcome outcome = Loglik(Tables.FourPoints.Replace("-0.2", cell, StringComparison.Ordinal), ["--json", .. flags]);
        Assert.Equal(-2.6742412646, outcome.Json.Number("logLikelihood"), 1e-9);
        outcome.Error.Has("Skipped 1 row", "line 4");
    }

    [Fact]
    public void Without_a_model_it_fits_first()
    {
        string data = _folder.Write("data.csv", Tables.Walk());
        string fit = Cli.Run("fit", data, "--order", "2", "--json").Succeeded().Output;
        JsonElement piped = Cli.Pipe(fit, "loglik", data, "--model", "-", "--json").Json;
        JsonElement direct = Cli.Run("loglik", data, "--order", "2", "--json").Json;
        Assert.Equal(piped.Number("logLikelihood"), direct.Number("logLikelihood"), 1e-8);
        Assert.Equal(150, direct.Numbers("standardizedResiduals").Length);
    }

    private Outcome Loglik(string table, params string[] flags) =>
        Cli.Pipe(table, ["loglik", "-", "--model", _folder.Write("model.json", Tables.UnitModel), .. flags]);
}
