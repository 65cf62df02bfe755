using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Presents columns in memory to the reader, which chooses among them and cleans them as it does a file's.</summary>
internal sealed class MemoryTable : TableConverter
{
    private readonly Column[] _columns;
    private int _row;

    /// <summary>With <paramref name="asText"/>, the names come first, for a reader that copies the bytes.</summary>
    public MemoryTable(Column[] columns, string source, bool asText)
        : base(source, "table")
    {
        _columns = columns;
        _row = asText ? -1 : 0;
        Names = asText ? null : Array.ConvertAll(columns, column => column.Name);
    }

    public override string Format => "columns in memory";

    protected override bool WriteRow()
    {
        if (_row == _columns[0].Count)
            return false;

        for (int i = 0; i < _columns.Length; i++)
        {
            if (_row < 0)
                Write(_columns[i].Name);
            else if (IsWanted(i))
                WriteCell(_columns[i]);
            else
                WriteEmpty();
        }

        _row++;
        return true;
    }

    // A missing cell is spelled out, since a row with nothing in it would lose its place.
    private void WriteCell(Column column)
    {
        if (column.Kind == ColumnKind.Number && !double.IsNaN(column.Numbers.Span[_row]))
            Write(column.Numbers.Span[_row]);
        else if (column.Kind == ColumnKind.Date && column.Dates[_row] is { } date)
            Write(date);
        else if (column.Kind == ColumnKind.Boolean && column.Booleans[_row] is { } answer)
            Write(answer ? 1L : 0L);
        else
            Write((column.Kind == ColumnKind.Text ? column.Texts[_row] : null) ?? "NA");
    }
}
