using System.Text.Json;
using System.Xml.Linq;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public sealed class PosteriorVerbTests : IDisposable
{
    private static readonly string Quasar = Path.Combine(SharedData.RepositoryRoot, "samples", "quasar.csv");
    private static readonly string Survey = Path.Combine(SharedData.RepositoryRoot, "samples", "survey.csv");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_summaries_are_those_of_the_table_of_draws_and_every_prior_is_stated()
    {
        string[] call = ["posterior", Quasar, "--dho", "--fix", "maTimeScale=5", "--prior", "sd=uniform(0,1)", "--draws", "4001"];
        JsonElement json = Cli.Run([.. call, "--json"]).Json;
        Cli.Run([.. call, "-o", _folder.PathOf("draws.csv")]).Succeeded();
        string[] lines = File.ReadAllLines(_folder.PathOf("draws.csv"));
        double[] sds = [.. lines.Skip(1).Select(line => JsonElement.Parse(line.Split(',')[4]).GetDouble()).Order()];

        Assert.True(json.At("converged").GetBoolean());
        Assert.Equal(("chain,draw,naturalFrequency,dampingRatio,sd,mean", 4002), (lines[0], lines.Length));
        Assert.Equal(
            ["median", "lower", "upper", "mean", "sd", "rHat", "effectiveDraws"],
            json.At("parameters", "sd").EnumerateObject().Select(key => key.Name));
        Assert.Equal(sds[2000], json.Number("parameters", "sd", "median"), 1e-12);
        Assert.Equal(sds[100], json.Number("parameters", "sd", "lower"), 1e-12);
        Assert.Equal(sds.Average(), json.Number("parameters", "sd", "mean"), 1e-12);
        json.At("priors").GetRawText().Has(
            "\"naturalFrequency\":\"loguniform(", "\"lognormal(0,2)\"", "\"uniform(0,1)\"", "\"mean\":\"flat\"");
        Assert.Equal(5, json.Number("fixed", "maTimeScale"));
    }

    [Fact]
    public void Chains_that_did_not_converge_say_so_in_every_form()
    {
        string[] call = ["posterior", Quasar, "--drw", "--draws", "20"];
        Outcome text = Cli.Run(call);
        Cli.Run([.. call, "-o", _folder.PathOf("page.html")]).Succeeded();
        JsonElement json = Cli.Run([.. call, "--json"]).Json;

        text.Output.Has("did not converge");
        text.Error.Has("warning: The chains have not converged", "--draws 4000");
        Assert.False(json.At("converged").GetBoolean());
        json.At("warnings")[0].GetString().Has("not converged");
        File.ReadAllText(_folder.PathOf("page.html")).Has("have not converged");
    }

    [Fact]
    public void A_row_of_a_batch_is_the_posterior_of_its_series_alone()
    {
        string[] model = ["--drw", "--draws", "1500", "--seed", "7"];
        string[] batch = ["batch", Survey, "--posterior", "--shard", "0/8", .. model, "-o"];
        Cli.Run([.. batch, _folder.PathOf("rows.jsonl"), "--threads", "2"]).Succeeded();
        Cli.Run([.. batch, _folder.PathOf("rows.csv"), "--threads", "1"]).Succeeded();
        JsonElement row = JsonElement.Parse(File.ReadLines(_folder.PathOf("rows.jsonl")).Last());
        JsonElement alone = Cli.Run(["posterior", Survey, "--where", $"id={row.At("id")}", "--json", .. model]).Json;
        string[] lines = File.ReadAllLines(_folder.PathOf("rows.csv"));

        Assert.All(
            ["parameters", "priors", "converged"], key => Assert.Equal(alone.At(key).GetRawText(), row.At(key).GetRawText()));
        lines[0].Has("timeScale.median,timeScale.lower", "mean.effectiveDraws,priors");
        lines[^1].Has(alone.At("parameters", "timeScale", "upper").GetRawText());
    }

    [Fact]
    public void A_far_forecast_is_wider_with_the_uncertainty_of_the_parameters()
    {
        double Variance(params string[] flags) =>
            Cli.Run(["predict", Quasar, "--drw", "--steps", "1", "--step", "1e5", "--json", .. flags]).Json.Numbers(
                "variance")[0];

        Assert.True(Variance("--posterior") > 1.2 * Variance());
    }

    [Fact]
    public void The_report_and_the_plot_have_a_panel_for_each_parameter_and_each_pair()
    {
        Cli.Run("report", Quasar, "--drw", "--posterior", "-o", _folder.PathOf("page.html")).Succeeded();
        Cli.Run("posterior", Quasar, "--drw", "-o", _folder.PathOf("corner.svg")).Succeeded();
        XElement svg = XElement.Load(_folder.PathOf("corner.svg"));

        File.ReadAllText(_folder.PathOf("page.html")).Has(
            "<h2>Posterior</h2>", "loguniform(", "of each pair", "carries the uncertainty");
        Assert.Equal(6, svg.Elements().Last().Elements().Count());
        Assert.Equal(3 + (3 * 2), svg.Descendants().Count(element => element.Name.LocalName == "polygon"));
    }

    [Fact]
    public void Intervals_cover_the_oscillators_of_a_sparse_survey_and_none_that_is_overdamped_passes_for_a_cycle()
    {
        string rows = _folder.PathOf("rows.jsonl");
        JsonElement truths = SharedData.Json("cases/coverage/truth.json");
        Cli.Run("batch", SharedData.Path("cases/coverage/dho.csv.gz"), "--dho", "--posterior", "--shard", "0/40", "-o",
            rows).Succeeded();
        var cases = File.ReadLines(rows).Select(line => JsonElement.Parse(line))
            .Select(row => (Found: row.At("parameters"), Truth: truths.At(row.At("id").GetString().Split('_')[0]))).ToList();

        Assert.Equal(30, cases.Count);
        Assert.All(["dampingRatio", "naturalFrequency"], name => Assert.True(
            cases.Count(one => one.Found.Number(name, "lower") <= one.Truth.Number(name)
                && one.Found.Number(name, "upper") >= one.Truth.Number(name)) >= 0.85 * cases.Count));
        Assert.DoesNotContain(
            cases, one => one.Truth.Number("dampingRatio") > 1 && one.Found.Number("dampingRatio", "upper") < 1);
    }

    [Theory]
    [InlineData("posterior --drw --prior tau=uniform(1,2)", "timeScale")]
    [InlineData("posterior --drw --fix sd=0.2 --fix timeScale=9 --fix mean=0", "no parameter to draw")]
    [InlineData("posterior --drw --draws 0", "--draws")]
    [InlineData("predict --drw --seed 1", "--seed needs --posterior")]
    [InlineData("predict --drw --posterior --components", "--components")]
    [InlineData("predict --model model.json --posterior", "--model")]
    public void What_cannot_be_drawn_is_refused(string call, string phrase) =>
        Cli.Run([.. call.Split(' '), Quasar]).Refused(phrase);
}
