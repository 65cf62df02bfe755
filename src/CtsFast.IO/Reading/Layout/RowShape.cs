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
        bool cutsNumbers = false;
        for (int i = 0; i < row.Count; i++)
        {
            ReadOnlySpan<byte> cell = row[i];
            if (cell.IsEmpty)
                continue;

            Filled++;
            Used = i + 1;
            CellKind kind = i < 64 ? Cells.KindOf(cell) : CellKind.Missing;
            cutsNumbers |= row.Separator == ',' && kind != CellKind.Date && EndsInHalfANumber(cell);
            if (kind == CellKind.Text)
            {
                Text |= 1UL << i;
            }
            else if (kind != CellKind.Missing)
            {
                Data |= 1UL << i;
                DataBytes += cell.Length + 1;
            }
        }

        DataBytes /= cutsNumbers ? 4 : 1;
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

    // Cut at its decimal commas, "1,5 234,5" leaves the cell "5 234" between two that pass for numbers.
    private static bool EndsInHalfANumber(ReadOnlySpan<byte> cell) =>
        cell[0] is (>= (byte)'0' and <= (byte)'9') or (byte)'"'
        && cell.LastIndexOfAny((byte)' ', (byte)'\t') is var gap and > 0
        && NumberText.Read(cell[(gap + 1)..]).IsNumber;
}
