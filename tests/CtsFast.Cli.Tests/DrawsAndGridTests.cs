using System.Text.Json;
using CtsFast.Tests;
using static CtsFast.Cli.Tests.AnalysisFiles;

namespace CtsFast.Cli.Tests;

public sealed class DrawsAndGridTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_first_of_several_draws_is_the_single_one_and_the_rest_differ_even_across_seeds()
    {
        JsonElement Draw(params string[] more) =>
            Cli.Run(["simulate", "--model", _folder.Walk(), "--count=5", "--json", .. more]).Json;
        JsonElement three = Draw("--seed=1", "--draws=3");
        Assert.Equal(Draw("--seed=1").Numbers("value"), three.Numbers("value")[..5]);
        Assert.Equal([1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3], three.Numbers("draw"));
        Assert.Equal(30, three.Numbers("value").Union(Draw("--seed=2", "--draws=3").Numbers("value")).Count());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Draws_have_the_moments_of_the_prediction_unless_they_are_unconditional(bool isGiven)
    {
        string times = _folder.Write("at.txt", "0.4\n");
        string[] common = [_folder.Write("four.csv", FourPoints), "--model", _folder.Walk(), "--times", times, "--json"];
        JsonElement prediction = Cli.Run(["predict", .. common]).Json;
        (double mean, double variance) = isGiven ? (prediction.Numbers("mean")[0], prediction.Numbers("variance")[0]) : (0, 1);
        string[] kind = isGiven ? [] : ["--unconditional"];
        double[] draws = Cli.Run(["simulate", .. common, "--draws=4000", "--seed=1", .. kind]).Json.Numbers("value");
        Assert.Equal(mean, draws.Average(), 4 * Math.Sqrt(variance / 4000));
        Assert.Equal(1, draws.Average(draw => (draw - mean) * (draw - mean)) / variance, 0.09);
    }

    [Fact]
    public void Too_many_rows_are_refused() =>
        Cli.Run("simulate", "--model", _folder.Walk(), "--count=1000000", "--draws=1000000", "--seed=1").Refused("--draws");

    [Fact]
    public void Frequencies_may_be_evenly_spaced_in_their_logarithm()
    {
        string[] call = ["spectrum", "--model", _folder.Walk(), "--log", "--json"];
        JsonElement decades = Cli.Run([.. call, "--min-frequency=0.01", "--max-frequency=10", "--count=4"]).Json;
        foreach (var (i, frequency) in ((double[])[0.01, 0.1, 1, 10]).Index())
        {
            Assert.Equal(frequency, decades.Numbers("frequency")[i], 1e-12);
            Assert.Equal(1 / (0.25 + Math.Pow(Math.Tau * frequency, 2)), decades.Numbers("density")[i], 1e-12);
        }

        double[] usual = Cli.Run(call).Json.Numbers("density");
        Assert.Equal(4, usual[0], 0.01);
        Assert.InRange(usual[^1], 0, 0.01);
        Cli.Run([.. call, "--min-frequency=100"]).Refused("--min-frequency", "--max-frequency");
    }
}
