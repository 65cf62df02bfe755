using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CtsFast.Operations;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>A request in JSON, with the flags' names as its keys, gives what the command line gives.</summary>
public sealed partial class LibraryParityTests : IDisposable
{
    private static readonly Dictionary<string, string> Calls = new()
    {
        ["fit"] = "quasar.csv --dho --criterion aic --missing -1 --missing -2",
        ["scan"] = "cycle.csv --max-order 3",
        ["posterior"] = "quasar.csv --drw --prior sd=lognormal(-2,1) --draws 2000 --seed 3",
        ["loglik"] = "cycle.csv --model cycle-model.json",
        ["read"] = "survey.csv --where id=q01",
        ["predict"] = "cycle.csv --model cycle-model.json --at 3,400 --components",
        ["backtest"] = "cycle.csv --order 2 --last 5 --holdout",
        ["spectrum"] = "--model cycle-model.json --count 20",
        ["periodogram"] = "cycle.csv --spans 3,5",
        ["diagnose"] = "cycle.csv --model cycle-model.json --lags 5",
        ["simulate"] = "--model cycle-model.json --count 5 --seed 3",
        ["report"] = "quasar.csv --drw --title Quasar",
        ["describe"] = "--term 0.04,0.005 --term 0.01,0.001,0.02,0.3",
        ["batch"] = "survey.csv --drw --shard 1/4 --output rows.csv",
        ["merge"] = "whole.csv --output rows.csv",
        ["stream"] = "--model cycle-model.json",
        ["kalman"] = "monthly.csv --model ar.json --steps 2",
        ["make-arima"] = "--phi 0.6,0.2 --delta 1",
        ["arima"] = "monthly.csv --order 1,0,0 --seasonal 0,1,0 --period 12",
        ["structural"] = "monthly.csv --type bsm --period 12 --fix slope=0",
        ["ar"] = "monthly.csv --max-order 4",
        ["tsmooth"] = "monthly.csv --model ar.json --missed 5:3",
        ["sde check"] = "house.sde --set Ci=2",
        ["sde fit"] = "house-simple.sde house.csv",
        ["sde predict"] = "drug.sde drug.csv --id patient --smoothed",
        ["sde loglik"] = "house.sde house.csv --ctsmr",
        ["sde simulate"] = "drug.sde drug.csv --id patient --seed 1",
        ["sde profile"] = "house-simple.sde house.csv --parameter Ci",
        ["sde compare"] = "small.json large.json",
        ["sde report"] = "house-simple.sde house.csv --no-fit",
        ["sde batch"] = "house-simple.sde house.csv --output rows.csv",
    };

    private static readonly Dictionary<string, string> Makers = new()
    {
        ["whole.csv"] = "batch survey.csv --drw -o",
        ["ar.json"] = "ar monthly.csv --save",
        ["small.json"] = "sde fit house-simple.sde house.csv --save",
        ["large.json"] = "sde fit house.sde house.csv --save",
    };

    private readonly ScratchFolder _folder = new();

    /// <summary>All but bench, whose figures differ from run to run.</summary>
    public static TheoryData<string> Verbs => [.. Verb.All.Select(verb => verb.Name).Except(["bench"])];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Verbs))]
    public void Every_verb_answers_alike_and_has_all_its_forms(string name)
    {
        _folder.Copy(Path.Combine(SharedData.RepositoryRoot, "samples"), ".");
        foreach (string file in Makers.Keys.Intersect(Calls[name].Split(' ')))
            Cli.Run(Words($"{Makers[file]} {file}")).Succeeded();

        Verb verb = Verb.Of(name);
        const string Points = "0,19.5\n1.5,20\n";
        string[] shown = verb.Product == VerbProduct.Page ? ["-o", "-"] : ["--json"];
        string expected = Cli.Pipe(Points, [.. Words($"{name} {Calls[name]}"), .. shown]).Succeeded().Output + TakeRows();

        RequestBuilder request = new RequestBuilder(verb, FlagSpelling.Spell).AddJson(ToJson(verb, Words(Calls[name])), true);
        if (verb.Product == VerbProduct.Lines)
            request.Add("data", Input.FromText(Points));
        using var written = new MemoryStream();
        Response response = request.Build().Run(new() { Answers = written }, Halt);
        if (verb.Product != VerbProduct.Lines)
            response.Write(written, verb.Product == VerbProduct.Page ? ResponseFormat.Html : ResponseFormat.Json);

        Assert.NotEmpty(response.GetTable());
        Assert.Equal(verb.HasCharts, !response.GetCharts().IsEmpty);
        Assert.True(verb.SaveHelp is null || response.Formats.Contains(ResponseFormat.Model));
        Assert.True(!verb.HasReport || response.Formats.Contains(ResponseFormat.Html));
        foreach (ResponseFormat format in response.Formats)
            response.Write(Stream.Null, format);

        string actual = System.Text.Encoding.UTF8.GetString(written.ToArray()) + TakeRows();
        Assert.Equal(Seconds().Replace(expected, ""), Seconds().Replace(actual, ""));
    }

    private static string ToJson(Verb verb, string[] words)
    {
        var json = new JsonObject();
        var operands = new Queue<VerbOption>(verb.Options.Where(option => option.IsOperand));
        for (int i = 0; i < words.Length; i++)
        {
            VerbOption option = verb.Options.FirstOrDefault(each => $"--{each.Name}" == words[i]) ?? operands.Dequeue();
            JsonNode value = option.Type == OptionType.Switch ? true : words[option.IsOperand ? i : ++i];
            if (option.IsRepeatable)
                (json[option.Name] ??= new JsonArray()).AsArray().Add(value);
            else
                json[option.Name] = value;
        }

        return json.ToJsonString();
    }

    private string[] Words(string call) =>
        [.. call.Split(' ').Select(word => FileName().IsMatch(word) ? _folder.PathOf(word) : word)];

    private string TakeRows()
    {
        string path = _folder.PathOf("rows.csv");
        string rows = File.Exists(path) ? File.ReadAllText(path) : "";
        File.Delete(path);
        return rows;
    }

    [GeneratedRegex(@"\.(csv|json|sde)$")]
    private static partial Regex FileName();

    [GeneratedRegex("\"seconds\":[^,}]+")]
    private static partial Regex Seconds();
}
