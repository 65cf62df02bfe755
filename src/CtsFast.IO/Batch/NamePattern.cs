using System.IO.Enumeration;

namespace CtsFast.IO;

/// <summary>A shell's pattern for one name: <c>*</c>, <c>?</c>, and sets such as <c>[0-4]</c> and <c>[!ab]</c>.</summary>
internal static class NamePattern
{
    /// <summary>Brackets also stand for themselves, so that a name that has them needs no escape.</summary>
    public static bool Matches(string pattern, string name) =>
        FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false)
        || (pattern.Contains('[', StringComparison.Ordinal) && MatchesWithSets(pattern, name));

    // After a mismatch only the last star need take one more letter.
    private static bool MatchesWithSets(ReadOnlySpan<char> pattern, ReadOnlySpan<char> name)
    {
        (int step, int at, int stepAfterStar, int starEnd) = (0, 0, -1, 0);
        while (at < name.Length)
        {
            if (pattern[step..] is ['*', ..])
                (stepAfterStar, starEnd) = (++step, at);
            else if (LengthMatching(pattern[step..], name[at]) is var length and > 0)
                (step, at) = (step + length, at + 1);
            else if (stepAfterStar >= 0)
                (step, at) = (stepAfterStar, ++starEnd);
            else
                return false;
        }

        return !pattern[step..].ContainsAnyExcept('*');
    }

    /// <summary>The length of the pattern's first element if it matches the letter, and otherwise 0.</summary>
    private static int LengthMatching(ReadOnlySpan<char> pattern, char letter)
    {
        int close = pattern is ['[', ..] ? pattern.IndexOf(']') : -1;
        if (close < 2)
            return pattern is [var first, ..] && (first == '?' || first == letter) ? 1 : 0;

        bool isNegated = pattern[1] is '!' or '^';
        bool found = false;
        for (ReadOnlySpan<char> set = pattern[(isNegated ? 2 : 1)..close]; !set.IsEmpty;)
        {
            int last = set is [_, '-', _, ..] ? 2 : 0;
            found |= letter >= set[0] && letter <= set[last];
            set = set[(last + 1)..];
        }

        return found != isNegated ? close + 1 : 0;
    }
}
