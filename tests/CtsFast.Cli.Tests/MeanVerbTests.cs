using System.Globalization;
using System.Text.Json;
using CtsFast.IO;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>Trends, cycles, regressors, transforms and the automatic choice, through the verbs.</summary>
public sealed class MeanVerbTests : IDisposable
{
    private static readonly string Demand = Sample("demand.csv"), Ahead = Sample("demand-ahead.csv");
    private static readonly string[] Terms = "--drw --trend 1 --cycle 24:2 --regressors temperature --transform log".Split(' ');

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_choice_for_hourly_carbon_monoxide_has_a_daily_cycle_and_its_flags_repeat_it()
    {
        string air = SharedData.Path("cases/optima/air-co.csv");
        JsonElement chosen = Cli.Run("fit", air, "--auto", "--json").Json;
        Assert.InRange(chosen.Number("bic"), 0, 3266);
        Assert.Contains(chosen.At("auto", "cycles").EnumerateArray(), cycle => cycle.Number("period") == 1);

        string line = Cli.Run("fit", air, "--auto").Output.Split('\n').Single(
            text => text.StartsWith("To repeat", StringComparison.Ordinal));
        string[] flags = [.. line.Split(": ")[1].Split(' ').Select(word => word.Trim('\''))];
        Assert.Equal(chosen.Number("bic"), Cli.Run(["fit", air, .. flags, "--json"]).Json.Number("bic"));
    }

    [Fact]
    public void A_transformed_model_is_described_in_its_own_units_with_its_mean()
    {
        string saved = _folder.PathOf("model.json");
        string file = _folder.Write("positive.csv", "time,flux\n" + string.Concat(Enumerable.Range(0, 60).Select(
            i => FormattableString.Invariant($"{i},{Math.Exp(Math.Sin(i / 3.0) + (0.3 * Math.Sin(i * i)))}\n"))));
        Cli.Run("fit", file, "--drw", "--transform", "log", "--cycle", "7", "--save", saved).Output.Has("units of log(flux)");
        Cli.Run("describe", "--model", saved).Succeeded().Output.Has("units of log(the values)", "cycle1sin1", "period 7");
        Cli.Run("posterior", file, "--drw", "--transform", "log").Succeeded().Output.Has("log transform of flux");
    }

    [Fact]
    public void A_cycle_beside_a_period_of_the_calendar_is_found()
    {
        JsonElement chosen = Cli.Run("fit", SharedData.Path("cases/models/cycle-in-red-noise.csv"), "--auto", "--json").Json;
        Assert.Equal(23.7, Assert.Single(chosen.At("auto", "cycles").EnumerateArray()).Number("period"), 0.02);
        Assert.InRange(chosen.Number("bic"), -800, -780);
    }

    [Fact]
    public void A_saved_model_has_format_2_and_predicts_as_its_fit_does()
    {
        string saved = _folder.PathOf("model.json");
        JsonElement fit = Cli.Run(["fit", Demand, .. Terms, "--save", saved, "--json"]).Json;
        JsonElement temperature = fit.At("regression", "temperature");
        Assert.Equal(-0.02, temperature.Number("estimate"), 3 * temperature.Number("standardError"));
        Assert.Equal(2, JsonElement.Parse(File.ReadAllText(saved)).Number("format"));
        Assert.Equal(1, Cli.Run("fit", Demand, "--drw", "--value", "demand", "--json").Json.Number("model", "format"));

        JsonElement predicted = Cli.Run("predict", Demand, "--model", saved, "--times", Ahead, "--json").Json;
        Assert.Equal(Cli.Run(["predict", Demand, .. Terms, "--times", Ahead, "--json"]).Json.ToString(), predicted.ToString());
        Assert.True(predicted.Numbers("median")[9] < predicted.Numbers("mean")[9]);
        Cli.Run("predict", Demand, "--model", saved, "--steps", "3").Refused("'temperature'", "--times");
    }

    [Fact]
    public void The_sample_of_format_2_keeps_its_meaning()
    {
        ProcessModel model = ModelFile.Load(Sample("demand-model.json"));
        Assert.Equal(ValueTransform.Log, model.Transform);
        Assert.Equal((0.0005 * 30) - (0.02 * 10) - 0.1 + 0.04, model.Regression.At(30, 10), 1e-12);

        ModelFile.Save(model, _folder.PathOf("copy.json"));
        Assert.Equal(File.ReadAllText(Sample("demand-model.json")), File.ReadAllText(_folder.PathOf("copy.json")));
    }

