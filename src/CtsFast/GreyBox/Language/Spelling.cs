namespace CtsFast.GreyBox;

/// <summary>Help for a name that is not known.</summary>
internal static class Spelling
{
    private const int MostListed = 60;

    /// <summary>Sentences that suggest the nearest valid name, if one is near, and list them all.</summary>
    public static string Offer(string wrong, string kind, IEnumerable<string> valid)
    {
        List<string> names = [.. valid];
        if (names.Count == 0)
            return $"There are no {kind}.";

        string nearest = names.MinBy(name => Distance(wrong, name))!;
        string guess = Distance(wrong, nearest) <= Math.Min(2, wrong.Length / 2) ? $"Did you mean '{nearest}'? " : "";
        string rest = names.Count > MostListed ? $" and {names.Count - MostListed} more" : "";
        return $"{guess}The {kind} are {string.Join(", ", names.Take(MostListed))}{rest}.";
    }

    /// <summary>The edit distance, with case ignored.</summary>
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int change = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(change, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
