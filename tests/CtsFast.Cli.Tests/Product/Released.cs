using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>The records in tests/released of what each release offered to programs and scripts.</summary>
internal static class Released
{
    private static readonly string Root = Path.Combine(SharedData.RepositoryRoot, "tests", "released");

    public static IEnumerable<string> Versions => Directory.GetDirectories(Root).Select(Path.GetFileName);

    public static string Text(string release, string name) => File.ReadAllText(Path.Combine(Root, release, name));

    public static IEnumerable<string> Lines(string release, string name) =>
        Text(release, name).Split('\n').Where(line => line is [not '#', ..]);

    /// <summary>The cells of a tab-separated file, by the first of their line.</summary>
    public static ILookup<string, string> Pairs(string release, string name) =>
        Lines(release, name).Select(line => line.Split('\t'))
            .SelectMany(cells => cells[1..], (cells, cell) => (Key: cells[0], Cell: cell))
            .ToLookup(pair => pair.Key, pair => pair.Cell);
}
