using System.Globalization;
using System.Text.Json;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public sealed class FitVerbTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_ocean_core_gives_the_published_model()
    {
        string[] call = ["fit", SharedData.Path("data/v22174.csv"), "--order", "7", "--scale", "0.2"];
        JsonElement cts = SharedData.Json("reference/cts/v22174-order-7.json");
        JsonElement fit = Cli.Run([.. call, "--json"]).Json;
        Assert.Equal(cts.Numbers("phi"), fit.Numbers("model", "phi"), (a, b) => Math.Abs(a - b) < 0.005);
        Assert.Equal(cts.Numbers("phiSe"), fit.Numbers("standardErrors", "phi"), (a, b) => Math.Abs((b / a) - 1) < 0.02);
        foreach (string key in new[] { "logLikelihood", "sumOfSquares", "ctsAic", "ctsBic" })
            Assert.Equal(cts.Number(key), fit.Number(key), 1e-3);

        Cli.Run(call).Output.Has("CAR(7)", "164 points", "-0.501", "0.173", "e-09", "Order table", "period", "107.5", "7.672");
    }

    [Fact]
    public void What_is_fixed_is_shown_so_in_place_of_an_error_or_an_interval()
    {
        string text = Fit("--drw", "--fix", "mean=1", "--fix", "timeScale=3").Output;
        Assert.Matches(@"\n  mean +1\.0+ +fixed", text);
        Assert.Matches(@"\n  time scale .* 3\.000 +fixed", text);
    }

    [Fact]
    public void The_json_has_every_documented_key()
    {
        JsonElement fit = Fit("--order", "2", "--json").Json;
        string[] keys =
        [
            "model", "n", "converged", "stopReason", "iterations", "logLikelihood", "aic", "aicc", "bic", "sumOfSquares",
            "ctsAic", "ctsBic", "standardErrors", "tStatistics", "roots", "frequencies", "suspects", "warnings", "covariance",
        ];
        Assert.Equal(keys, fit.EnumerateObject().Select(property => property.Name));
        Assert.Equal((150, 2, 2), (fit.Number("n"), fit.At("roots").GetArrayLength(), fit.At("roots")[0].GetArrayLength()));
        Assert.Equal(JsonValueKind.Null, fit.At("standardErrors", "noiseVariance").ValueKind);
        Assert.Equal(fit.Numbers("standardErrors", "phi")[0], Math.Sqrt(fit.At("covariance", "matrix")[0].Numbers()[0]), 1e-12);
    }

    [Fact]
    public void An_automatic_order_shows_the_choice()
    {
        Fit().Output.Has("CAR(1) model of value in stdin", "Order choice", "best");
        Assert.DoesNotContain("Order choice", Fit("--order", "1").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_saved_model_is_the_one_printed_and_starts_a_fit()
    {
        string path = _folder.PathOf("model.json");
        JsonElement first = Fit("--order", "3", "--json", "--save", path).Json;
        Assert.Equal(first.At("model").GetRawText() + "\n", File.ReadAllText(path));
        JsonElement second = Fit("--start", path, "--save", path, "--json").Json;
        Assert.Equal(3, second.Numbers("model", "phi").Length);
        Assert.Equal(first.Number("logLikelihood"), second.Number("logLikelihood"), 1e-5);
    }

    [Fact]
    public void Flags_may_come_before_the_file() => Assert.Equal(
        Fit("--order", "2", "--json").Succeeded().Output,
        Cli.Pipe(Tables.Walk(), "fit", "--json", "--order=2", "--missing", "-1", "--missing", "-2", "-").Output);

    [Fact]
    public void The_mean_can_be_fixed()
    {
        string[] rows = Tables.Walk().Split('\n')[1..^1];
        double average = rows.Average(row => double.Parse(row.Split(',')[1], CultureInfo.InvariantCulture));
        Assert.Equal(average, Fit("--order", "1", "--mean", "subtract", "--json").Json.Number("model", "mean"), 1e-10);
        Assert.Equal(0, Fit("--order", "1", "--mean", "none", "--json").Json.Number("model", "mean"));
    }

    [Fact]
    public void The_search_can_be_traced_and_cut_short()
    {
        Outcome outcome = Fit("--order", "5", "--max-iterations", "1", "--tolerance", "1e-12", "--trace", "--json");
        Assert.Equal("iterationLimit", outcome.Json.At("stopReason").GetString());
        outcome.Error.Has("trace: CAR(5) start 0 iteration 1", "warning:", "--max-iterations");
    }

    [Fact]
    public void White_noise_draws_a_warning_that_offers_the_flag()
    {
        string table = Tables.Walk(count: 1000, timeScale: 20, noiseSd: 0.5);
        Cli.Pipe(table, "fit", "-", "--order", "1").Succeeded().Error.Has("warning:", "--noise");
        JsonElement fit = Cli.Pipe(table, "fit", "-", "--order", "1", "--noise", "--json").Json;
        Assert.Equal(0.5, Math.Sqrt(fit.Number("model", "noiseVariance")), 0.05);
    }

    [Fact]
    public void A_scale_far_from_the_sampling_draws_a_warning() =>
        Fit("--order", "2", "--scale", "1000").Succeeded().Error.Has("warning:", "--scale");

    [Fact]
    public void Descending_rows_give_the_same_fit_and_a_note()
    {
        Outcome descending = Cli.Pipe(string.Join('\n', Tables.Walk().Split('\n').Skip(1).Reverse()), "fit", "-", "--json");
        Assert.Equal(Fit("--json").Output, descending.Succeeded().Output);
        descending.Error.Has("sorted");
    }

    // The cultures are built by hand, as a machine may have no locale data.
    [Theory]
    [InlineData(".", "-")] // de-DE
    [InlineData("\u00A0", "\u2212")] // sv-SE
    public void The_culture_changes_no_byte(string groupSeparator, string minus)
    {
        string model = _folder.PathOf("model.json");
        string table = _folder.PathOf("table.csv");
        string Session(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            Outcome fit = Fit("--order", "3", "--scale", "0.8", "--save", model, "--trace", "--threads", "1").Succeeded();
            Outcome loglik = Cli.Pipe(Tables.Walk(), "loglik", "-", "--model", model, "--json", "-o", table).Succeeded();
            return $"{fit}{loglik}{File.ReadAllText(model)}{File.ReadAllText(table)}";
        }

        var local = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        local.NumberFormat.NumberDecimalSeparator = ",";
        local.NumberFormat.NumberGroupSeparator = groupSeparator;
        local.NumberFormat.NegativeSign = minus;
        Assert.Equal(Session(CultureInfo.InvariantCulture), Session(local));
    }

    private static Outcome Fit(params string[] flags) => Cli.Pipe(Tables.Walk(), ["fit", "-", .. flags]);
}