    [Fact]
    public void A_stream_reads_its_regressors_by_name_and_resumes()
    {
        string[] lines = File.ReadAllLines(Demand);
        string[] call =
            ["stream", "--model", Sample("demand-model.json"), "--time", "hour", "--state", _folder.PathOf("state.json")];
        Cli.Pipe(string.Join('\n', lines[..100]), call).Succeeded();
        string last = Cli.Pipe(string.Join('\n', [lines[0], .. lines[100..]]), call).Succeeded().Output.TrimEnd().Split('\n')[^1];

        double whole = Cli.Run("loglik", Demand, "--model", Sample("demand-model.json"), "--json").Json.Number("logLikelihood");
        Assert.Equal(whole, JsonElement.Parse(last).Number("logLikelihood"), 1e-7);
        Cli.Pipe($"{lines[0]}\n900,100,\n901,100,8", call).Output.Has("'temperature' has no value");
    }

    [Fact]
    public void A_batch_has_a_column_for_each_coefficient()
    {
        string[] rows = File.ReadAllLines(Demand)[1..];
        string table = _folder.Write("long.csv", $"id,hour,demand,deg/C\n{string.Concat(rows.Select(row => $"a,{row}\n"))}");
        string[] terms = [.. Terms.Select(word => word == "temperature" ? "deg/C" : word)];
        Cli.Run(["batch", table, .. terms, "-o", _folder.PathOf("fits.csv")]).Succeeded();

        string[][] cells = [.. File.ReadLines(_folder.PathOf("fits.csv")).Select(line => line.Split(','))];
        double alone = Cli.Run(["fit", Demand, .. Terms, "--json"]).Json.Number("regression", "temperature", "standardError");
        Assert.Equal(
            alone, double.Parse(cells[1][^(cells[0].Length - Array.IndexOf(cells[0], "deg/CSe"))], CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData("diagnose")]
    [InlineData("spectrum")]
    [InlineData("simulate --seed 1")]
    [InlineData("simulate --seed 1 --draws 2")]
    [InlineData("backtest --last 20")]
    [InlineData("backtest --rolling 5")]
    [InlineData("periodogram --red-noise --seed 1 --draws 20")]
    [InlineData("predict --posterior --seed 1")]
    public void Every_verb_that_fits_takes_the_terms(string call)
    {
        string Output(params string[] flags) => Cli.Run([.. call.Split(' '), Demand, "--json", .. flags]).Succeeded().Output;
        Assert.NotEqual(Output("--drw", "--value", "demand"), Output(Terms));
    }

    [Fact]
    public void A_report_tells_of_the_terms_and_the_choice()
    {
        string page = _folder.PathOf("page.html");
        Cli.Run("report", Demand, "--auto", "--regressors", "temperature", "--transform", "log", "-o", page).Succeeded();
        File.ReadAllText(page).Has("a cycle of period 24", "Automatic choice", "cycle1sin2", "its median");
    }

    [Fact]
    public void A_period_with_a_unit_is_converted()
    {
        Outcome run = Cli.Run("fit", Demand, "--drw", "--value", "demand", "--cycle", "1d:2", "--time-unit", "h", "--json");
        Assert.Equal(24, run.Json.At("model", "regression", "cycles")[0].Number("period"));
        run.Error.Has("takes for hours");
    }

    [Theory]
    [InlineData("--regressors gap", "line 4", "'gap'")]
    [InlineData("--regressors flat", "'flat' is constant")]
    [InlineData("--regressors flat,flat", "'flat'", "in use already")]
    [InlineData("--regressors absent", "no column 'absent'")]
    [InlineData("--transform log", "line 6", "above zero")]
    [InlineData("--transform cube", "boxcox:LAMBDA")]
    [InlineData("--cycle 24x", "'24x'")]
    [InlineData("--cycle 1", "cycle1cos1", "constant")]
    public void Bad_input_is_refused_with_its_place(string flags, params string[] phrases)
    {
        IEnumerable<string> rows =
            Enumerable.Range(0, 20).Select(i => $"{i},{(i == 4 ? -1 : 1 + (i * i % 7))},{(i == 2 ? "" : i % 3)},5");
        string table = _folder.Write("data.csv", $"time,value,gap,flat\n{string.Join('\n', rows)}\n");
        Cli.Run(["fit", table, "--drw", .. flags.Split(' ')]).Refused(phrases);
    }

    private static string Sample(string name) => Path.Combine(SharedData.RepositoryRoot, "samples", name);
}
