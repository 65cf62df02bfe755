using System.CommandLine;
using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>The program's commands. Verbs whose names start with the same word make a group.</summary>
internal static class CommandTree
{
    public const string ProgramName = "ctsfast";

    /// <summary>The program with all its verbs or, to start sooner, with only the verb or the group that is called.</summary>
    public static Command Create(string? called = null)
    {
        var root = new Command(ProgramName, "Continuous-time models of irregularly sampled series.");
        Command? group = null;
        foreach (Verb verb in VerbList.Verbs())
        {
            string first = verb.Name.Split(' ')[0];
            if (called is not null && first != called)
                continue;

            if (first == verb.Name)
            {
                root.Add(new VerbCommand(verb));
                if (called is not null)
                    break;
                continue;
            }

            if (group?.Name != first)
                root.Add(group = new Command(first, GroupSummary(first)));
            group.Add(new VerbCommand(verb));
        }

        return root.Subcommands.Count > 0 ? root : Create();
    }

    private static string GroupSummary(string name) =>
        name == "sde" ? "Grey-box models: stochastic differential equations fitted to data." : "";
}
