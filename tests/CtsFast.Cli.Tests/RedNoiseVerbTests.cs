using System.Text.Json;
using CtsFast.Tests;
using static CtsFast.Cli.Tests.AnalysisFiles;

namespace CtsFast.Cli.Tests;

public sealed class RedNoiseVerbTests
{
    private const string Probability = "redNoiseFalseAlarmProbability";

    [Theory]
    [InlineData("--drw")]
    [InlineData("--criterion=bic")]
    public void A_quasar_has_no_cycle_and_an_added_one_is_found(string model)
    {
        JsonElement Top(string file) =>
            Cli.Run("periodogram", SharedData.Path($"cases/models/{file}"), "--red-noise", model, "--seed=1", "--json")
                .Json.At("peaks")[0];

        Assert.InRange(Top("red-noise.csv").Number(Probability), 0.02, 1);
        JsonElement cycle = Top("cycle-in-red-noise.csv");
        Assert.Equal(1, cycle.Number("frequency") / 0.04219409282700422, 0.01);
        Assert.InRange(cycle.Number(Probability), 0, 0.01);
    }

    [Fact]
    public void The_test_adds_to_the_plain_periodogram_and_a_seed_repeats_it()
    {
        string[] call = ["periodogram", Cycle, "--red-noise", "--draws", "99", "--seed", "3"];
        JsonElement test = Cli.Run([.. call, "--json"]).Json;
        Assert.Equal(Cli.Run("periodogram", Cycle, "--json").Json.Numbers("power"), test.Numbers("power"));
        Assert.Equal(test.Numbers("power").Length, test.Numbers("expectedPower").Length);
        Assert.Equal(test.GetRawText(), Cli.Run([.. call, "--json", "--threads", "1"]).Json.GetRawText());
        Cli.Run(call).Succeeded().Output.Has("times expected", "of 99 draws");
    }

    [Fact]
    public void A_model_that_holds_the_cycle_gets_a_warning() =>
        Cli.Run("periodogram", Cycle, "--red-noise", "--draws=19", "--model", CycleModel).Succeeded().Error
            .Has("a peak of its own", "--drw", "--seed");

    [Theory]
    [InlineData("--drw")]
    [InlineData("--seed=1")]
    public void Flags_of_the_test_need_it(string flag) => Cli.Run("periodogram", Cycle, flag).Refused("--red-noise");
}
