using System.CommandLine;
using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>
/// An option whose values stay text until the request reads them. That gives every verb the same messages and the
/// same number format in any locale, and spares start-up the compiling of a generic option for each value type.
/// </summary>
internal sealed class Flag : Option<string[]>
{
    public const string OwnSection = VerbOption.OwnSection;

    public Flag(string name, string? valueName, string description, string section = OwnSection)
        : base(name)
    {
        HelpName = valueName;
        Description = description;
        Section = section;
        Arity = valueName is null ? ArgumentArity.Zero : ArgumentArity.ZeroOrMore;
    }

    /// <summary>The heading that the help lists it under.</summary>
    public string Section { get; }

    /// <summary>Whether its value names a file that the verb reads or writes, and that no other output may replace.</summary>
    public bool NamesFile { get; set; }

    /// <summary>Whether its value is a list that may be empty, as in <c>--phi=</c>.</summary>
    public bool MayBeEmpty { get; set; }
}
