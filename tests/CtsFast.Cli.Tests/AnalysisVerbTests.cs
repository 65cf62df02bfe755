using System.Text.Json;
using System.Xml.Linq;
using CtsFast.Tests;
using static CtsFast.Cli.Tests.AnalysisFiles;

namespace CtsFast.Cli.Tests;

public sealed class AnalysisVerbTests : IDisposable
{
    private const string TwoBands =
        """, "bands": [{"name": "g", "mean": 0, "amplitude": 1}, {"name": "r", "mean": 10, "amplitude": 2}]""";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Predict_answers_at_the_times_asked_for()
    {
        JsonElement json = Predict(FourPoints, "--at=2,-1e9");
        Assert.Equal([2, -1e9], json.Numbers("time"));
        Assert.Equal(0.0454207867, json.Numbers("mean")[0], 1e-10);
        Assert.Equal(0.4660094611, json.Numbers("variance")[0], 1e-10);
        Assert.Equal([0, 1, 3, 7], Predict(FourPoints).Numbers("time"));
        Assert.Equal([9, 11], Predict(FourPoints, "--steps", "2").Numbers("time"));
        Assert.Equal([5, 2], Predict(FourPoints, "--times", _folder.Write("times.txt", "t\n5\n2\n")).Numbers("time"));
        Assert.Equal(0, Predict(FourPoints, "--at=-1", "--filtered").Numbers("mean")[0]);
    }

    [Fact]
    public void Dates_come_back_as_dates_and_ages_are_forecast_toward_the_present()
    {
        const string Dated = "date,value\n2024-02-27,0.5\n2024-02-28,0.3\n2024-03-01,-0.2\n";
        JsonElement json = Predict(Dated, "--at=2024-03-03");
        Assert.StartsWith("2024-03-03", json.At("date")[0].GetString(), StringComparison.Ordinal);
        Assert.Equal(-0.2 * Math.Exp(-1), json.Numbers("mean")[0], 1e-12);
        Cli.Pipe(Dated, "predict", "-", "--model", _folder.Walk(), "-o", _folder.PathOf("plot.svg")).Succeeded();
        File.ReadAllText(_folder.PathOf("plot.svg")).Has("Feb 29");

        JsonElement younger = Predict("age,value\n10,0.5\n12,0.3\n15,-0.2\n", "--ages", "--steps", "1", "--step", "2");
        Assert.Equal([8], younger.Numbers("time"));
        Assert.Equal(0.5 * Math.Exp(-1), younger.Numbers("mean")[0], 1e-12);
    }

    [Fact]
    public void Every_band_is_predicted_and_simulated()
    {
        string model = _folder.Walk(TwoBands);
        JsonElement json = Cli.Pipe(
            "time,value,band\n0,1,g\n1,11,r\n", "predict", "-", "--band", "band", "--model", model, "--at=0", "--json").Json;
        Assert.Equal(["g", "r"], json.At("band").EnumerateArray().Select(band => band.GetString()));
        Assert.Equal(12, json.Numbers("mean")[1], 1e-12);

        double[] values = Cli.Run("simulate", "--model", model, "--count", "1", "--seed", "1", "--json").Json.Numbers("value");
        Assert.Equal(10 + (2 * values[0]), values[1], 1e-12);
    }

    [Fact]
    public void Components_are_named_and_joint_ones_are_announced()
    {
        JsonElement parts = Cli.Run("predict", Cycle, "--model", CycleModel, "--components", "--json").Json.At("components");
        Assert.Equal(["cycle", "trend"], parts.EnumerateArray().Select(part => part.At("kind").GetString()));
        Assert.Equal(12, parts[0].Number("period"), 0.1);

        string critical = _folder.Write("double.json", """{"format": 1, "kind": "carma", "alpha": [2, 1], "sigma2": 4}""");
        Outcome joint = Cli.Pipe(FourPoints, "predict", "-", "--model", critical, "--components", "--json");
        Assert.True(joint.Json.At("components")[0].At("joint").GetBoolean());
        joint.Error.Has("2 roots coincide");
    }

