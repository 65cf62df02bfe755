using System.Globalization;

namespace CtsFast.IO;

/// <summary>Phrases that messages share.</summary>
internal static class Phrases
{
    private const int LongestQuote = 40;

    /// <summary>"1 row", "2 rows".</summary>
    public static string Count(long count, string noun) => Wording.Count(count, noun);

    /// <summary>"a", "a and b", "a, b and c", or past the limit "a, b and 7 more".</summary>
    public static string List(IReadOnlyList<string> items, string conjunction = "and", int limit = 20)
    {
        if (items.Count > limit)
            return $"{string.Join(", ", items.Take(limit))} {conjunction} {items.Count - limit} more";

        return items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} {conjunction} {items[^1]}";
    }

    /// <summary>"line 3", "lines 3 and 4". The lines may be only the first few of a total.</summary>
    public static string Lines(IReadOnlyList<int> lines, string noun = "line", int total = 0)
    {
        var numbers = new List<string>();
        foreach (int line in lines)
            numbers.Add(line.ToString(CultureInfo.InvariantCulture));

        const int Shown = 6;
        total = Math.Max(total, lines.Count);
        return total > Shown
            ? $"{noun}s {string.Join(", ", numbers[..Shown])} and {total - Shown} more"
            : $"{noun}{(total == 1 ? "" : "s")} {List(numbers)}";
    }

    /// <summary>Users' text in quotes, cut short if it would swamp the message.</summary>
    public static string Quote(string text) => text.Length <= LongestQuote ? $"'{text}'" : $"'{text[..LongestQuote]}...'";
}
