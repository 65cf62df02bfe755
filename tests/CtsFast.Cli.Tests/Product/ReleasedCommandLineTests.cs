using System.Text.Json;
using System.Text.RegularExpressions;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>Every released flag is still taken, and every released JSON key and column is still written.</summary>
public sealed partial class ReleasedCommandLineTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Releases => [.. Released.Versions];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_flag_is_taken_with_the_same_kind_of_value(string release)
    {
        foreach (IGrouping<string, string> flags in Released.Pairs(release, "flags.tsv"))
        {
            string[] verb = flags.Key.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            string help = Cli.Run([.. verb, "--help"]).Succeeded().Output;
            foreach (string[] flag in flags.Select(line => line.Split(' ')))
            {
                Match listed = Regex.Match(help, $@"(?m)^  (?:-\w, )?{flag[0]}(?:, --[\w-]+)?(?: (\S+))?(?: |$)");
                Assert.True(listed.Success, $"The help of '{flags.Key}' has no {flag[0]}.");
                Assert.True(listed.Groups[1].Success == (flag.Length == 2), $"The value of {flags.Key} {flag[0]} has changed.");
                if (flag is [_, var choices] && choices.Contains('|') && char.IsLower(choices[0]))
                    Assert.Empty(choices.Split('|').Except(listed.Groups[1].Value.Split('|')));

                // A call is refused for its first unknown flag, before anything is run.
                if (verb.Length > 0)
                    Cli.Run([.. verb, flag[0], .. flag.Skip(1).Select(_ => "1"), "--unheard-of"]).Refused("'--unheard-of'");
            }
        }
    }

    /// <summary>Keys are pooled over a verb's calls, since a better search may leave one call without a warning.</summary>
    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_key_and_column_is_written(string release)
    {
        _folder.Copy(Path.Combine(SharedData.RepositoryRoot, "tests", "stored", "1.0.0"), "stored");
        _folder.Copy(Path.Combine(SharedData.RepositoryRoot, "samples"), ".");
        ILookup<string, string> columns = Released.Pairs(release, "columns.tsv");
        HashSet<string> written = [];
        foreach (string call in Released.Lines(release, "calls.txt"))
        {
            string[] words = call.Split(" < ")[0].Split(' ');
            string verb = words[0] == "sde" ? $"sde {words[1]}" : words[0];
            string input = call.Split(" < ") is [_, var name] ? File.ReadAllText(PathOf(name)) : "";
            Outcome outcome = Cli.Pipe(input, [.. words.Select(word => FileName().IsMatch(word) ? PathOf(word) : word)]);
            Assert.True(outcome.Code == 0, $"{call}: {outcome.Error}");
            if (outcome.Output.StartsWith('{'))
                written.UnionWith(Keys(outcome.Output).Select(key => $"{verb} {key}"));

            foreach (string file in words.Where(word => word is "out.json" or "out.jsonl"))
                written.UnionWith(Keys(File.ReadAllText(PathOf(file))).Select(key => $"{verb} {file} {key}"));

            foreach (string[] header in columns[call].Select(line => line.Split(',')))
                Assert.Equal(header, File.ReadLines(PathOf("out.csv")).First().Split(',').Intersect(header));

            Array.ForEach(Directory.GetFiles(_folder.Root, "out.*"), File.Delete);
        }

        string[] lost =
        [
            .. Released.Pairs(release, "keys.tsv").SelectMany(keys => keys.Select(key => $"{keys.Key} {key}")).Except(written),
        ];
        Assert.True(lost.Length == 0, $"No longer written:\n{string.Join('\n', lost)}");
    }

    private string PathOf(string name) =>
        !File.Exists(_folder.PathOf(name)) && File.Exists(_folder.PathOf($"stored/{name}"))
            ? _folder.PathOf($"stored/{name}")
            : _folder.PathOf(name);

    /// <summary>Each path in some lines of JSON, both bare and with the type of its value.</summary>
    private static IEnumerable<string> Keys(string lines) =>
        lines.Split('\n', StringSplitOptions.RemoveEmptyEntries).SelectMany(line => Keys(JsonElement.Parse(line), ""));

    private static IEnumerable<string> Keys(JsonElement value, string path) => value.ValueKind switch
    {
        JsonValueKind.Object =>
            [path, $"{path}:object", .. value.EnumerateObject().SelectMany(key => Keys(key.Value, $"{path}.{key.Name}"))],
        JsonValueKind.Array => [path, $"{path}:array", .. value.EnumerateArray().SelectMany(item => Keys(item, $"{path}[]"))],
        JsonValueKind.True or JsonValueKind.False => [path, $"{path}:boolean"],
        JsonValueKind.Number => [path, $"{path}:number"],
        JsonValueKind.String => [path, $"{path}:string"],
        _ => [path],
    };

    [GeneratedRegex(@"\.(csv|jsonl?|sde|html)$")]
    private static partial Regex FileName();
}
