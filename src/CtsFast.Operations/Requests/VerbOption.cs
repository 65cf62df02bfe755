using System.Collections.Immutable;
using System.Globalization;

namespace CtsFast.Operations;

/// <summary>The kinds of value that an option takes.</summary>
public enum OptionType
{
    /// <summary>None: it is on or off.</summary>
    Switch = 0,

    /// <summary>A whole number.</summary>
    WholeNumber = 1,

    /// <summary>A finite number.</summary>
    Number = 2,

    /// <summary>Finite numbers with commas between.</summary>
    Numbers = 3,

    /// <summary>One of <see cref="VerbOption.Choices"/>.</summary>
    Choice = 4,

    /// <summary>Text, of the form that <see cref="VerbOption.ValueName"/> shows.</summary>
    Text = 5,

    /// <summary>An <see cref="Operations.Input"/>: data or a model, from a file or from memory.</summary>
    Input = 6,
}

/// <summary>What a verb does with the file that an option names.</summary>
internal enum FileUse
{
    /// <summary>An input is read, and no output may replace it. Any other option names no file.</summary>
    Usual,

    /// <summary>It is read, and an output may then replace it.</summary>
    Replaceable,

    /// <summary>It is read line by line, as it comes. The command line takes it from stdin.</summary>
    Live,

    /// <summary>The option's text is the path of a file that the verb writes.</summary>
    Written,
}

/// <summary>An option of a verb: a flag of the tool, a key of a JSON request, and a property of a typed one. Immutable.</summary>
public sealed class VerbOption
{
    internal const string OwnSection = "Options";

    private readonly string _help;

    internal VerbOption(string name, OptionType type, string? valueName, string help)
    {
        Name = name;
        Type = type;
        ValueName = valueName;
        _help = help;
    }

    /// <summary>The flag without its dashes, such as "max-order".</summary>
    public string Name { get; }

    /// <summary>The kind of its value.</summary>
    public OptionType Type { get; }

    /// <summary>What the help calls its value, such as "N" or "NAME=VALUE"; null for a switch.</summary>
    public string? ValueName { get; }

    /// <summary>The words that a choice takes; empty for any other type.</summary>
    public ImmutableArray<string> Choices => Type == OptionType.Choice ? [.. ValueName!.Split('|')] : [];

    /// <summary>Its default, as text; null where there is none, or it depends on the data.</summary>
    public string? Default => DefaultValue switch
    {
        null => null,
        double number => ((string[])[Figures.Plain(number), number.ToString("0.###########e0", CultureInfo.InvariantCulture)])
            .MinBy(text => text.Length),
        _ => TextOf(DefaultValue),
    };

    /// <summary>The heading that the help lists it under.</summary>
    public string Section { get; internal init; } = OwnSection;

    /// <summary>Whether a request must give it.</summary>
    public bool IsRequired { get; internal init; }

    /// <summary>Whether it may be given several times, or as a list.</summary>
    public bool IsRepeatable { get; internal init; }

    /// <summary>Whether the command line takes it by its position, without a flag.</summary>
    public bool IsOperand { get; internal init; }

    /// <summary>The least whole number that it takes.</summary>
    internal int Lowest { get; init; }

    /// <summary>The greatest whole number that it takes.</summary>
    internal int Highest { get; init; } = int.MaxValue;

    /// <summary>Whether its number must be above 0.</summary>
    internal bool IsPositive { get; init; }

    /// <summary>Whether its list of numbers may be given empty.</summary>
    internal bool MayBeEmpty { get; init; }

    /// <summary>The enum's member for each word of a choice. Without it, the members of those names.</summary>
    internal object[] Meanings { get; init; } = [];

    /// <summary>What the verb does with the file that it names.</summary>
    internal FileUse FileUse { get; init; }

    /// <summary>How a typed request reaches it, such as "Fitting.Order".</summary>
    internal string Property { get; init; } = "";

    internal string[] Excludes { get; init; } = [];

    internal object? DefaultValue { get; init; }

    /// <summary>What it means, with its default.</summary>
    /// <param name="spelling">Gives the front's word for any option that the help names; null leaves the name as it is.</param>
    public string GetHelp(OptionSpelling? spelling = null) =>
        OfHelp(_help, spelling) + (Default is { } value ? $" Default: {value}." : "");

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>A number, or an enum's member, as a front would give it.</summary>
    internal string TextOf(object value) => Type == OptionType.Choice && Array.IndexOf(Meanings, value) is var at and >= 0
        ? ValueName!.Split('|')[at]
        : Convert.ToString(value, CultureInfo.InvariantCulture)!;
}
