using System.Text.Json;
using CtsFast.IO;
using CtsFast.Tests;
using static CtsFast.Cli.Tests.Cli;

namespace CtsFast.Cli.Tests;

/// <summary>Lags, band noise and the reference band, from the command line.</summary>
public sealed class BandVerbTests : IDisposable
{
    private static readonly string Echo = Path.Combine(SharedData.RepositoryRoot, "samples", "echo.csv");
    private static readonly string[] Lagged = [Echo, "--drw", "--band", "band", "--band-lags"];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_lag_of_Arp_151_is_that_of_a_dense_covariance()
    {
        JsonElement fit = Run(["fit", SharedData.Path("cases/models/arp151.csv"), .. Lagged[1..], "--json"]).Json;
        Assert.Equal(52.933408349725184, fit.Number("logLikelihood"), 1e-3);
        Assert.Equal(3.6909342608916815, fit.At("model", "bands")[1].Number("lag"), 1e-3);
    }

    [Fact]
    public void The_noises_of_two_instruments_are_those_of_a_dense_covariance()
    {
        string file = SharedData.Path("cases/models/two-instruments.csv");
        JsonElement fit = Run("fit", file, "--drw", "--band", "band", "--band-noise", "--json").Json;
        Assert.Equal(-521.7489369991188, fit.Number("logLikelihood"), 1e-3);
    }

    [Fact]
    public void A_fit_gives_the_interval_and_the_profile_and_its_saved_model_gives_its_likelihood()
    {
        string saved = _folder.PathOf("model.json");
        JsonElement fit = Run(["fit", .. Lagged, "--band-noise", "--save", saved, "--json"]).Json, lag = fit.At("lags")[0];
        Assert.InRange(12, lag.Number("lower"), lag.Number("upper"));
        Assert.Equal(fit.Number("logLikelihood"), lag.Numbers("profile", "logLikelihood").Max(), 1e-9);
        Assert.Equal([0, lag.Number("value")], fit.At("model", "bands").EnumerateArray().Select(band => band.Number("lag")));
        Assert.Equal(2, JsonElement.Parse(File.ReadAllText(saved)).Number("format"));
        JsonElement again = Run("loglik", Echo, "--band", "band", "--model", saved, "--json").Json;
        Assert.Equal(fit.Number("logLikelihood"), again.Number("logLikelihood"), 1e-7);
        Pipe("1,2,0.1,line", "stream", "--model", saved).Refused("lags", "Predict");
        string figure = FormattableString.Invariant($"{lag.Number("value"):F6}")[..5];
        Run("describe", "--model", saved).Succeeded().Output.Has("continuum", "amplitude", figure);
    }

    [Fact]
    public void A_model_with_plain_bands_keeps_the_first_format()
    {
        JsonElement fit = Run(["fit", .. Lagged[..^1], "--reference-band", "line", "--json"]).Json, model = fit.At("model");
        Assert.Equal(1, model.Number("format"));
        Assert.Equal(["name", "mean", "amplitude"], model.At("bands")[1].EnumerateObject().Select(key => key.Name));
        Assert.Equal(1, model.At("bands")[1].Number("amplitude"));
        Assert.Equal(Run(["fit", .. Lagged[..^1], "--json"]).Json.Number("logLikelihood"), fit.Number("logLikelihood"), 1e-3);
    }

    [Fact]
    public void A_stored_model_of_the_second_format_opens_whole()
    {
        string stored = Path.Combine(SharedData.RepositoryRoot, "tests", "stored", "model-2-bands.json");
        ProcessModel model = ModelFile.Load(stored);
        Assert.Equal([new("g", 20, 1) { NoiseVariance = 0.01 }, new Band("r", 19.5, 0.8) { Lag = -2.25 }], model.Bands);
        ModelFile.Save(model, _folder.PathOf("copy.json"));
        JsonElement Read(string path) => JsonElement.Parse(File.ReadAllText(path));
        Assert.True(JsonElement.DeepEquals(Read(stored), Read(_folder.PathOf("copy.json"))));
    }

    [Fact]
    public void The_text_the_plot_and_the_report_show_the_lag()
    {
        Run(["fit", .. Lagged]).Succeeded().Output.Has("Lags behind band continuum", "No other peak");
        Run(["fit", .. Lagged, "-o", _folder.PathOf("lag.svg")]).Succeeded();
        File.ReadAllText(_folder.PathOf("lag.svg")).Has("Lag of line behind continuum");
        Run(["report", .. Lagged, "-o", _folder.PathOf("page.html")]).Succeeded();
        File.ReadAllText(_folder.PathOf("page.html")).Has("Lag of line behind continuum", "Lags behind band continuum");
    }

    [Fact]
    public void A_batch_has_the_lag_of_each_series()
    {
        string[] lines = File.ReadAllLines(Echo);
        string table = _folder.PathOf("two.csv"), rows = _folder.PathOf("rows.csv");
        File.WriteAllLines(
            table, [$"id,{lines[0]}", .. lines[1..].Select(line => $"x,{line}"), .. lines[1..].Select(line => $"y,{line}")]);
        Run(["batch", table, .. Lagged[1..], "--id", "id", "-o", rows]).Succeeded();

        string[][] cells = [.. File.ReadLines(rows).Select(line => line.Split(','))];
        double lag = Run(["fit", .. Lagged, "--json"]).Json.At("lags")[0].Number("value");
        Assert.Contains("lagLower", cells[0]);
        Assert.All(cells[1..], row => Assert.Contains(FormattableString.Invariant($"{lag}"), row));
    }

    [Fact]
    public void A_batch_refuses_a_wrong_name_before_it_starts()
    {
        string rows = _folder.PathOf("rows.csv");
        string[] batch = ["batch", Echo, "--id", "band", "-o", rows];
        Run([.. batch, "--drw", "--fix", "tau=3"]).Refused("no parameter 'tau'", "timeScale");
        Run([.. batch, "--dho", "--bounds", "timeScale=1,3"]).Refused("no parameter 'timeScale'", "dampingRatio");
        Run([.. batch, "--fix", "timeScale=3"]).Refused("Not every order");
        Assert.False(File.Exists(rows));
        Run([.. batch, "--drw", "--fix", "timeScale=30", "--bounds", "noiseSd=0,1"]).Succeeded().Error.Has("2 fitted");
    }

    [Fact]
    public void Bad_options_are_refused_with_the_remedy()
    {
        Run("fit", Echo, "--drw", "--band-lags").Refused("no bands", "--band");
        Run(["fit", .. Lagged, "--reference-band", "x"]).Refused("no band 'x'", "'continuum', 'line'");
        Run(["fit", .. Lagged, "--fix", "lag[x]=1"]).Refused("lag[line]");
        Run(["fit", .. Lagged, "--fix", "lag[continuum]=1"]).Refused("reference band");
        Run(["fit", .. Lagged, "--bounds", "lag[line]=900,1000"]).Refused("outside the range");
        Run(["fit", .. Lagged, "--where", "band=line"]).Refused("two bands");
    }
}
