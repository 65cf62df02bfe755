using System.CommandLine;
using System.CommandLine.Parsing;
using CtsFast.IO;
using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>Refuses a command line with an unknown verb or flag, a stray word, or a flag that lacks its value.</summary>
internal static class CallCheck
{
    public static VerbCommand VerbOf(ParseResult parsed, Call call)
    {
        string seeHelp = $"See '{Help.FullName(call.Command)} --help'.";
        if (call.Command is not VerbCommand verb)
        {
            string[] verbs = [.. call.Command.Subcommands.Select(command => command.Name)];
            string cause = parsed.UnmatchedTokens is [var word, ..]
                ? $"There is no verb {Phrases.Quote(word)}.{Suggestion.For(word, verbs)}"
                : "A verb is needed.";
            throw new UsageException($"{cause} The verbs are {Phrases.List(verbs, limit: int.MaxValue)}. {seeHelp}");
        }

        // The parser takes an unknown flag for a file name, and a known one for the value of the flag before it.
        bool escaped = parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash);
        IEnumerable<string> operands = escaped ? [] : verb.Arguments.SelectMany(call.All);
        if (operands.Concat(parsed.UnmatchedTokens).FirstOrDefault(IsFlag) is { } unknown)
        {
            string name = unknown.Split('=')[0];
            if (verb.Options.Any(option => option.Name == name || option.Aliases.Contains(name)))
                throw new UsageException($"{name} must come after {verb.Name}. {seeHelp}");

            string suggestion = Suggestion.For(name, [.. verb.Options.Select(option => option.Name)]);
            throw new UsageException($"{verb.Name} has no option {Phrases.Quote(name)}.{suggestion} {seeHelp}");
        }

        foreach (Option option in verb.Options)
        {
            if (option.HelpName is not null && parsed.GetResult(option) is { } given && LacksValue(given))
                throw new UsageException($"{option.Name} needs a value, as in '{option.Name} {option.HelpName}'. {seeHelp}");
        }

        if (parsed.UnmatchedTokens is [var stray, ..])
            throw new UsageException($"{verb.Name} has no use for {Phrases.Quote(stray)}. {seeHelp}");

        return parsed.Errors is [var error, ..] ? throw new UsageException($"{error.Message} {seeHelp}") : verb;
    }

    private static bool LacksValue(OptionResult given) =>
        (given.Tokens.Count < given.IdentifierTokenCount && given.Option is not Flag { MayBeEmpty: true })
        || given.Tokens.Any(token => token.Value.StartsWith("--", StringComparison.Ordinal) && IsFlag(token.Value));

    private static bool IsFlag(string word) =>
        word.StartsWith('-') && word.TrimStart('-') is [var first, ..] && char.IsLetter(first);
}
