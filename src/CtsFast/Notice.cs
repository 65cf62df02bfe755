using System.Collections.Immutable;

namespace CtsFast;

/// <summary>An error, a warning or a note: a code for programs, the option that it concerns, and words for people.</summary>
public sealed class Notice
{
    private readonly object _code;
    private readonly string? _option;

    /// <summary>The code is a string or the value of an enum. The option defaults to the first that the text mentions.</summary>
    internal Notice(object code, Sentence text, string? option = null) => (_code, Text, _option) = (code, text, option);

    /// <summary>What kind of thing it tells of, in camel case: "tooFewPoints". Unlike the words, it does not change.</summary>
    public string Code => $"{_code}" is [var first, .. var rest] ? char.ToLowerInvariant(first) + rest : "";

    /// <summary>The option at fault or that may help, in lower case with hyphens: "max-order". Null if there is none.</summary>
    public string? Option => _option ?? Text.FirstOption;

    /// <summary>Whether it is a warning: there is a result, but it may be wrong.</summary>
    public bool IsWarning { get; internal init; }

    /// <summary>The words, with options written as in C#.</summary>
    public string Message => Text.Spell(null);

    internal Sentence Text { get; }

    /// <summary>The words, with options written as in C#.</summary>
    public override string ToString() => Message;

    /// <summary>The words, with options written as another front writes them.</summary>
    /// <param name="spelling">Writes each option; null writes them as in C#.</param>
    public string ToString(OptionSpelling? spelling) => Text.Spell(spelling);

    /// <summary>The same notice with its options spelt for good, so that its message is in a front's words.</summary>
    internal Notice SpeltBy(OptionSpelling spelling) => new(_code, ToString(spelling), Option) { IsWarning = IsWarning };

    /// <summary>The notice of any failure. Those of other libraries have the code "failure".</summary>
    internal static Notice Of(Exception failure) => failure switch
    {
        IUnusableInput input => input.Notice,
        ComputationException computation => computation.Notice,
        _ => new Notice("failure", failure.Message),
    };

    /// <summary>The words of the warnings alone, or of the others.</summary>
    internal static ImmutableArray<string> Messages(IEnumerable<Notice> notices, bool warnings) =>
        [.. notices.Where(notice => notice.IsWarning == warnings).Select(notice => notice.Message)];
}
