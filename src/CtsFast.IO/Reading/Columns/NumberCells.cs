using System.Runtime.CompilerServices;

namespace CtsFast.IO;

/// <summary>Reads the numbers of one column, with the decimal mark that its cells, or else the table's, show.</summary>
internal sealed class NumberCells
{
    private readonly MissingCodes _missing;
    private readonly int _index;
    private readonly byte _mark;
    private readonly bool _markIsKnown;

    public NumberCells(Table table, ColumnProfile column)
    {
        Column = column;
        _index = column.Index;
        _missing = table.Missing;
        char? mark = table.Options.DecimalMark is { } given && !table.HasTypedNumbers ? given : MarkOf(table, column);
        _mark = (byte)(mark ?? '.');
        _markIsKnown = mark is not null;
    }

    public ColumnProfile Column { get; }

    /// <summary>False if the cell is no number. A missing value or a limit gives NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(RowCursor row, out double number) =>
        row.TryPlainNumber(_index, _mark, out number) || TryReadOther(row, out number);

    /// <summary>The rest of a sentence about a cell that could not be read.</summary>
    public static string Complaint(ReadOnlySpan<byte> cell) => NumberText.Read(cell).IsNumber
        ? "does not have the decimal mark of the other numbers. Correct it, or give --decimal point or --decimal comma."
        : "is not a number. Correct it, declare it with --missing, or choose another column.";

    private static char? MarkOf(Table table, ColumnProfile column)
    {
        MarkEvidence own = column.Marks;
        if (own.Points + own.Commas > 0)
            return own.Commas > own.Points ? ',' : '.';

        bool points = Array.Exists(table.Columns, other => other.IsNumeric && other.Marks.Points > 0);
        bool commas = Array.Exists(table.Columns, other => other.IsNumeric && other.Marks.Commas > 0);
        char? written = own.Ambiguous is null ? null : own.Ambiguous.Contains(',', StringComparison.Ordinal) ? ',' : '.';
        if (table.HasTypedNumbers && written != ',')
            return written;

        if (points != commas)
            return commas ? ',' : '.';

        char separator = (char)table.Layout.Separator;
        bool doubtful = written == ',' ? separator != ';' || own.HasHundreds : separator is ';' or '\t' && own.HasHundreds;
        if (written is not null && doubtful)
        {
            throw new InvalidFileException(
                $"{table.Source}: {Phrases.Quote(own.Ambiguous!)} in {column.Description} could have a decimal mark or grouped " +
                "thousands. Give --decimal point or --decimal comma.");
        }

        if (written is not null && separator == ';')
        {
            (string used, string other) = written == ',' ? ("comma", "point") : ("point", "comma");
            table.Warnings.Add(
                $"Read {Phrases.Quote(own.Ambiguous!)} with a decimal {used}. For thousands, give --decimal {other}.");
        }

        return written;
    }

    private bool TryReadOther(RowCursor row, out double number)
    {
        ReadOnlySpan<byte> cell = row[_index];
        if (NumberText.TryPlain(cell, _mark, out number))
            return true;

        number = double.NaN;
        if (Cells.IsMissing(cell) || _missing.IsDeclared(cell) || Cells.IsLimit(cell))
            return true;

        NumberReadings readings = NumberText.Read(cell);
        if (_markIsKnown)
        {
            number = _mark == ',' ? readings.WithComma : readings.WithPoint;
        }
        else if (!readings.IsAmbiguous)
        {
            number = readings.Either;
        }

        // A code such as -999.9 keeps its point in some files of decimal commas.
        if (double.IsNaN(number) && _missing.IsDeclared(readings.Either))
            number = readings.Either;

        return !double.IsNaN(number);
    }
}
