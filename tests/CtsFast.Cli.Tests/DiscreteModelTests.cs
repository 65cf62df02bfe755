using System.Globalization;
using System.Text.Json;
using CtsFast.IO;
using CtsFast.StateSpace;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>Regressors, saved models, forecast dates, batches and size limits of the discrete verbs.</summary>
public sealed class DiscreteModelTests : IDisposable
{
    private static readonly string Monthly = Path.Combine(SharedData.RepositoryRoot, "samples", "monthly.csv");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("arima --order 2,0,1", 1)]
    [InlineData("arima --order 1,0,0 --drift", 1)]
    [InlineData("arima --order 1,1,1 --drift", 2)]
    [InlineData("structural --type bsm", 2)]
    public void A_saved_model_gives_kalman_the_same_likelihood_and_forecast(string call, int format)
    {
        string model = _folder.PathOf("model.json");
        JsonElement fit = Cli.Run([.. call.Split(' '), Monthly, "--save", model, "--json"]).Json;

        JsonElement again = Cli.Run("kalman", Monthly, "--model", model, "--steps", "12", "--json").Json;

        Assert.Equal(format, JsonElement.Parse(File.ReadAllText(model)).Number("format"));
        Assert.Equal(fit.Number("logLikelihood"), again.Number("logLikelihood"), 1e-6);
        Assert.Equal(fit.Numbers("forecast", "mean"), again.Numbers("forecast", "mean"), (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Theory]
    [InlineData("2023-01-01 2023-02-01 2023-04-01 2023-05-01 2023-06-01", "2023-07-01T00:00:00 2023-08-01T00:00:00", true)]
    [InlineData("2022-09-30 2022-10-31 2022-12-31 2023-01-31 2023-02-28", "2023-03-31T00:00:00 2023-04-30T00:00:00", true)]
    [InlineData("2022-11-28 2022-12-28 2023-01-28 2023-02-28", "2023-03-28T00:00:00 2023-04-28T00:00:00", false)]
    [InlineData("2022-11-30 2022-12-30 2023-01-30 2023-02-28", "2023-03-30T00:00:00 2023-04-30T00:00:00", false)]
    [InlineData("2023-04-28 2023-05-31 2023-06-30 2023-07-31 2023-08-31", "2023-09-29T00:00:00 2023-10-31T00:00:00", false)]
    [InlineData("2023-01-02 2023-01-30 2023-02-27 2023-03-27 2023-04-24", "2023-05-22T00:00:00 2023-06-19T00:00:00", false)]
    [InlineData("2019-01-01 2021-01-01 2022-01-01 2023-01-01 2024-01-01", "2025-01-01T00:00:00 2026-01-01T00:00:00", true)]
    [InlineData(
        "2024-03-04 2024-03-05 2024-03-06 2024-03-07 2024-03-08 2024-03-11 2024-03-12 2024-03-13 2024-03-14",
        "2024-03-15T00:00:00 2024-03-18T00:00:00",
        false)]
    [InlineData(
        "2024-03-04 2024-03-05 2024-03-07 2024-03-08 2024-03-11 2024-03-12 2024-03-13 2024-03-14 2024-03-15",
        "2024-03-18T00:00:00 2024-03-19T00:00:00",
        true)]
    [InlineData(
        "2023-03-24T00:00+01:00 2023-03-25T00:00+01:00 2023-03-26T00:00+01:00 2023-03-27T00:00+02:00 2023-03-28T00:00+02:00",
        "2023-03-28T22:00:00 2023-03-29T22:00:00",
        false)]
    [InlineData(
        "2023-02-01T00:00Z 2023-03-01T00:00Z 2023-04-01T00:00+01:00 2023-05-01T00:00+01:00",
        "2023-05-31T23:00:00 2023-06-30T23:00:00",
        false)]
    public void Forecast_dates_follow_the_calendar_of_the_data(string dates, string expected, bool isUneven)
    {
        string table = "date,value\n" + string.Concat(dates.Split(' ').Select((date, i) => $"{date},{i * i % 7}\n"));

        Outcome outcome = Cli.Pipe(table, "arima", "-", "--order", "0,0,0", "--steps", "2", "--json");

        Assert.Equal(expected, string.Join(' ', outcome.Json.At("forecast", "date").EnumerateArray()));
        Assert.Equal(isUneven, outcome.Error.Contains("not evenly spaced", StringComparison.Ordinal));
    }

    [Fact]
    public void Rows_without_a_value_carry_the_regressors_of_the_forecast()
    {
        const string Table = "t,y,x\n1,1,0\n2,2,1\n3,4,2\n4,4,3\n5,7,NA\n6,9,4\n7,,10\n";
        string[] call = ["arima", "-", "--order", "0,0,0", "--regressors", "x"];

        Outcome outcome = Cli.Pipe(Table, [.. call, "--json"]);

        outcome.Error.Has("A regressor is empty in 1 row");
        Assert.Equal([7.0], outcome.Json.Numbers("forecast", "time"));
        Assert.Equal(18.4, outcome.Json.Numbers("forecast", "mean")[0], 1e-9);
        Assert.Equal(-0.224, outcome.Json.At("covariance", "matrix")[0][1].GetDouble(), 1e-9);
        Cli.Pipe(Table, [.. call, "--steps", "2"]).Refused("'x' is known for 1 step");
        Cli.Pipe(Table, "arima", "-").Refused("--order", "--auto");
    }

    [Theory]
    [InlineData("--arima 1,0,1 --seasonal 0,1,0 --period 12", "--order 1,0,1 --seasonal 0,1,0 --period 12")]
    [InlineData("--arima 1,0,0 --regressors x --fix ar1=0.5", "--order 1,0,0 --regressors x --fix ar1=0.5")]
    [InlineData("--arima 1,0,0 --seasonal 0,1,1", "--order 1,0,0 --seasonal 0,1,1")]
    [InlineData("--arima auto", "--auto")]
    [InlineData("--arima auto --criterion bic", "--auto --criterion bic")]
    public void A_batch_row_is_the_single_fit_and_a_bad_series_costs_only_its_own(string batch, string lone)
    {
        string[] rows = [.. File.ReadLines(Monthly).Skip(1).Select((row, t) => $"{row},{t * t % 5}")];
        rows = [.. rows[..^2], .. rows[^2..].Select(row => $"{row.Split(',')[0]},,1")];
        string[] lines =
            ["id,month,value,x", .. rows.Select(row => $"a,{row}"), "b,2010-01-01,1,1", .. rows[30..].Select(row => $"c,{row}")];
        string table = _folder.Write("long.csv", string.Join('\n', lines));

        foreach (string output in (string[])["rows.jsonl", "rows.csv"])
            Cli.Run(["batch", table, .. batch.Split(' '), "--steps", "2", "-o", _folder.PathOf(output)]).Succeeded();
        JsonElement alone = Cli.Run(["arima", table, "--where", "id=c", .. lone.Split(' '), "--steps", "2", "--json"]).Json;

        JsonElement[] found = [.. File.ReadLines(_folder.PathOf("rows.jsonl")).Select(line => JsonElement.Parse(line))];
        Assert.Equal(["ok", "failed", "ok"], found.Select(row => row.At("status").GetString()));
        Assert.Equal(alone.At("coefficients").GetRawText(), found[2].At("coefficients").GetRawText());
        string[][] cells = [.. File.ReadLines(_folder.PathOf("rows.csv")).Select(line => line.Split(','))];
        double forecast = double.Parse(cells[3][Array.IndexOf(cells[0], "forecast2")], CultureInfo.InvariantCulture);
        Assert.Equal(alone.Numbers("forecast", "mean")[1], forecast, 1e-6);
    }

    [Fact]
    public void An_explosive_fixed_model_and_a_straight_line_are_refused_by_their_cause()
    {
        Cli.Run("arima", Monthly, "--order", "1,0,0", "--fix", "ar1=1.2").Refused("No stationary model");
        Cli.Pipe("y\n" + string.Join('\n', Enumerable.Range(0, 40)), "arima", "-", "--auto").Refused("no variation");
    }

    [Theory]
    [InlineData(2)]
    [InlineData(37)]
    [InlineData(59)]
    public void The_automatic_choice_passes_over_a_model_that_ends_on_the_unit_circle(int k)
    {
        double[] values = [.. Enumerable.Range(0, 96).Select(
            t => (100 + (2 * t)) * (1 + (0.2 * Math.Sin(t * Math.PI / 6)) + (0.03 * Math.Sin(k * t * t))))];

        var search = AutoArima.Fit(values, new AutoArimaOptions { Period = 12 }, TestContext.Current.CancellationToken);

        Assert.DoesNotContain(search.Best.Warnings, warning => warning.Kind == FitWarningKind.Boundary);
        Assert.Equal(search.Best.Aicc, search.Tried[0].Score);
    }

    [Fact]
    public void A_batch_refuses_options_of_the_other_family()
    {
        string[] call = ["batch", Monthly, "-o", _folder.PathOf("rows.csv")];

        Cli.Run([.. call, "--arima", "1,0,0", "--noise"]).Refused("--arima and --noise");
        Cli.Run([.. call, "--drift"]).Refused("--drift needs --arima");
        Cli.Run([.. call, "--arima", "auto", "--trend", "1"]).Refused("--arima and --trend");
        Cli.Run([.. call, "--arima", "1,0,0", "--fix", "ma1=0"]).Refused("ar1, intercept");
    }

    [Fact]
    public void Tsmooth_gives_the_whole_state_and_plots_the_error()
    {
        string model = _folder.PathOf("ar.json"), plot = _folder.PathOf("plot.svg");
        Cli.Run("ar", Monthly, "--max-order", "3", "--save", model).Succeeded();

        JsonElement json =
            Cli.Run("tsmooth", Monthly, "--model", model, "--missed", "41:10", "--covariances", "--json", "-o", plot).Json;

        // The second state of an autoregression is the value before.
        Assert.Equal(json.Numbers("mean")[44] - json.Number("dataMean"), json.At("smooth")[45][1].GetDouble(), 1e-9);
        Assert.Equal(json.Numbers("variance")[44], json.At("smoothCovariance")[45][1][1].GetDouble(), 1e-9);
        File.ReadAllText(plot).Has("Estimation error");
    }

    [Fact]
    public void A_model_past_the_limit_is_refused_by_its_first_row()
    {
        string model =
            _folder.Write("large.json", $"{{\"kind\":\"statespace\",\"T\":[[{string.Join(',', new int[2049])}], the rest");

        Cli.Run("kalman", Monthly, "--model", model).Refused("2049 states", "at most 2048");
    }

    [Fact]
    public void A_table_too_long_for_its_states_is_refused_with_advice_on_the_steps()
    {
        string model = _folder.PathOf("wide.json");
        StateSpaceFile.Save(StateSpaceModel.FromArima([.. new double[49], 0.5], []), model);

        Cli.Run("kalman", Monthly, "--model", model, "--steps", "1000000", "-o", _folder.PathOf("states.csv")).Refused("--steps");
    }

    [Fact]
    public void A_stored_filter_goes_on_as_it_would_have()
    {
        string stored = Path.Combine(SharedData.RepositoryRoot, "tests", "stored"), copy = _folder.PathOf("state.json");
        var fresh = new DiscreteFilter(StateSpaceFile.Load(Path.Combine(stored, "statespace-2-diffuse.json")));
        var restored = new DiscreteFilter(DiscreteStateFile.Load(Path.Combine(stored, "statespace-state-1.json")));
        fresh.Add(3);

        foreach (double value in (double[])[5, double.NaN, 10])
        {
            DiscreteStateFile.Save(restored.GetState(), copy);
            restored = new DiscreteFilter(DiscreteStateFile.Load(copy));
            Assert.Equal(fresh.Add(value).Mean, restored.Add(value).Mean, 1e-12);
        }

        // The line through 3 and 5 predicts 9, with the variance 14h + 6·level + 5·slope.
        Assert.Equal(-0.5 * (Math.Log(Math.Tau * 62.5) + (1 / 62.5)), restored.LogLikelihood, 1e-12);
        _folder.Write("state.json", File.ReadAllText(copy).Replace("\"count\":3", "\"count\":4", StringComparison.Ordinal));
        Assert.Contains("checksum", Assert.Throws<InvalidFileException>(() => DiscreteStateFile.Load(copy)).Message);
    }
}
