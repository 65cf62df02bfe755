namespace CtsFast.IO;

/// <summary>The line of a file that each row given to the engine came from.</summary>
internal sealed class SourceLines(string source, int[] lines, string noun)
{
    public string Source => source;

    /// <summary>What the source calls them, such as "line" or "row".</summary>
    public string Noun => noun;

    public int this[int row] => lines[row];

    /// <summary>The place of a fault, such as "data.csv, lines 3 and 4".</summary>
    public string Locate(InvalidInputException fault)
    {
        var found = new List<int>();
        foreach (int row in fault.Rows)
        {
            if (row >= 0 && row < lines.Length)
                found.Add(lines[row]);
        }

        found.Sort();
        return found.Count == 0 ? source : $"{source}, {Phrases.Lines(found, noun)}";
    }
}
