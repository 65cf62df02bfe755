using System.CommandLine;
using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>A verb as a command: an argument or a flag for each of its options, and the flags of its output.</summary>
internal sealed class VerbCommand : Command
{
    private const string StreamSummary = "Score points from stdin as they come: a line in, a JSON line out.";

    public VerbCommand(Verb verb)
        : base(verb.ShortName, verb.Name == "stream" ? StreamSummary : verb.Summary)
    {
        Verb = verb;
        Output = Presenter.Of(verb);
        if (verb.Product == VerbProduct.Page)
            Output.Declare(this);
        foreach (VerbOption option in verb.OptionArray)
        {
            if (option.FileUse != FileUse.Live && option.Section != Presenter.Section)
                Declare(option);
        }

        if (verb.Product != VerbProduct.Page)
            Output.Declare(this);
    }

    public Verb Verb { get; }

    public Presenter Output { get; }

    /// <summary>The argument or the flag of each option that has one.</summary>
    public Dictionary<VerbOption, Symbol> Symbols { get; } = [];

    /// <summary>Writes an option that a message mentions as its flag, or as the name of its argument.</summary>
    public string Spell(string option, string? value) =>
        Verb.Find(option) is { IsOperand: true } operand ? operand.ValueName! : FlagSpelling.Spell(option, value);

    /// <summary>Declares a flag. One without a <paramref name="valueName"/> is a switch.</summary>
    public Flag AddFlag(string name, string? valueName, string description, string section, bool namesFile = false)
    {
        var flag = new Flag($"--{name}", valueName, description, section) { NamesFile = namesFile };
        if (name == "output")
            flag.Aliases.Add("-o");
        Add(flag);
        return flag;
    }

    /// <summary>Gives each option's symbol its help. That is left until some is shown, to start sooner.</summary>
    public void Describe()
    {
        foreach ((VerbOption option, Symbol symbol) in Symbols)
            symbol.Description = HelpOf(option);
    }

    public Symbol Declare(VerbOption option)
    {
        if (option.IsOperand)
            return Symbols[option] = AddArgument(option);

        bool namesFile = option.FileUse == FileUse.Written || option is { Type: OptionType.Input, FileUse: FileUse.Usual };
        Flag flag = AddFlag(option.Name, option.ValueName, "", option.Section, namesFile);
        flag.MayBeEmpty = option.MayBeEmpty;
        return Symbols[option] = flag;
    }

    // Any number of words is let through, and the call checks it, so that the message can name the argument.
    private Argument AddArgument(VerbOption option)
    {
        string name = option.ValueName!;
        Argument argument = option.IsRepeatable
            ? new Argument<string[]>(name) { Arity = ArgumentArity.ZeroOrMore, HelpName = $"{name}..." }
            : new Argument<string>(name) { Arity = ArgumentArity.ZeroOrOne, HelpName = option.IsRequired ? name : $"[{name}]" };
        Add(argument);
        return argument;
    }

    /// <summary>The option's own help, but for the few that have more to say of the standard streams or of a flag.</summary>
    private string HelpOf(VerbOption option) => (Verb.Name, option) switch
    {
        (_, { IsOperand: true, IsRequired: true, ValueName: "FILE" or "MODEL" }) => $"{option.GetHelp()[..^1]}, or - for stdin.",
        (_, { Name: "trace" }) => "Print every trial of the search on stderr.",
        ("batch", { IsOperand: true }) => "A long table with an id column, or - for stdin; or files, folders and patterns.",
        ("sde compare", { Name: "fit" }) => "A fit saved by sde fit --save.",
        _ => option.GetHelp(FlagSpelling.Spell),
    };
}
