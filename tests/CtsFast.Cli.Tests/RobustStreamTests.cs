using System.Text.Json;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public sealed class RobustStreamTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string State => _folder.PathOf("state.json");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_spike_alarms_once_and_a_shift_is_named_with_its_size()
    {
        JsonElement[] answers = Stream(0..60, "--model", _folder.Walk(), "--robust");
        Assert.Equal(
            [(10, "outlier"), (30, "outlier"), (31, "outlier"), (32, "outlier"), (33, "shift")],
            answers.Select((answer, i) => (i, Alarm: answer.At("alarm").GetString())).Where(each => each.Alarm is not null));
        Assert.Equal(20, answers[33].Number("shift"), 1.0);
        Assert.False(Stream(0..1, "--model", _folder.Walk())[0].TryGetProperty("alarm", out _));
    }

    [Fact]
    public void A_robust_state_has_a_new_format_and_goes_on_as_it_was()
    {
        JsonElement[] whole = Stream(0..60, "--model", _folder.Walk(), "--robust", "--threshold=5");
        Stream(0..5, "--model", _folder.Walk(), "--state", State);
        Assert.Equal(1, JsonElement.Parse(File.ReadAllText(State)).Number("format"));
        Stream(5..32, "--state", State, "--robust", "--threshold=5");
        JsonElement stored = JsonElement.Parse(File.ReadAllText(State));
        Assert.Equal((2, 5), (stored.Number("format"), stored.Number("robust", "threshold")));
        foreach (var (i, answer) in Stream(32..60, "--state", State).Index())
        {
            Assert.Equal(whole[32 + i].At("alarm").GetString(), answer.At("alarm").GetString());
            Assert.Equal(whole[32 + i].Number("z"), answer.Number("z"), 1e-8);
        }

        File.WriteAllText(State, File.ReadAllText(State).Replace("\"threshold\":5", "\"threshold\":6", StringComparison.Ordinal));
        Cli.Pipe("99,0\n", "stream", "--state", State).Refused("checksum");
    }

    /// <summary>The sample was saved after line 35, when a shift had just been named. It must never be rewritten.</summary>
    [Fact]
    public void A_stored_state_of_format_2_still_opens()
    {
        File.Copy(Path.Combine(SharedData.RepositoryRoot, "tests", "stored", "state-2-robust.json"), State);
        double[] whole = [.. Stream(0..60, "--model", _folder.Walk(), "--robust").Select(answer => answer.Number("z"))];
        Assert.All(
            Stream(36..60, "--state", State).Index(), each => Assert.Equal(whole[36 + each.Index], each.Item.Number("z"), 1e-8));
    }

    [Fact]
    public void A_refitted_model_takes_over_without_losing_the_place()
    {
        string refitted = _folder.Write("new.json", """{"kind": "carma", "alpha": [1.5, 0.5], "beta": [0.7], "sigma2": 2}""");
        JsonElement[] always = Stream(0..25, "--model", refitted, "--robust");
        Stream(0..20, "--model", _folder.Walk(), "--robust", "--state", State);
        Cli.Pipe("", "stream", "--model", refitted, "--state", State).Refused("--swap");
        Assert.Equal(
            always[20].Number("z"), Stream(20..25, "--model", refitted, "--state", State, "--swap")[0].Number("z"), 1e-9);
        Assert.Equal(24, JsonElement.Parse(File.ReadAllText(State)).Number("count"));
    }

    [Theory]
    [InlineData("--robust", "--threshold=3")]
    [InlineData("2 or more", "--robust", "--threshold=1")]
    [InlineData("--state", "--swap")]
    public void A_flag_that_cannot_work_is_refused(string cause, params string[] flags) =>
        Cli.Pipe("0,1\n", ["stream", "--model", _folder.Walk(), .. flags]).Refused(cause);

    /// <summary>Some lines of a wave with a spike at 10, and a shift from 30 on.</summary>
    private static JsonElement[] Stream(Range lines, params string[] flags)
    {
        static string Line(int i) => FormattableString.Invariant($"{i},{Math.Sin(i) + (i is 10 or >= 30 ? 20 : 0)}\n");
        string[] all = [.. Enumerable.Range(0, 60).Select(Line)];
        string output = Cli.Pipe(string.Concat(all[lines]), ["stream", .. flags]).Succeeded().Output;
        return [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];
    }
}
