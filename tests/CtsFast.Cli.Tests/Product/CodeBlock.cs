using System.Text.RegularExpressions;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>A fenced block of a page of the manual.</summary>
internal sealed partial record CodeBlock(string Page, int Line, string Language, string Text)
{
    public static IReadOnlyList<CodeBlock> All { get; } =
    [
        .. Directory.GetFiles(Path.Combine(SharedData.RepositoryRoot, "docs"), "*.md")
            .Select(path => $"docs/{Path.GetFileName(path)}")
            .Concat(["README.md", "samples/README.md"])
            .Concat(((string[])["CtsFast", "CtsFast.IO", "CtsFast.Operations"]).Select(package => $"src/{package}/README.md"))
            .SelectMany(In),
    ];

    /// <summary>The commands of a shell block, each on one line.</summary>
    public IEnumerable<string> Commands => Text.Replace("\\\n", "", StringComparison.Ordinal)
        .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static IEnumerable<CodeBlock> Of(string language) => All.Where(block => block.Language == language);

    public override string ToString() => $"{Page}:{Line}";

    private static IEnumerable<CodeBlock> In(string page)
    {
        string text = File.ReadAllText(Path.Combine(SharedData.RepositoryRoot, page));
        return Fenced().Matches(text).Select(block =>
            new CodeBlock(page, text.AsSpan(0, block.Index).Count('\n') + 1, block.Groups[2].Value, block.Groups[3].Value));
    }

    [GeneratedRegex(@"^ *(```|~~~)([^\n]*)\n(.*?)^ *\1", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Fenced();
}
