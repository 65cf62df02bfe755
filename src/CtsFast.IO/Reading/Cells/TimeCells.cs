using System.Runtime.CompilerServices;

namespace CtsFast.IO;

/// <summary>Reads the time of a row: a number, or for dates the seconds from 1970-01-01 UTC.</summary>
internal sealed class TimeCells
{
    private readonly ColumnProfile[] _columns;
    private readonly CalendarParts? _parts;
    private readonly double _serialOfEpoch;
    private readonly double _ticksInSecond;
    private readonly int _first;
    private readonly NumberCells? _numbers;
    private readonly MissingCodes _missing;
    private readonly Form _form;

    public TimeCells(Table table, ColumnProfile[] columns)
    {
        _columns = columns = CalendarParts.InOrder(columns);
        _first = columns[0].Index;
        _missing = table.MissingIn(columns[0]);
        _form = FormOf(table, columns);
        _numbers = _form is Form.Number or Form.Serial or Form.Unix ? new NumberCells(table, columns[0]) : null;
        _parts = columns.Length > 1 ? new CalendarParts(table.Source, columns, _form is not (Form.Parts or Form.Clock)) : null;
        _serialOfEpoch = table.SerialOfEpoch;
        _ticksInSecond = TicksInSecond(columns[0]);
        if (table.Options.Ages && IsDates)
        {
            throw new InvalidFileException(
                FileProblem.InvalidOption,
                $"{table.Source}: {columns[0].Description} holds dates, not ages. Leave out {ReadOption.Ages}.");
        }

        if (Remark(table.Options) is { } remark)
            table.Notices.Note(NoteKind.TimesInterpreted, $"Read {columns[0].Description} as {remark}");

        if (_form == Form.Number && table.Options.TimeFormat is null
            && PackedTimes.Find(Column.Values.FindAll(double.IsFinite)) is var (kind, sample))
        {
            table.Notices.Warn(
                NoteKind.PackedTimes,
                $"The times in {Column.Description} look like {kind}, but count as plain numbers, with false gaps. " +
                $"Write them as in {sample}, or give {ReadOption.NumericTimes}.");
        }
    }

    private enum Form
    {
        Number,
        Clock,
        Date,
        Serial,
        Unix,
        Digits,
        OpenDigits,
        Parts,
    }

    public bool IsDates => _form >= Form.Date;

    /// <summary>Null unless the times are numbers as they stand.</summary>
    public NumberCells? Plain => _form == Form.Number ? _numbers : null;

    public bool IsClock => _form == Form.Clock;

    public ColumnProfile Column => _columns[0];

    /// <summary>False if the cells hold no time. A missing one gives NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(RowCursor row, out WrittenDate time)
    {
        if (_form != Form.Number)
            return TryReadDate(row, out time);

        bool isNumber = _numbers!.TryRead(row, out double number);
        time = new WrittenDate(number, WrittenDate.Settled);
        return isNumber;
    }

    public Sentence Complaint(RowCursor row)
    {
        string cells = Phrases.Quote(string.Join(' ', Array.ConvertAll(_columns, column => row.Text(column.Index))));
        if (_form == Form.Number && !Column.IsText)
            return $"{cells} in {Column.Description} {_numbers!.Complaint(row[_first])}";

        return $"{cells} in {Column.Description} is not a time like the others. " +
            $"Write it as in 2024-03-01T12:00, or choose another column with {ReadOption.Time}.";
    }

    private static Form FormOf(Table table, ColumnProfile[] columns)
    {
        ColumnProfile first = columns[0];
        if (table.Options.TimeFormat is { } format && first.IsNumeric && (format != TimeFormat.Number || columns.Length == 1))
            return format == TimeFormat.Number ? Form.Number : format == TimeFormat.Serial ? Form.Serial : Form.Unix;

        if (first.HoldsDates || first.IsClock)
            return first.HoldsDates ? Form.Date : Form.Clock;

        bool namedDate = ColumnNames.SuggestsDates(first.Words);
        List<double> numbers = first.Values.FindAll(double.IsFinite);
        if (numbers.Count > (namedDate ? 0 : 2) && numbers.TrueForAll(number => IsDateInDigits(number, namedDate)))
            return Form.Digits;

        if (columns.Length == 1 && PackedTimes.AreMonths(numbers))
            return Form.Digits;

        if (namedDate && !first.Words.Contains("timestamp") && AreOpenDigits(first))
            return Form.OpenDigits;

        // The years 1954 to 2036. A modified Julian date of the last thirty years lies above them.
        if (numbers.Count > 0 && (namedDate || columns.Length > 1) && numbers.TrueForAll(number => number is >= 2e4 and < 5e4))
            return Form.Serial;

        return columns.Length > 1 ? Form.Parts : Form.Number;
    }

    private static bool IsDateInDigits(double number, bool monthsToo) =>
        (monthsToo || number >= 1e7) && FromDigits(number) is > -6e9 and < 4.2e9;

