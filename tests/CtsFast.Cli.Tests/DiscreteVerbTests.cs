using System.Text.Json;
using System.Xml.Linq;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public sealed class DiscreteVerbTests : IDisposable
{
    private const string Walk = """{"kind": "statespace", "T": 1, "Z": 1, "h": 0, "V": 1}""";

    private static readonly string Monthly = "date,<b>sales\n" + string.Concat(
        Enumerable.Range(0, 48).Select(i => $"{2020 + (i / 12)}-{(i % 12) + 1:00}-01,{(i == 20 ? "" : i + (i * i % 7))}\n"));

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_missing_value_keeps_its_place_and_both_likelihoods_are_given()
    {
        JsonElement result =
            Cli.Pipe("t,y\n1,1\n2,\n3,5\n", "kalman", "-", "--model", Model(Walk), "--steps", "2", "--json").Json;

        Assert.Equal(3, result.At("smooth")[1][0].GetDouble(), 1e-12);
        Assert.Equal(JsonValueKind.Null, result.At("residuals")[1].ValueKind);
        Assert.Equal(4.5, result.Number("s2"), 1e-12);
        Assert.Equal(-Math.Log(Math.Tau) - (0.5 * Math.Log(2)) - 4.5, result.Number("unscaledLogLikelihood"), 1e-12);
        Assert.Equal(-Math.Log(Math.Tau * 4.5) - (0.5 * Math.Log(2)) - 1, result.Number("logLikelihood"), 1e-12);
        Assert.Equal([4, 5], result.Numbers("forecast", "time"));
        Assert.Equal([1, 2], result.Numbers("forecast", "unscaledVariance"));
    }

    [Theory]
    [InlineData("--json")]
    [InlineData("--json --value south,north")]
    public void One_missing_sensor_does_not_drop_the_other(string flags)
    {
        string sensors =
            Model("""{"kind": "statespace", "T": [[[1]], [[0.5]], [[1]]], "Z": [[1], [1]], "h": [[1, 0], [0, 1]], "V": 1}""");
        JsonElement both =
            Cli.Pipe("t,north,south\n1,1,\n2,,3\n3,2,\n", ["kalman", "-", "--model", sensors, .. flags.Split(' ')]).Json;

        string single =
            Model("""{"kind": "statespace", "F": [[[1]], [[0.5]], [[1]]], "G": 1, "H": 1, "Q": 1, "R": 1, "V0": 0}""");
        JsonElement one = Cli.Pipe("1\n3\n2\n", "kalman", "-", "--model", single, "--json").Json;

        Assert.Equal(one.Number("logLikelihood"), both.Number("logLikelihood"), 1e-12);
        Assert.Equal(2, both.At("residuals")[0].GetArrayLength());
    }

    [Fact]
    public void Uneven_times_are_reported() =>
        Cli.Pipe("t,y\n1,1\n2,2\n3,1\n9,5\n", "kalman", "-", "--model", Model(Walk)).Succeeded().Error.Has("not evenly spaced");

    [Fact]
    public void A_forecast_of_months_follows_the_calendar() =>
        Cli.Pipe(Monthly, "arima", "-", "--order", "1,1,0", "--steps", "3").Succeeded().Output.Has(
            "ar1", "2024-01-01", "2024-03-01");

    [Fact]
    public void Tsmooth_leaves_out_what_it_is_told_to()
    {
        JsonElement result = Cli
            .Pipe("1\n9\n3\n-5\n", "tsmooth", "-", "--model", Model(Walk), "--missed", "2:1", "--filter-end", "3", "--json").Json;

        Assert.Equal([1, 2, 3, 3], result.Numbers("mean"));
        Assert.Equal([0, 0.5, 0, 1], result.Numbers("variance"));
        Assert.Equal([0, 7, 0, -8], result.Numbers("estimationError"));
    }

    [Theory]
    [InlineData("kalman - --model MODEL --steps 6")]
    [InlineData("arima - --order 0,1,1")]
    [InlineData("ar -")]
    [InlineData("tsmooth - --model MODEL --missed 5:4 --filter-end 40 --predict-end 55")]
    public void Every_verb_draws_and_tabulates(string call)
    {
        string Written(string name)
        {
            Cli.Pipe(Monthly, [.. Words(call), "-o", _folder.PathOf(name)]).Succeeded();
            return File.ReadAllText(_folder.PathOf(name));
        }

        XDocument.Parse(Written("plot.svg")).Root.Value.Has("smoothed", "forecast", "<b>sales");
        Written("report.html").Has("<svg", "&lt;b&gt;sales", "Results");
        Assert.DoesNotContain("<b>", Written("report.html"), StringComparison.Ordinal);
        Assert.True(Written("table.csv").Split('\n').Length > 14);
    }

    [Theory]
    [InlineData(""" "T": [[1, 0], [0]], "Z": 1, "h": 0, "V": 1""", "where a list of 2 belongs")]
    [InlineData(""" "T": [[1, 0], [0, 1]], "Z": [1, 0], "h": 0, "V": 1""", "V is 1 × 1. It must be 2 × 2")]
    [InlineData(""" "T": 1, "Z": 1, "h": "NA", "V": 1""", "\"h\" must hold finite numbers")]
    [InlineData(""" "T": 1, "Z": 1, "h": 1, "V": 1, "pn": 1""", "must be spelt \"Pn\"")]
    [InlineData(""" "T": 1, "Z": 1, "h": 1, "V": 1, "x0": 1""", "\"x0\" does not belong")]
    [InlineData(""" "F": 1, "G": 1, "H": 1, "Q": -1, "R": 1""", "Q is not positive semi-definite")]
    [InlineData(""" "F": 1, "G": 1, "H": 1, "Q": 1""", "\"R\" is missing")]
    [InlineData(""" "format": 3""", "Update CtsFast")]
    public void A_bad_model_is_named(string keys, string phrase) =>
        Cli.Pipe("1\n2\n", "kalman", "-", "--model", Model($$"""{"kind": "statespace", {{keys}}}""")).Refused(phrase);

    [Theory]
    [InlineData("arima -", "needs --order")]
    [InlineData("arima - --order 1,0", "three whole numbers")]
    [InlineData("arima - --time none --value 2 --order 1,0,0 --seasonal 1,0,0", "needs --period")]
    [InlineData("arima - --order 0,0,0 --seasonal 0,1,0 --period 60", "too few points")]
    [InlineData("ar - --max-order 50", "from 0 to 46")]
    [InlineData("make-arima --phi=1", "not stationary")]
    [InlineData("tsmooth - --model MODEL --missed 5", "41:30")]
    [InlineData("tsmooth - --model MODEL --filter-end 49", "from 1 to 48")]
    [InlineData("tsmooth - --model MODEL --minmax=100,200", "no point to use")]
    public void A_wrong_call_is_refused(string call, string phrase) =>
        Cli.Pipe(Monthly, Words(call)).Refused(phrase);

    private string[] Words(string call) => [.. call.Split(' ').Select(word => word == "MODEL" ? Model(Walk) : word)];

    private string Model(string json) => _folder.Write("model.json", json);
}
