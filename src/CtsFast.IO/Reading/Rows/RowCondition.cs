using System.Text;

namespace CtsFast.IO;

/// <summary>One COLUMN=TEXT that a row has to meet.</summary>
internal sealed class RowCondition
{
    private readonly string _text;
    private readonly byte[] _bytes;
    private readonly double _number;

    public RowCondition(Table table, string condition)
    {
        if (condition.Split('=', 2, StringSplitOptions.TrimEntries) is not [var column, var text])
        {
            throw new InvalidFileException(
                FileProblem.InvalidOption, $"{ReadOption.Where} takes COLUMN=TEXT, not {Phrases.Quote(condition)}.");
        }

        Column = table.Find(column, ReadOption.Where);
        _text = text;
        _bytes = Encoding.UTF8.GetBytes(text);
        _number = NumberText.TryPlain(_bytes, (byte)'.', out double number) && Math.Abs(number) < 1e15 ? number : double.NaN;
    }

    public ColumnProfile Column { get; }

    /// <summary>The same text, in the same case. 1 also matches 1.0, but 7 does not match the id 007.</summary>
    public bool IsMet(RowCursor row)
    {
        ReadOnlySpan<byte> cell = row[Column.Index];
        if (cell.SequenceEqual(_bytes))
            return true;

        if (!double.IsNaN(_number) && (cell.ContainsAny((byte)'.', (byte)',') || _text.Contains('.', StringComparison.Ordinal)))
            return NumberText.Read(cell).Either == _number;

        return (!Ascii.IsValid(cell) || cell.Contains((byte)'"')) && row.Text(Column.Index) == _text;
    }

    /// <summary>A sentence that shows what the column holds, for when no row matched.</summary>
    public string Hint()
    {
        var seen = new List<string>();
        foreach (string text in new HashSet<string>(Column.Texts))
            seen.Add(Phrases.Quote(text));

        return $"The first rows of {Column.Description} hold {Phrases.List(seen, limit: 6)}.";
    }
}
