namespace CtsFast;

/// <summary>Writes an option as the users of a front do, such as <c>max_order</c> in Python.</summary>
/// <param name="option">
/// The option's name, in lower case with hyphens: "max-order". That of another verb follows the verb and a colon: "fit:save".
/// </param>
/// <param name="value">A value that the message suggests for it; null where it only names the option.</param>
public delegate string OptionSpelling(string option, string? value);

/// <summary>An option in a <see cref="Sentence"/>, perhaps with a value.</summary>
/// <param name="Name">As for <see cref="OptionSpelling"/>.</param>
/// <param name="InCSharp">What a C# caller writes.</param>
/// <param name="Value">The value that is suggested, if any.</param>
internal sealed record OptionMention(string Name, string InCSharp, string? Value = null)
{
    /// <summary>The option with a value. <paramref name="inCSharp"/> is needed where the property is not a string.</summary>
    public OptionMention Is(string value, string? inCSharp = null) =>
        new(Name, $"{InCSharp} = {inCSharp ?? $"\"{value}\""}", value);
}
