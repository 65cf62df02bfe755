using System.Runtime.CompilerServices;

namespace CtsFast.IO;

/// <summary>Reads the numbers of one column, with the decimal mark that its cells, or else the table's, show.</summary>
internal sealed class NumberCells
{
    /// <summary>A byte that no number holds, so that the quick path takes whole numbers only.</summary>
    private const byte NoMark = (byte)'\n';

    private readonly int _index;

    /// <summary>The column for the quick path; none for percentages, among which a bare number may be a fraction.</summary>
    private readonly int _quickIndex;
    private readonly bool _inPercent;
    private readonly bool _isTyped;
    private readonly char? _markOfText;
    private byte _mark;
    private bool _markIsKnown;

    public NumberCells(Table table, ColumnProfile column)
    {
        Column = column;
        _index = column.Index;
        _inPercent = column.Marks.Percentage is not null;
        _quickIndex = _inPercent ? int.MaxValue : _index;
        if (column.Marks.Percentage is { } example)
        {
            table.Notices.Note(
                NoteKind.Percentages, $"Read {column.Description} in percent: {Phrases.Quote(example)} is not divided by 100.");
        }

        Missing = table.MissingIn(column);
        _isTyped = table.HasTypedNumbers;
        _markOfText = table.Options.DecimalMark ?? (column.Marks.Commas > 0 ? ',' : null);
        char? mark = table.Options.DecimalMark is { } given && !table.HasTypedNumbers ? given : MarkOf(table, column);
        bool mayBeGrouped = !_isTyped && PointMayGroup(table, column);
        _mark = mark is { } known ? (byte)known : mayBeGrouped ? NoMark : (byte)'.';
        _markIsKnown = mark is not null;
    }

    public ColumnProfile Column { get; }

    public MissingCodes Missing { get; }

    public int QuickIndex => _quickIndex;

    /// <summary>The decimal mark for the quick path, as far as it is known.</summary>
    public byte Mark => _mark;

    /// <summary>False if the cell is no number. A missing value or a limit gives NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(RowCursor row, out double number) =>
        row.TryPlainNumber(_quickIndex, _mark, out number) || TryReadOther(row, out number);

    /// <summary>The rest of a sentence about a cell that could not be read.</summary>
    public Sentence Complaint(ReadOnlySpan<byte> cell) => NumberText.Read(cell) switch
    {
        { IsNumber: false } =>
            Sentence.Of($"is not a number. Correct it, declare it with {ReadOption.Missing}, or choose another column."),
        var readings when DiffersInPercent(cell, readings) => Sentence.Of(
            $"stands in a column where only some numbers have a percent sign. " +
            $"Write them all alike, or declare it with {ReadOption.Missing}."),
        _ => Sentence.Of(
            $"does not clearly have the decimal mark of the other numbers. " +
            $"Correct it, or give {ReadOption.DecimalPoint} or {ReadOption.DecimalComma}."),
    };

    /// <summary>Whether 2.991 may well be a whole number: semicolons and dates with dots go with decimal commas.</summary>
    private static bool PointMayGroup(Table table, ColumnProfile column) =>
        table.Layout.Separator == ';'
        || (table.Layout.Separator == '\t' && column.Marks.HasHundreds)
        || (table.Layout.Separator == '\t'
            && Array.Exists(table.Columns, other => other.IsDate && other.Texts[0] is [_, _, '.', ..]));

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
        if (table.Options.DecimalMark is { } given)
            return given;
        if ((points && !table.HasTypedNumbers) != commas)
            return commas ? ',' : '.';

        char separator = (char)table.Layout.Separator;
        bool doubtful = written == ',' ? separator != ';' || own.HasHundreds : PointMayGroup(table, column);
        if (written is not null && doubtful)
        {
            throw new InvalidFileException(
                FileProblem.AmbiguousDecimal,
                $"{table.Source}: {Phrases.Quote(own.Ambiguous!)} in {column.Description} could have a decimal mark or grouped " +
                $"thousands. Give {ReadOption.DecimalPoint} or {ReadOption.DecimalComma}.");
        }

        if (written == ',')
        {
            table.Notices.Warn(
                NoteKind.DecimalAssumed,
                $"Read {Phrases.Quote(own.Ambiguous!)} with a decimal comma. For thousands, give {ReadOption.DecimalPoint}.");
        }

        return written;
    }

    private bool DiffersInPercent(ReadOnlySpan<byte> cell, NumberReadings readings) =>
        readings.IsNumber && Cells.IsPercentage(cell) != _inPercent
        && readings.Either != 0 && !Missing.IsDeclared(readings.Either);

    private bool TryReadOther(RowCursor row, out double number)
    {
        ReadOnlySpan<byte> cell = row[_index];
        cell = cell.IndexOf(" #"u8) is var remark and > 0 ? cell[..remark].TrimEnd((byte)' ') : cell;
        if (!_inPercent && NumberText.TryPlain(cell, _mark, out number))
            return true;

        number = double.NaN;
        if (Cells.IsMissing(cell) || Missing.IsDeclared(cell) || Cells.IsLimit(cell))
            return true;

        NumberReadings readings = NumberText.Read(cell);
        if (DiffersInPercent(cell, readings))
            return false;

        if (_isTyped && _mark == '.' && cell.Contains((byte)','))
        {
            // This is text among stored numbers, whose points say nothing of its decimal mark.
            number = !readings.IsAmbiguous ? readings.Either
                : _markOfText switch { ',' => readings.WithComma, '.' => readings.WithPoint, _ => double.NaN };
        }
        else if (_markIsKnown)
        {
            number = _mark == ',' ? readings.WithComma : readings.WithPoint;
        }
        else if (!readings.IsAmbiguous)
        {
            number = readings.Either;
            _markIsKnown = double.IsNaN(readings.WithPoint) != double.IsNaN(readings.WithComma);
            _mark = !_markIsKnown ? _mark : double.IsNaN(readings.WithPoint) && !_isTyped ? (byte)',' : (byte)'.';
        }

        // A code such as -999.9 keeps its point in some files of decimal commas.
        if (double.IsNaN(number) && Missing.IsDeclared(readings.Either))
            number = readings.Either;

        return !double.IsNaN(number);
    }
}
