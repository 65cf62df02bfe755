using System.Text.Json;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public sealed class StreamVerbTests : IDisposable
{
    private const double FourPointsLikelihood = -3.5786092083;
    private const string ThreePoints = "0,0.5,0.1\n1,0.3,0.1\n3,-0.2,0.1\n";
    private const string LastPoint = "7,0.1,0.1\n";

    private readonly ScratchFolder _folder = new();

    private string State => _folder.PathOf("state.json");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Tables.FourPoints)]
    [InlineData("# a comment\n\n0 0.5 0.1\n1\t0.3\t0.1\n  3   -0.2   0.1\n7;0.1;0.1")]
    [InlineData("\uFEFF\"mag_err\",id,MJD,mag\r\n0.1,a,0,0.5\r\n0.1,a,1,0.3\r\n0.1,\"a,b\",3,-0.2\r\n0.1,a,7,0.1\r\n")]
    [InlineData("2024-03-01,0.5,0.1\n2024-03-02T00:00:00Z 0.3 0.1\n2024-03-04 00:00 -0.2 0.1\n2024-03-08T02:00+02:00,0.1,0.1\n")]
    [InlineData("{\"value\":0.5,\"time\":0,\"error\":0.1}\n[1,0.3,0.1]\n{\"t\":\"3\",\"y\":-0.2,\"err\":0.1}\n" + LastPoint)]
    [InlineData("0.1 0.5 10\n0.1 0.3 9\n0.1 -0.2 7\n0.1 0.1 3\n", "--ages", "--time=3", "--value=2", "--error=1")]
    [InlineData("Messwert;Fehler;Zeit\n0,5;0,1;0\n0,300;0,1;1\n−0,2;1D-1;3\n0,1;0,1;7\n")]
    [InlineData("temp\ttemp_sd\tobsTime\n0,5\t0,1\t0\n0,3\t0,1\t1\n-0,2\t0,1\t3\n0,1\t0,1\t7\n")]
    public void Every_form_of_line_gives_the_same_answers(string input, params string[] flags)
    {
        JsonElement[] answers = Answers(Stream(input, flags));
        Assert.Equal(4, answers.Length);
        Assert.Equal(0.5 / Math.Sqrt(1.01), answers[0].Number("z"), 1e-12);
        Assert.Equal(0.5 / 1.01 * Math.Exp(-0.5), answers[1].Number("predicted"), 1e-12);
        Assert.Equal(FourPointsLikelihood, answers[3].Number("logLikelihood"), 1e-9);
    }

    [Fact]
    public void Dates_are_counted_in_the_unit_asked_and_come_back()
    {
        JsonElement answer = Answers(Stream("1970-01-02T06:00,1\n", "--time-unit", "h"))[0];
        Assert.Equal(30, answer.Number("time"));
        Assert.Equal("1970-01-02T06:00:00", answer.At("date").GetString());
    }

    [Theory]
    [InlineData("2,0.5,0.1", "earlier")]
    [InlineData("4,NaN,0.1", "not a finite number")]
    [InlineData("4,inf,0.1", "not a finite number")]
    [InlineData("4,abc,0.1", "'abc' is not a number")]
    [InlineData("4,-999,0.1", "--missing")]
    [InlineData("4,0.5,-1", "negative")]
    [InlineData("4,0.5,", "error is missing")]
    [InlineData("4,1e300,0.1", "double precision")]
    [InlineData("4,5,0,1,7", "5 cells")]
    [InlineData("soon,0.5", "'soon' is not a time")]
    [InlineData("{\"time\":4,", "not valid JSON")]
    [InlineData("{\"time\":4,\"vlaue\":1}", "--value")]
    [InlineData("{}", "--time")]
    [InlineData("long", "64 KB")]
    public void A_refused_line_gets_a_message_and_the_stream_goes_on(string line, string cause)
    {
        Outcome outcome = Stream($"{ThreePoints}{(line == "long" ? new string('7', 200_000) : line)}\n{LastPoint}");
        JsonElement[] answers = Answers(outcome);
        outcome.Error.Has("line 4", cause);
        answers[3].At("refused").GetString().Has(cause);
        Assert.Equal(FourPointsLikelihood, answers[4].Number("logLikelihood"), 1e-9);
    }

    [Theory]
    [InlineData("5")]
    [InlineData("5,,")]
    [InlineData("5,NA")]
    [InlineData("5,-999.0,-999")]
    [InlineData("{\"time\":5,\"value\":null}")]
    public void A_line_without_a_value_gets_a_forecast(string line)
    {
        JsonElement[] answers = Answers(Stream($"3,2\n{line}\n4,0\n", "--missing=-999"));
        Assert.Equal(2 / Math.E, answers[1].Number("predicted"), 1e-12);
        Assert.Equal(JsonValueKind.Null, answers[1].At("z").ValueKind);
        Assert.Equal(2 * Math.Exp(-0.5), answers[2].Number("predicted"), 1e-12);
    }

    [Fact]
    public void Two_sensors_share_one_process()
    {
        const string Bands = ""","bands":[{"name":"a","mean":0,"amplitude":1},{"name":"b","mean":10,"amplitude":1}]}""";
        string model = _folder.Write("bands.json", Tables.UnitModel[..^1] + Bands);
        Outcome outcome = Cli.Pipe("0,0.5,0.1,a\n1,10.3,0.1,b\n2,b\n3,-0.2,0.1,a\n7,10.1,0.1,b\n", "stream", "--model", model);
        Assert.Equal(FourPointsLikelihood, Answers(outcome)[4].Number("logLikelihood"), 1e-9);
    }

    [Fact]
    public void A_saved_state_goes_on_without_the_model_file()
    {
        Stream(ThreePoints, "--state", State).Succeeded();
        JsonElement[] answers = Answers(Cli.Pipe("2,1,1\n" + LastPoint, "stream", "--state", State));
        Assert.Equal(FourPointsLikelihood, answers[1].Number("logLikelihood"), 1e-9);
    }

    [Theory]
    [InlineData("\"format\":1,\"kind\":\"online", "\"format\":3,\"kind\":\"online", "Update CtsFast")]
    [InlineData("\"lastTime\":3", "\"lastTime\":4", "checksum")]
    [InlineData("\"alpha\":[0.5]", "\"alpha\":[0.6]", "checksum")]
    [InlineData("\"mean\":[", "\"mean\":[0,", "size")]
    [InlineData("\"}", "", "not valid JSON")]
    [InlineData("online-state", "carma", "not the state")]
    public void An_unusable_state_is_refused_and_kept(string from, string to, string cause)
    {
        Stream(ThreePoints, "--state", State).Succeeded();
        string damaged = File.ReadAllText(State).Replace(from, to, StringComparison.Ordinal);
        File.WriteAllText(State, damaged);
        Stream(LastPoint, "--state", State).Refused("state.json", cause);
        Assert.Equal(damaged, File.ReadAllText(State));
    }

    [Fact]
    public void Wrong_calls_are_refused()
    {
        Stream(ThreePoints, "--state", State).Succeeded();
        string other = _folder.Write("other.json", Tables.UnitModel.Replace("0.5", "0.25", StringComparison.Ordinal));
        Cli.Run("stream", "--model", other, "--state", State).Refused("another model");
        Cli.Run("stream").Refused("--model");
        Cli.Run("stream", "--model", "-").Refused("stdin");
        Stream("", "--save-every", "5").Refused("--state");
        Stream("time,a,b\n1,2,3\n").Refused("header", "--value");
        Assert.Equal(2, Stream("nonsense\n").Code);
    }

    [Theory]
    [InlineData("TERM", "", 130)]
    [InlineData("INT", "", 130)]
    [InlineData("KILL", "--save-every 1", 137)]
    public async Task Each_line_is_answered_at_once_and_a_signal_keeps_the_state(string signal, string flags, int code)
    {
        using var shell = new Shell();
        shell.Folder.Write("model.json", Tables.UnitModel);

        // The last line only asks for a forecast: its answer shows that the one before has been saved.
        Outcome outcome = await shell.Run($$"""
            mkfifo in out
            set -m
            env --default-signal=INT build/run stream --model model.json --state state.json {{flags}} < in > out &
            exec 3> in 4< out
            for line in 0,0.5,0.1 1,0.3,0.1 3,-0.2,0.1 4; do echo $line >&3; read -r answer <&4; done
            kill -{{signal}} $!
            wait $!
            echo "exit $?" >&2
            echo 7,0.1,0.1 | build/run stream --state state.json
            """);
        outcome.Error.Has($"exit {code}");
        Assert.Equal(FourPointsLikelihood, outcome.Json.Number("logLikelihood"), 1e-9);
    }

    [Fact]
    public async Task A_closed_pipe_ends_an_endless_stream()
    {
        using var shell = new Shell();
        shell.Folder.Write("model.json", Tables.UnitModel);
        Outcome outcome = await shell.Run("build/run stream --model model.json < <(yes 1,0.5,0.1 2>&-) | head -n 1");
        Assert.Equal(0, outcome.Json.Number("predicted"));
        Assert.Empty(outcome.Error);
    }

    private static JsonElement[] Answers(Outcome outcome) =>
        [.. outcome.Succeeded().Output.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line))];

    private Outcome Stream(string input, params string[] flags) =>
        Cli.Pipe(input, ["stream", "--model", _folder.Write("model.json", Tables.UnitModel), .. flags]);
}
