namespace CtsFast.Operations;

/// <summary>Guesses the verb or the option that a misspelt word stands for.</summary>
internal static class Suggestion
{
    /// <summary>A question that starts with a blank, or nothing if no name is near.</summary>
    public static string For(string word, string[] known, Func<string, string>? spell = null)
    {
        string? nearest = word.Length > 100 ? null : known.MinBy(name => EditDistance.Between(word, name));
        return nearest is not null && EditDistance.Between(word, nearest) <= 2
            ? $" Did you mean {spell?.Invoke(nearest) ?? nearest}?"
            : "";
    }
}