    /// <summary>Whether the numbers are all dates such as 240315 or 15032024, in one order.</summary>
    private static bool AreOpenDigits(ColumnProfile column)
    {
        List<double> numbers = column.Values.FindAll(double.IsFinite);
        bool AllExist(DateOrder order) => numbers.TrueForAll(number => OpenDate(number).Resolve(order) is > -6e9 and < 4.2e9);

        // A spreadsheet drops a leading zero, but five digits throughout are a serial or a Julian date.
        return column.Texts.Exists(text => text.Length is >= 6 and <= 8 && !text.AsSpan().ContainsAnyExceptInRange('0', '9'))
            && (AllExist(DateOrder.DayFirst) || AllExist(DateOrder.MonthFirst) || AllExist(DateOrder.YearFirst));
    }

    private static WrittenDate OpenDate(double number)
    {
        if (number is not (> 100 and < 1e8) || !double.IsInteger(number))
            return new WrittenDate(double.NaN, WrittenDate.Settled);

        (int front, int last) = Math.DivRem((int)number, number < 1e6 ? 100 : 10_000);
        return WrittenDate.Open(front / 100, front % 100, last);
    }

    /// <summary>The seconds of a date written as yyyymm, yyyymmdd, and so on down to the second.</summary>
    private static double FromDigits(double number)
    {
        if (number is not (>= 1e5 and < 1e14) || !double.IsInteger(number))
            return double.NaN;

        long digits = number < 1e6 ? ((long)number * 100) + 1 : (long)number;
        while (digits < 1e13)
            digits *= 100;

        (long day, long clock) = Math.DivRem(digits, 1_000_000);
        bool valid = day < 1e8 && clock / 10_000 <= 24 && clock / 100 % 100 < 60 && clock % 100 < 60;
        double midnight = WrittenDate.Midnight((int)(day / 10_000), (int)(day / 100 % 100), (int)(day % 100));
        return valid ? midnight + (clock / 10_000 * 3600) + (clock / 100 % 100 * 60) + (clock % 100) : double.NaN;
    }

    /// <summary>Seconds from 1970 stay below 1e11 until the year 5138, so larger counts are of ms, µs or ns.</summary>
    private static double TicksInSecond(ColumnProfile column)
    {
        double ticks = 1;
        foreach (double count in column.Values)
        {
            while (Math.Abs(count) >= 1e11 * ticks && ticks < 1e9)
                ticks *= 1000;
        }

        return ticks;
    }

    private bool LooksLikeUnixTimes() =>
        (Column.Key == "time" || ColumnNames.SuggestsDates(Column.Words))
        && Column.Values.TrueForAll(count => count / _ticksInSecond is > 3e8 and < 4e9);

    private Sentence? Remark(SeriesReadOptions options) => _form switch
    {
        Form.Serial when options.TimeFormat is null => AsDates("spreadsheet dates"),
        Form.Digits => AsDates("dates in digits, as 20240301 is"),
        Form.OpenDigits => AsDates("dates in digits, as 240301 and 01032024 are"),
        Form.Clock => $"hours and minutes from 0:00, counted in {TimeAxis.Dates(options.TimeUnit).UnitName}.",
        Form.Date when Column.Texts is [[>= 'A', _, _, '-', _, _] month, ..] => $"months: {Phrases.Quote(month)} ends in a year.",
        Form.Number when options.TimeFormat is null && LooksLikeUnixTimes() =>
            Sentence.Of($"plain numbers. If they count from 1970, {ReadOption.UnixTimes} makes them dates."),
        Form.Number when options.TimeUnit != TimeUnit.Days =>
            Sentence.Of($"plain numbers, which {ReadOption.TimeUnit} does not change."),
        Form.Number when !options.Ages && ColumnNames.SuggestsAges(Column.Words) =>
            Sentence.Of($"times that run forwards. If they are ages before the present, add {ReadOption.Ages}."),
        _ => null,
    };

    private static Sentence AsDates(string form) => $"{form}. {ReadOption.NumericTimes} keeps the numbers.";

    private bool IsMissing(ReadOnlySpan<byte> cell) => Cells.IsMissing(cell) || _missing.IsDeclared(cell);

    private bool TryReadDate(RowCursor row, out WrittenDate time)
    {
        ReadOnlySpan<byte> cell = row[_first];
        time = new WrittenDate(double.NaN, WrittenDate.Settled);
        if (_form is Form.Date or Form.Clock)
        {
            if (DateText.TryParse(cell, out WrittenDate date) && date.IsClock == IsClock)
                time = date;
        }
        else if (_form == Form.OpenDigits)
        {
            time = OpenDate(NumberText.Read(cell).Either);
        }
        else
        {
            time = time with { Seconds = _form == Form.Parts ? 0 : FromNumber(row) };
        }

        if (_parts is not null)
            time = time with { Seconds = time.Seconds + _parts.Read(row) };

        for (int i = 0; double.IsNaN(time.Seconds) && i < _columns.Length; i++)
        {
            if (IsMissing(row[_columns[i].Index]))
                return true;
        }

        return !double.IsNaN(time.Seconds);
    }

    private double FromNumber(RowCursor row)
    {
        if (_numbers is null)
            return FromDigits(NumberText.Read(row[_first]).Either);

        double number = _numbers.TryRead(row, out double read) ? read : double.NaN;
        return _form == Form.Unix ? number / _ticksInSecond : Math.Round((number - _serialOfEpoch) * 86400, 3);
    }
}
