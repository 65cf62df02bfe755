using System.Globalization;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>
/// What a front gave for one option. Every front's values are read and checked here, and so get the same messages and the
/// same number format in any locale.
/// </summary>
internal sealed class OptionText(VerbOption option)
{
    /// <summary>Each is a string, or an input.</summary>
    public List<object> Values { get; } = [];

    public bool Switch() => Text() switch
    {
        "true" => true,
        "false" => false,
        var other => throw Wrong("true or false", other),
    };

    public string Text() => (string)Single();

    public string[] Texts() => [.. Values.Cast<string>()];

    public Input Input() => (Input)Single();

    public Input[] Inputs() => [.. Values.Cast<Input>()];

    public int Integer()
    {
        string text = Text();
        if (int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= option.Lowest && value <= option.Highest)
            return value;

        string upTo = option.Highest < int.MaxValue ? $" to {option.Highest}" : "";
        throw Wrong($"a whole number from {option.Lowest}{upTo}", text);
    }

    public long LongInteger() =>
        long.TryParse(Text(), CultureInfo.InvariantCulture, out long value) ? value : throw Wrong("a whole number", Text());

    public double Number() =>
        ToNumber(Text()) is var value && (value > 0 || !option.IsPositive) ? value : throw Wrong("a number above 0", Text());

    /// <summary>A list with commas between, as in 1,2.5.</summary>
    public double[] Numbers() =>
        option.MayBeEmpty && string.IsNullOrWhiteSpace(Text()) ? [] : Array.ConvertAll(Text().Split(','), ToNumber);

    public object Choice()
    {
        string text = Text();
        string[] choices = option.ValueName!.Split('|');
        int at = Array.FindIndex(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase));
        return at >= 0 ? option.Meanings[at] : throw Wrong(Phrases.List(choices, "or"), text);
    }

    public UsageException Wrong(Sentence expected, string text) =>
        new($"{Named(option.Name)} takes {expected}, not {Phrases.Quote(text)}.");

    private object Single() => Values is [var only]
        ? only
        : throw new UsageException($"{Named(option.Name)} is given more than once. Keep one.");

    private double ToNumber(string text) =>
        Cells.TryNumber(text, out double value) && double.IsFinite(value)
            ? value
            : throw Wrong("a finite number such as 0.25", text);
}
