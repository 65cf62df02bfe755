using System.Numerics;

namespace CtsFast.IO;

/// <summary>Which of a row's first 64 cells hold data (numbers, dates) and which hold words, as bit masks.</summary>
internal sealed class RowShape
{
    public RowShape(RowCursor row, bool isComment)
    {
        Position = row.Start;
        Line = row.Line;
        IsComment = isComment;
        if (isComment || row.IsRule())
            return;

        Width = row.Count;
        for (int i = 0; i < row.Count; i++)
        {
            ReadOnlySpan<byte> cell = row[i];
            if (cell.IsEmpty)
                continue;

            Filled++;
            Used = i + 1;
            CellKind kind = i < 64 ? Cells.KindOf(cell) : CellKind.Missing;
            if (kind == CellKind.Text)
            {
                Text |= 1UL << i;
            }
            else if (kind != CellKind.Missing)
            {
                // Cut at its commas, "1,5 234,5" would pass for three numbers.
                bool doubtful = kind == CellKind.Number && row.Separator == ',' && cell.Contains((byte)' ');
                Data |= 1UL << i;
                DataBytes += doubtful ? 0 : cell.Length + 1;
            }
        }
    }

    public int Position { get; }

    public int Line { get; }

    public bool IsComment { get; }

    public int Width { get; }

    /// <summary>The width without empty cells at the end.</summary>
    public int Used { get; }

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled { get; }

    public ulong Data { get; }

    public ulong Text { get; }

    public int DataBytes { get; }

    /// <summary>Whether the row says nothing of a table's shape: a comment, a rule, or only empty and missing cells.</summary>
    public bool IsNeutral => (Data | Text) == 0;

    public int DataIn(ulong columns) => BitOperations.PopCount(Data & columns);

    public int TextIn(ulong columns) => BitOperations.PopCount(Text & columns);

    public bool Continues(RowShape above) => DataIn(above.Data) > DataIn(above.Text) + TextIn(above.Data);
}
