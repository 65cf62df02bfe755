using System.CommandLine;
using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>The help page of a verb or a group of verbs, with flags under their sections and examples at the end.</summary>
internal static class Help
{
    private const int Indent = 30;

    public static string FullName(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{FullName(parent)} {command.Name}" : command.Name;

    public static void Write(TextReport report, Command command)
    {
        (command as VerbCommand)?.Describe();
        string name = FullName(command);
        string operands = string.Concat(command.Arguments.Select(argument => $" {argument.HelpName}"));
        report.Paragraph(command.Description ?? "");
        report.Heading($"Usage: {name}{(command is VerbCommand ? operands : " VERB")} [options]");
        Section(report, "Verbs", command.Subcommands, verb => verb.Name);
        Section(report, "Arguments", command.Arguments, argument => argument.Name);
        foreach (IGrouping<string, Flag> section in command.Options.OfType<Flag>().GroupBy(flag => flag.Section))
            Section(report, section.Key, section, flag => $"{string.Join(", ", [.. flag.Aliases, flag.Name])} {flag.HelpName}");

        report.Heading("Examples:");
        IEnumerable<string> examples = command is VerbCommand own
            ? Examples.Of(own.Verb.Name)
            : command.Subcommands.OfType<VerbCommand>().Take(3).Select(each => Examples.Of(each.Verb.Name)[0]);
        foreach (string example in examples)
            report.Line($"  {CommandTree.ProgramName} {example}");

        if (command is not VerbCommand)
        {
            report.Heading($"'{name} VERB --help' describes a verb.");
            report.Line("Exit codes: 0 done, 1 the computation failed, 2 a wrong call or unusable input.");
        }
    }

    private static void Section<T>(TextReport report, string title, IEnumerable<T> symbols, Func<T, string> label)
        where T : Symbol
    {
        if (symbols.Any())
            report.Heading($"{title}:");

        foreach (T symbol in symbols)
        {
            string lead = $"  {label(symbol)}".TrimEnd();
            if (lead.Length > Indent - 2)
            {
                report.Line(lead);
                lead = "";
            }

            report.Paragraph(symbol.Description ?? "", lead.PadRight(Indent));
        }
    }
}
