namespace CtsFast.Operations;

/// <summary>How messages mention options, and how the two fronts of this library spell them.</summary>
internal static class Spelling
{
    /// <summary>An option for a hole of a <see cref="Sentence"/>, perhaps with a value that the message suggests.</summary>
    public static OptionMention Named(string option, string? value = null) => new(option, option, value);

    /// <summary>As a request in JSON has it: "max-order", or "duplicates": "mean".</summary>
    public static string AsKey(string option, string? value) => option.Split(':') switch
    {
        [var verb, "save" or "output"] => $"the verb \"{verb}\"",
        [var verb, var name] => $"the verb \"{verb}\" with \"{name}\"",
        _ => value is null ? $"\"{option}\"" : $"\"{option}\": \"{value}\"",
    };

    /// <summary>As a typed request has it: Fitting.MaxOrder, or Reading.Duplicates = DuplicateTimes.Mean.</summary>
    public static string AsProperty(Verb verb, string option, string? value)
    {
        if (option.Split(':') is [var other, var name])
            return $"{Capitalized(other)}Request{(name is "save" or "output" ? "" : $" with {Capitalized(name)}")}";
        if (verb.Find(option) is not { } known)
            return Capitalized(option);
        if (value is null)
            return known.Property;

        string literal = known.Type switch
        {
            OptionType.Choice when known.Choices.IndexOf(value) is var at and >= 0 =>
                $"{known.Meanings[at].GetType().Name}.{known.Meanings[at]}",
            OptionType.WholeNumber or OptionType.Number => value,
            _ => known.IsRepeatable ? $"[\"{value}\"]" : $"\"{value}\"",
        };
        return $"{known.Property} = {literal}";
    }

    /// <summary>A help text, in which the name of an option stands between backticks.</summary>
    public static string OfHelp(string help, OptionSpelling? spelling)
    {
        string[] parts = help.Split('`');
        for (int i = 1; i < parts.Length && spelling is not null; i += 2)
            parts[i] = spelling(parts[i], null);
        return string.Concat(parts);
    }

    private static string Capitalized(string name) =>
        string.Concat(name.Split('-', ' ').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
}