    [Fact]
    public void Backtest_scores_its_forecasts_in_each_mode()
    {
        JsonElement Run(params string[] flags) =>
            Cli.Run(["backtest", Cycle, "--order", "3", "--last", "40", "--json", .. flags]).Json;
        JsonElement stepwise = Run("--one-step");
        double[] errors = [.. stepwise.Numbers("observed").Zip(stepwise.Numbers("mean"), (a, b) => a - b)];
        Assert.Equal(Math.Sqrt(errors.Average(error => error * error)), stepwise.Number("rmse"), 1e-12);
        Assert.Equal(errors.Zip(stepwise.Numbers("variance"), (e, v) => e * e < 3.8415 * v ? 1 : 0)
            .Average(), stepwise.Number("coverage95"));
        Assert.True(Run().Number("rmse") > 2 * stepwise.Number("rmse"));
        Assert.NotEqual(stepwise.Numbers("model", "phi"), Run("--holdout").Numbers("model", "phi"));
    }

    [Fact]
    public void Spectrum_periodogram_and_diagnose_find_the_cycle()
    {
        JsonElement given = Cli.Run("spectrum", "--model", CycleModel, "--json").Json;
        Assert.Equal(
            (500, 0, 1), (given.Numbers("density").Length, given.Numbers("frequency")[0], given.Numbers("frequency")[^1]));
        Assert.Equal(12, given.At("peaks")[0].Number("period"), 0.1);
        Cli.Run("spectrum", "--model", CycleModel).Output.Has("two-sided");
        JsonElement fitted = Cli.Run("spectrum", Cycle, "--order", "3", "--json").Json;
        Assert.All(fitted.Numbers("lower")
            .Zip(fitted.Numbers("density"), fitted.Numbers("upper")), at => Assert.InRange(at.Second, at.First, at.Third));

        Assert.Equal(12, Cli.Run("periodogram", Cycle, "--json").Json.At("peaks")[0].Number("period"), 0.4);
        Assert.True(Cli.Run("diagnose", Cycle, "--model", CycleModel, "--json").Json.At("adequate").GetBoolean());
        Cli.Run("diagnose", Cycle, "--order", "1").Output.Has("still correlated");
    }

    [Fact]
    public void Simulate_repeats_with_a_seed_and_passes_through_exact_data()
    {
        string Draw(string seed) =>
            Cli.Run("simulate", "--model", CycleModel, "--count", "5", "--step", "2", "--seed", seed).Succeeded().Output;
        Assert.Equal(Draw("1"), Draw("1"));
        Assert.NotEqual(Draw("1"), Draw("2"));

        JsonElement json =
            Cli.Pipe(FourPoints, "simulate", "-", "--error", "none", "--model", _folder.Walk(), "--conditional", "--json").Json;
        Assert.All(json.Numbers("value").Zip([0.5, 0.3, -0.2, 0.1]), pair => Assert.Equal(pair.Second, pair.First, 1e-12));
    }

    [Theory]
    [InlineData("predict", "smoothed")]
    [InlineData("spectrum", "two-sided density")]
    [InlineData("periodogram", "false-alarm")]
    [InlineData("diagnose", "normal quantile")]
    public void A_plot_is_well_formed_SVG_whatever_the_names_hold(string verb, string text)
    {
        Cli.Run([verb, .. _folder.MarkedUp(), "-o", _folder.PathOf("plot.svg")]).Succeeded();
        XElement svg = XElement.Load(_folder.PathOf("plot.svg"));
        Assert.Equal("{http://www.w3.org/2000/svg}svg", svg.Name.ToString());
        svg.Value.Has(text, "<i>t");
        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName is "img" or "b" or "i");
    }

    [Theory]
    [InlineData("predict - --at=1,NaN", "NaN")]
    [InlineData("predict - --at=1 --steps 2", "--at and --steps")]
    [InlineData("predict - --step 2", "needs --steps")]
    [InlineData("backtest - --last 4", "last 4 points")]
    [InlineData("backtest -", "--last")]
    [InlineData("diagnose - --lags 9", "Lags up to 9")]
    [InlineData("spectrum --max-frequency 0", "above 0")]
    [InlineData("simulate --seed 1", "--count")]
    [InlineData("simulate --count 3 --conditional", "needs a FILE")]
    [InlineData("report -", "--output")]
    public void A_senseless_request_is_refused_with_its_cause(string line, string cause) =>
        Cli.Pipe(FourPoints, [.. line.Split(' '), "--model", _folder.Walk()]).Refused(cause);

    [Fact]
    public void A_model_of_another_kind_is_refused() =>
        Cli.Run("predict", Cycle, "--model",
            _folder.Write("other.json", """{"format": 1, "kind": "statespace"}""")).Refused("statespace");

    private JsonElement Predict(string data, params string[] flags) =>
        Cli.Pipe(data, ["predict", "-", "--model", _folder.Walk(), "--json", .. flags]).Json;
}
