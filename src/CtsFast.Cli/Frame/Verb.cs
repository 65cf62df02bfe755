using System.CommandLine;

namespace CtsFast.Cli;

/// <summary>
/// One command. Its constructor declares the arguments and flags, in the order of the help, and <see cref="Run"/> reads
/// them from the call. Failures are exceptions, which <see cref="Application"/> turns into messages and exit codes.
/// </summary>
internal abstract class Verb(string name, string summary) : Command(name, summary)
{
    /// <summary>Command lines for the help, without the leading program name.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    public abstract void Run(Call call);

    /// <summary>Declares a positional argument. The call checks that it was given, so that the message can name it.</summary>
    public Argument<string> AddArgument(string name, string description, bool optional = false)
    {
        var argument = new Argument<string>(name)
        {
            Description = description,
            Arity = ArgumentArity.ZeroOrOne,
            HelpName = optional ? $"[{name}]" : name,
        };
        Add(argument);
        return argument;
    }

    /// <summary>Declares a positional argument that takes all the remaining words.</summary>
    public Argument<string[]> AddArguments(string name, string description)
    {
        var argument = new Argument<string[]>(name)
        {
            Description = description,
            Arity = ArgumentArity.ZeroOrMore,
            HelpName = $"{name}...",
        };
        Add(argument);
        return argument;
    }

    /// <summary>Declares a flag. One without a <paramref name="valueName"/> is a switch.</summary>
    public Flag AddFlag(string name, string? valueName, string description, string section = Flag.OwnSection)
    {
        var flag = new Flag(name, valueName, description, section);
        Add(flag);
        return flag;
    }
}
