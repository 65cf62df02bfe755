namespace CtsFast.IO;

/// <summary>Keeps the titles of a table apart where users' names meet each other or the fixed ones.</summary>
internal sealed class ColumnTitles(params IEnumerable<string> taken)
{
    private readonly HashSet<string> _taken = new(taken, StringComparer.Ordinal);

    /// <summary>The name, with an underscore added for as long as it is taken.</summary>
    public string Claim(string name)
    {
        while (!_taken.Add(name))
            name += "_";
        return name;
    }
}
