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

        string nearest = names.MinBy(name => EditDistance.Between(wrong, name))!;
        string guess = EditDistance.Between(wrong, nearest) <= Math.Min(2, wrong.Length / 2) ? $"Did you mean '{nearest}'? " : "";
        string rest = names.Count > MostListed ? $" and {names.Count - MostListed} more" : "";
        return $"{guess}The {kind} are {string.Join(", ", names.Take(MostListed))}{rest}.";
    }
}
