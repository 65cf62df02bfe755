using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public class BadInputTests
{
    [Theory]
    [InlineData("1,5\n", "oo few points")]
    [InlineData("1,5\n2,6\n", "oo few points")]
    [InlineData("t,y\n1,5\n2,inf\n", "stdin, line 3", "not a finite number")]
    [InlineData("t,y\n1,5\n1e999,2\n", "stdin, line 3", "time")]
    [InlineData("t,y,err\n3,5,1\n# note\n2,6,-1\n", "stdin, line 4", "negative", "--error none")]
    public void Unusable_data_is_refused(string table, params string[] phrases) => Cli.Pipe(table, "fit", "-").Refused(phrases);

    [Fact]
    public void A_constant_series_is_refused() =>
        Cli.Pipe(string.Concat(Enumerable.Range(0, 50).Select(i => $"{i},4.2\n")), "fit", "-").Refused("o variation", "--value");

    [Fact]
    public void Repeated_times_are_refused_with_remedies_that_work()
    {
        string table = Tables.Walk() + "-2,10\n-2,10.5\n";
        Cli.Pipe(table, "fit", "-").Refused("lines 152 and 153", "-2", "--noise", "--duplicates mean");
        Assert.Equal(152, Cli.Pipe(table, "fit", "-", "--order", "1", "--noise", "--json").Json.Number("n"));
        Assert.Equal(151, Cli.Pipe(table, "fit", "-", "--order", "1", "--duplicates", "mean", "--json").Json.Number("n"));
    }

    [Theory]
    [InlineData("""{"format":1,"kind":"car","scale":1,"phi":[1.5],"sigma2":1}""", "stationary")]
    [InlineData("""{"format":1,"kind":"car","scale":1,"phi":[0.5""", "line 1", "--save")]
    [InlineData("""{"format":1,"kind":"statespace"}""", "statespace")]
    [InlineData("""{"format":3,"kind":"car"}""", "format 3", "Update")]
    public void A_bad_model_file_is_refused(string model, params string[] phrases)
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("model.json", model);
        Cli.Pipe(Tables.Walk(), "loglik", "-", "--model", path).Refused([path, .. phrases]);
        Cli.Pipe(Tables.Walk(), "fit", "-", "--start", path).Refused([path, .. phrases]);
    }

    [Theory]
    [InlineData("", "A verb is needed")]
    [InlineData("fti -", "Did you mean fit?")]
    [InlineData("fit", "fit needs FILE")]
    [InlineData("fit absent.csv", "no file 'absent.csv'")]
    [InlineData("fit .", "is a folder")]
    [InlineData("fit - extra", "no use for 'extra'")]
    [InlineData("fit --ordr 3 -", "Did you mean --order?")]
    [InlineData("fit - --ordr=3", "no option '--ordr'")]
    [InlineData("--json fit -", "--json must come after fit")]
    [InlineData("fit - --order", "--order needs a value")]
    [InlineData("fit - --save --json", "--save needs a value")]
    [InlineData("fit - --order 2 --order 3", "more than once")]
    [InlineData("fit - --order 0", "--order takes a whole number from 1")]
    [InlineData("fit - --order 2.5", "--order takes a whole number")]
    [InlineData("fit - --order 1000", "order")]
    [InlineData("fit - --order 2 --ma 2", "order")]
    [InlineData("fit - --scale -1", "--scale takes a number above 0")]
    [InlineData("fit - --scale 0,2", "--scale takes a finite number")]
    [InlineData("fit - --scale NaN", "--scale takes a finite number")]
    [InlineData("fit - --mean median", "estimate, subtract, none or marginalize")]
    [InlineData("fit - --value flux", "no column 'flux'")]
    [InlineData("fit - --time 1 --value 1", "different columns")]
    [InlineData("fit - --where time", "COLUMN=TEXT")]
    [InlineData("loglik - --model m.json --order 2", "cannot be used together")]
    [InlineData("loglik - --model -", "Only one input")]
    public void A_wrong_call_is_refused(string line, string phrase) =>
        Cli.Pipe(Tables.Walk(), line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Refused(phrase);
}
