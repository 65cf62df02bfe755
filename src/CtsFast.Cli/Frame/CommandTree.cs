using System.CommandLine;
using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>The program's commands. Verbs whose names start with the same word make a group.</summary>
internal static class CommandTree
{
    public const string ProgramName = "ctsfast";

    /// <summary>The program without its verbs.</summary>
    public static Command Root() => new(ProgramName, "Continuous-time models of irregularly sampled series.");

    /// <summary>The program with all its verbs.</summary>
    public static Command Create()
    {
        Command root = Root();
        foreach (Verb verb in VerbList.Verbs())
            Add(root, verb);
        return root;
    }

    /// <summary>To start sooner, the program with only the verb that the first words name, if they name one.</summary>
    public static Command For(string[] args)
    {
        string first = args is [var word, ..] ? word : "";
        string both = args is [_, var second, ..] ? first + " " + second : first;
        foreach (Verb verb in VerbList.Verbs())
        {
            if (verb.Name == verb.ShortName ? verb.Name == first : verb.Name == both)
                return Add(Root(), verb);
        }

        return Create();
    }

    private static Command Add(Command root, Verb verb)
    {
        Command parent = root;
        if (verb.Name.Split(' ') is [var group, _])
        {
            if (root.Subcommands is not [.., var last] || last.Name != group)
                root.Add(new Command(group, GroupSummary(group)));
            parent = root.Subcommands[^1];
        }

        parent.Add(new VerbCommand(verb));
        return root;
    }

    private static string GroupSummary(string name) =>
        name == "sde" ? "Grey-box models: stochastic differential equations fitted to data." : "";
}
