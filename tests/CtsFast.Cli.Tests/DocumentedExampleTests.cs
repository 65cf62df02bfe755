using System.Text.RegularExpressions;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>Runs the lines of sh blocks that start with build/run, a page at a time and in their order.</summary>
public partial class DocumentedExampleTests
{
    public static TheoryData<string> Pages =>
    [
        .. Directory.GetFiles(Path.Combine(SharedData.RepositoryRoot, "docs"), "*.md")
            .Concat(Directory.GetFiles(SharedData.RepositoryRoot, "README.md"))
            .Select(path => Path.GetRelativePath(SharedData.RepositoryRoot, path))
            .Where(page => Examples(page).Any()),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task Every_example_runs(string page)
    {
        using var shell = new Shell();
        foreach (string example in Examples(page))
        {
            Outcome outcome = await shell.Run(example);
            Assert.True(outcome.Code == 0, $"{example}\nExit {outcome.Code}: {outcome.Error}");
        }
    }

    private static IEnumerable<string> Examples(string page) => ShellBlock()
        .Matches(File.ReadAllText(Path.Combine(SharedData.RepositoryRoot, page)))
        .SelectMany(block => block.Groups[1].Value.Replace("\\\n", "", StringComparison.Ordinal).Split('\n'))
        .Select(line => line.Trim())
        .Where(line => line.StartsWith("build/run", StringComparison.Ordinal));

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();
}
