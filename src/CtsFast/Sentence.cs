using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace CtsFast;

/// <summary>
/// The words of a message, in which options are not spelt yet. Write one as an interpolated string with an
/// <see cref="OptionMention"/> or another sentence in its holes. Anything else in a hole is text, and stays as it is.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Sentence
{
    /// <summary>Strings and mentions.</summary>
    private readonly List<object> _parts;

    public Sentence(int literalLength, int formattedCount) => _parts = new((2 * formattedCount) + Math.Sign(literalLength));

    /// <summary>The first option of this verb that it mentions.</summary>
    public string? FirstOption =>
        (_parts.Find(part => part is OptionMention option && !option.Name.Contains(':')) as OptionMention)?.Name;

    public static implicit operator Sentence(string text) => $"{text}";

    /// <summary>Keeps an interpolated string a sentence where C# would make a string of it, as in a branch of ?:.</summary>
    public static Sentence Of(Sentence sentence) => sentence;

    public static Sentence Join(string separator, IEnumerable<Sentence> sentences)
    {
        Sentence? joined = null;
        foreach (Sentence next in sentences)
            joined = joined is null ? next : Of($"{joined}{separator}{next}");

        return joined ?? "";
    }

    public void AppendLiteral(string text) => _parts.Add(text);

    public void AppendFormatted(object? value)
    {
        if (value is Sentence sentence)
            _parts.AddRange(sentence._parts);
        else if (value is not null)
            _parts.Add(value is OptionMention ? value : Convert.ToString(value, CultureInfo.InvariantCulture)!);
    }

    /// <summary>With no spelling, options are written as in C#.</summary>
    public string Spell(OptionSpelling? spelling)
    {
        var text = new StringBuilder();
        foreach (object part in _parts)
            text.Append(part is OptionMention option ? spelling?.Invoke(option.Name, option.Value) ?? option.InCSharp : part);

        return text.ToString();
    }
}
