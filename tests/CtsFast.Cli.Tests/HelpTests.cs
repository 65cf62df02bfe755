using System.CommandLine;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public class HelpTests
{
    public static TheoryData<string> Verbs => [.. AllVerbs(CommandTree.Create()).Select(Words)];

    [Fact]
    public void The_version_names_the_backend_and_the_vector_width() =>
        Cli.Run("--version").Output.Has(EngineInfo.Version, EngineInfo.LapackBackend, $"{EngineInfo.VectorBits} bits");

    [Theory]
    [InlineData("--help")]
    [InlineData("-h")]
    [InlineData("help")]
    public void The_main_help_lists_every_verb(string word) =>
        Cli.Run(word).Succeeded().Output.Has([.. CommandTree.Create().Subcommands.Select(verb => $"\n  {verb.Name} ")]);

    [Theory]
    [MemberData(nameof(Verbs))]
    public void The_help_of_a_verb_has_every_flag_and_examples_that_parse(string words)
    {
        Command root = CommandTree.Create();
        VerbCommand verb = AllVerbs(root).Single(candidate => Words(candidate) == words);
        Cli.Run([.. words.Split(' '), "--help"]).Succeeded().Output.Has([.. verb.Options.Select(option => option.Name)]);
        Assert.NotEmpty(Examples.Of(words));
        Assert.All(Examples.Of(words), example => Assert.Empty(root.Parse(example.Split(" > ")[0].Split(" < ")[0]).Errors));
    }

    [Theory]
    [MemberData(nameof(Verbs))]
    public void The_docs_name_every_flag_of_a_verb(string words)
    {
        string[] pages = Directory.GetFiles(Path.Combine(SharedData.RepositoryRoot, "docs"), "*.md");
        string docs = string.Concat(pages.Select(File.ReadAllText));
        VerbCommand verb = AllVerbs(CommandTree.Create()).Single(candidate => Words(candidate) == words);
        Assert.All(verb.Options, option => Assert.Contains(option.Name, docs, StringComparison.Ordinal));
    }

    private static string Words(VerbCommand verb) => Help.FullName(verb).Split(' ', 2)[1];

    private static IEnumerable<VerbCommand> AllVerbs(Command command) =>
        command is VerbCommand verb ? [verb] : command.Subcommands.SelectMany(AllVerbs);
}
