using System.Text;
using System.Text.RegularExpressions;
using CtsFast.IO;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>Runs the shell examples, a page at a time and in their order, and sees that no example is left out.</summary>
public partial class DocumentedExampleTests
{
    private static readonly string Steps =
        string.Concat(Directory.GetFiles(Path.Combine(SharedData.RepositoryRoot, ".ci", "steps")).Select(File.ReadAllText));

    public static TheoryData<string> Pages => [.. CodeBlock.Of("sh").Select(block => block.Page).Distinct()];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task Every_shell_example_runs(string page)
    {
        using var shell = new Shell();
        foreach (CodeBlock block in CodeBlock.Of("sh").Where(block => block.Page == page && !IsRunByAStep(block)))
        {
            foreach (string command in block.Commands.Where(command => !IsScriptOfAStep(command)))
            {
                Outcome outcome = await shell.Run(command);
                Assert.True(outcome.Code == 0, $"{block}: {command}\nExit {outcome.Code}: {outcome.Error}");
            }
        }
    }

    [Fact]
    public void Every_model_file_opens()
    {
        string[] files = [.. CodeBlock.Of("json").SelectMany(block => block.Commands)];
        Assert.NotEmpty(files);
        foreach (string file in files)
        {
            using var stream = new MemoryStream(Encoding.UTF8.GetBytes(file));
            bool isDiscrete = file.Contains("statespace", StringComparison.Ordinal);
            Assert.NotNull(isDiscrete ? StateSpaceFile.Read(stream, file) : (object)ModelFile.Read(stream, file));
        }
    }

    [Fact]
    public void No_example_hides_in_a_block_that_is_not_run()
    {
        Assert.DoesNotContain(CodeBlock.All, block => block.Language is not ("sh" or "csharp" or "json" or "text"));
        Assert.DoesNotContain(CodeBlock.Of("text"), block => Command().IsMatch(block.Text));
    }

    // Examples that need a compiler, a server or a cluster are taken from the page by "example" in .ci/step.sh.
    private static bool IsRunByAStep(CodeBlock block) => StepExample().Matches(Steps)
        .Any(call => call.Groups[1].Value == block.Page && block.Text.Contains(call.Groups[2].Value, StringComparison.Ordinal));

    private static bool IsScriptOfAStep(string command) =>
        command.Split('#')[0].Trim() is var script and ("build/test" or "build/install")
        && Steps.Contains(script, StringComparison.Ordinal);

    [GeneratedRegex(@"\$\(example (\S+) ([^\s)]+)")]
    private static partial Regex StepExample();

    [GeneratedRegex(@"^\W*(build/|ctsfast [a-z]|dotnet )", RegexOptions.Multiline)]
    private static partial Regex Command();
}
