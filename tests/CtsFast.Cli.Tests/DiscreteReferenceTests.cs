using System.Globalization;
using System.Text.Json;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>The discrete verbs against results of R and TSSS.</summary>
public class DiscreteReferenceTests
{
    [Theory]
    [InlineData("lh-ar3", 0)]
    [InlineData("nile-level", 0)]
    [InlineData("presidents-missing", 0)]
    [InlineData("usaccdeaths-airline", 0)]
    [InlineData("ukgas-structural", 5)]
    public void Kalman_gives_what_R_does(string name, int stepsWhereRLosesVariances)
    {
        var (path, expected, series) = Load($"run-{name}");
        string[] flags = [$"--nit={expected.At("nit")}", "--steps", "12", "--covariances", "--json"];

        JsonElement actual = Cli.Pipe(series, ["kalman", "-", "--model", path, .. flags]).Json;

        foreach (string key in (string[])["lik", "s2", "residuals", "states", "smooth"])
            Close(expected.At(key), actual.At(key), 1e-6);
        Close(expected.At("forecast", "mean"), actual.At("forecast", "mean"), 1e-6);
        Close(expected.At("forecast", "unscaledVariance"), actual.At("forecast", "unscaledVariance"), 1e-6);
        Close(expected.At("smoothCovarianceAt10"), actual.At("smoothCovariance")[9], 1e-6);
        for (int t = stepsWhereRLosesVariances; t < expected.At("value").GetArrayLength(); t++)
            Close(expected.At("smoothVarianceDiagonal")[t], actual.At("smoothVarianceDiagonal")[t], 1e-6);
    }

    [Theory]
    [InlineData("lh-ar3")]
    [InlineData("presidents-missing")]
    [InlineData("usaccdeaths-airline")]
    public void Make_arima_gives_the_matrices_of_R(string name)
    {
        JsonElement expected = Load($"run-{name}").Expected;
        string[] flags =
            [.. ((string[])["phi", "theta", "delta"]).Select(key => $"--{key}={List(expected.At("makeArima", key))}")];

        JsonElement actual = Cli.Run(["make-arima", .. flags]).Json;

        foreach (string key in (string[])["T", "Z", "h", "V", "a", "P", "Pn"])
            Close(expected.At("model", key), actual.At(key), 1e-12);
    }

    [Theory]
    [InlineData("nile")]
    [InlineData("presidents")]
    [InlineData("usaccdeaths", -425.441102439)]
    public void Arima_reaches_the_optimum_of_R(string name, double? ofDifferences = null)
    {
        var (_, expected, series) = Load($"arima-{name}");
        string[] flags = [.. ((string[])["order", "seasonal", "period"]).Select(key => $"--{key}={List(expected.At(key))}")];

        JsonElement actual = Cli.Pipe(series, ["arima", "-", .. flags, "--json"]).Json;

        // Far from 0, R's prior moves its likelihood. Its own fit of the differenced series has none.
        double prior = expected.Number("logLikelihood") - ofDifferences ?? 0;
        Assert.Equal(expected.Number("logLikelihood") - prior, actual.Number("logLikelihood"), 1e-4);
        Assert.Equal(expected.Number("aic") + (2 * prior), actual.Number("aic"), 2e-4);
        foreach (JsonProperty error in expected.At("standardErrors").EnumerateObject())
        {
            Assert.Equal(
                expected.Number("coefficients", error.Name),
                actual.Number("coefficients", error.Name),
                0.02 * error.Value.GetDouble());
            Close(error.Value, actual.At("standardErrors", error.Name), 0.005, scale: 0);
        }

        Close(expected.At("sigma2"), actual.At("sigma2"), 1e-4);
        Close(expected.At("forecast", "mean"), actual.At("forecast", "mean"), 0.005);
        Close(expected.At("forecast", "se"), actual.At("forecast", "se"), 0.005);
    }

    [Theory]
    [InlineData("interpolate", "--missed=41:30,101:20")]
    [InlineData("minmax", "--minmax=-150,150")]
    [InlineData("predict", "--filter-end=120 --predict-end=156")]
    public void Ar_and_tsmooth_give_what_TSSS_does(string name, string flags)
    {
        using var folder = new ScratchFolder();
        var (_, expected, series) = Load($"tsmooth-{name}");

        JsonElement fit = Cli.Pipe(series, "ar", "-", "--save", folder.PathOf("ar.json"), "--json").Json;
        JsonElement smoothed =
            Cli.Pipe(series, ["tsmooth", "-", "--model", folder.PathOf("ar.json"), .. flags.Split(' '), "--json"]).Json;

        foreach (JsonProperty result in expected.At("arfit").EnumerateObject())
            Close(result.Value, fit.At(result.Name), 1e-9);
        foreach (string key in (string[])["dataMean", "mean", "variance", "logLikelihood", "aic"])
            Close(expected.At(key), smoothed.At(key), 1e-8);
    }

    private static (string Path, JsonElement Expected, string Series) Load(string name)
    {
        string path = SharedData.Path($"reference/kalman/{name}.json");
        var expected = JsonElement.Parse(File.ReadAllText(path));
        return (path, expected, "value\n" + string.Concat(Flatten(expected.At("value")).Select(y => $"{Text(y)}\n")));
    }

    private static string Text(double value) => double.IsNaN(value) ? "NA" : value.ToString(CultureInfo.InvariantCulture);

    private static string List(JsonElement numbers) => string.Join(',', Flatten(numbers).Select(Text));

    private static IEnumerable<double> Flatten(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Array => json.EnumerateArray().SelectMany(Flatten),
        JsonValueKind.Null => [double.NaN],
        _ => [json.GetDouble()],
    };

    private static void Close(JsonElement expected, JsonElement actual, double tolerance, double scale = 1)
    {
        Assert.Equal(Flatten(expected).Count(), Flatten(actual).Count());
        foreach (var (theirs, ours) in Flatten(expected).Zip(Flatten(actual)))
            Assert.True(
                theirs.Equals(ours) || Math.Abs(theirs - ours) <= tolerance * Math.Max(scale, Math.Abs(theirs)),
                $"{ours} is not {theirs}.");
    }
}
