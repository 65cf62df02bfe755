namespace CtsFast.IO;

/// <summary>What one column adds to a time that spans several, from the largest part down.</summary>
internal enum CalendarPart
{
    Unknown,
    Year,
    Quarter,
    Month,
    Week,
    DayOfYear,
    Day,
    Date,
    Hour,
    Clock,
    Minute,
    Second,
    HalfOfDay,
    Zone,
}

/// <summary>Puts a time together from several columns. Each has the part that its name or cells show, or else the next.</summary>
internal sealed class CalendarParts
{
    private readonly ColumnProfile[] _columns;
    private readonly CalendarPart[] _parts;
    private readonly bool _clockDropsZeros;

    public CalendarParts(string source, ColumnProfile[] columns, bool startsWithDate)
    {
        _columns = columns;
        _parts = new CalendarPart[columns.Length];
        _parts[0] = startsWithDate ? CalendarPart.Date : Of(columns[0], CalendarPart.Unknown);
        bool valid = _parts[0] is CalendarPart.Date or CalendarPart.Year;
        for (int i = 1; i < columns.Length; i++)
        {
            _parts[i] = Of(columns[i], _parts[i - 1]);
            valid &= MayFollow(_parts[i], _parts[i - 1]);
        }

        if (!valid)
        {
            throw new InvalidFileException(
                FileProblem.InvalidOption,
                $"{source}: {Phrases.Quote(ColumnChoice.Titles(columns))} do not make one time. " +
                $"Give {ReadOption.Time} a date and a clock, or the year, the month, the day and so on.");
        }

        if (startsWithDate && _parts[1] < CalendarPart.Minute && !TimeFinder.HasWholeDays(columns[0]))
        {
            throw new InvalidFileException(
                FileProblem.InvalidOption,
                $"{source}: {columns[0].Description} already holds the time of day. Give it to {ReadOption.Time} alone.");
        }

        int clock = Array.FindIndex(_parts, part => part is CalendarPart.Hour or CalendarPart.Clock);
        _clockDropsZeros = clock > 0
            && columns[clock].IsNumeric
            && columns[clock].Values.Exists(number => number >= 100)
            && columns[clock].Values.TrueForAll(number => !(number > 2400 || number % 100 >= 60 || number % 1 > 0));
    }

    /// <summary>The part that a column's name or cells show; <paramref name="before"/> tells which "mm" is meant.</summary>
    public static CalendarPart Shown(ColumnProfile column, CalendarPart before) => column.Key switch
    {
        _ when column.IsClock => CalendarPart.Clock,
        _ when column.IsDate => CalendarPart.Date,
        _ when column.IsText && column.Texts.TrueForAll(IsHalfOfDay) => CalendarPart.HalfOfDay,
        "year" or "yr" or "yyyy" or "yy" or "jahr" => CalendarPart.Year,
        "quarter" or "qtr" => CalendarPart.Quarter,
        "mm" => before >= CalendarPart.Day ? CalendarPart.Minute : CalendarPart.Month,
        "month" or "mo" or "mon" or "monat" => CalendarPart.Month,
        "week" or "wk" => CalendarPart.Week,
        "doy" or "dayofyear" or "yday" or "jday" or "julianday" => CalendarPart.DayOfYear,
        "day" or "dy" or "dd" or "tag" => CalendarPart.Day,
        "hour" or "hr" or "hh" or "stunde" => CalendarPart.Hour,
        "mn" when before == CalendarPart.Year => CalendarPart.Month,
        "minute" or "min" or "mn" => CalendarPart.Minute,
        "second" or "sec" or "ss" => CalendarPart.Second,
        _ => CalendarPart.Unknown,
    };

    /// <summary>The columns with the largest part first, if they start with another and all show their parts.</summary>
    public static ColumnProfile[] InOrder(ColumnProfile[] columns)
    {
        if (columns.Length < 2 || Shown(columns[0], CalendarPart.Unknown) is CalendarPart.Year or CalendarPart.Date)
            return columns;
        int[] parts = Array.ConvertAll(columns, column => (int)Shown(column, CalendarPart.Unknown));
        ColumnProfile[] sorted = [.. columns];
        Array.Sort(parts, sorted);
        return parts[0] == (int)CalendarPart.Unknown ? columns : sorted;
    }

    /// <summary>The seconds from 1970-01-01 UTC, or from the date in the first column; NaN if a cell is not its part.</summary>
    public double Read(RowCursor row)
    {
        (int year, int month) = (0, 1);
        (double day, double clock) = (0, 0);
        for (int i = _parts[0] == CalendarPart.Date ? 1 : 0; i < _parts.Length; i++)
        {
            ReadOnlySpan<byte> cell = row[_columns[i].Index];
            CalendarPart part = _parts[i];
            if (part > CalendarPart.Date)
            {
                clock = Advance(clock, part, cell, _columns[i]);
                continue;
            }

            double number = part == CalendarPart.Month && cell is [>= (byte)'A', ..]
                ? CalendarWords.Month(cell)
                : NumberText.Read(part == CalendarPart.Quarter ? cell.TrimStart((byte)'Q') : cell).Either;
            if (!(number is >= 0 and <= 9999 && double.IsInteger(number)))
                return double.NaN;
            int count = (int)number;
            year = part == CalendarPart.Year ? WrittenDate.FullYear(count) : year;
            month = part == CalendarPart.Month ? count : part == CalendarPart.Quarter ? (3 * count) - 2 : month;
            day = part switch
            {
                CalendarPart.Week => WrittenDate.MondayOfWeek(year, count),
                CalendarPart.DayOfYear => WrittenDate.DayOfYear(year, count),
                _ => WrittenDate.Midnight(year, month, part == CalendarPart.Day ? count : 1),
            };
        }

        return day + clock;
    }

    private static bool IsHalfOfDay(string text) => text.ToUpperInvariant() is "AM" or "PM" or "";

    private static CalendarPart Of(ColumnProfile column, CalendarPart before) => (Shown(column, before), before) switch
    {
        (CalendarPart.Day, CalendarPart.Year) => CalendarPart.DayOfYear,
        (CalendarPart.Date, not CalendarPart.Unknown) => CalendarPart.Clock,
        (not CalendarPart.Unknown and var shown, _) => shown,
        (_, CalendarPart.Unknown) => CalendarPart.Year,
        (_, CalendarPart.Year) => CalendarPart.Month,
        (_, CalendarPart.Month) => CalendarPart.Day,
        _ when column.IsText && !column.Texts.Exists(text => text is [>= '0' and <= '9', ..]) => CalendarPart.Zone,
        (_, CalendarPart.Date) => CalendarPart.Clock,
        (_, CalendarPart.Hour) => CalendarPart.Minute,
        (_, CalendarPart.Minute) => CalendarPart.Second,
        _ => column.IsNumeric && !column.Values.Exists(number => number > 24) ? CalendarPart.Hour : CalendarPart.Clock,
    };

    private static bool MayFollow(CalendarPart part, CalendarPart before) => part switch
    {
        CalendarPart.Quarter or CalendarPart.Month or CalendarPart.Week or CalendarPart.DayOfYear => before == CalendarPart.Year,
        CalendarPart.Day => before == CalendarPart.Month,
        CalendarPart.Hour or CalendarPart.Clock => before is >= CalendarPart.DayOfYear and <= CalendarPart.Date,
        CalendarPart.Minute => before == CalendarPart.Hour,
        CalendarPart.Second => before is CalendarPart.Minute or CalendarPart.Clock,
        CalendarPart.HalfOfDay => before is >= CalendarPart.Hour and < CalendarPart.HalfOfDay,
        _ => part == CalendarPart.Zone && before is >= CalendarPart.Date and < CalendarPart.Zone,
    };

    private static double Within(ReadOnlySpan<byte> cell, double most) =>
        NumberText.Read(cell).Either is var number && number >= 0 && number <= most ? number : double.NaN;

    private double Advance(double clock, CalendarPart part, ReadOnlySpan<byte> cell, ColumnProfile column) => part switch
    {
        CalendarPart.Hour when !_clockDropsZeros && (cell.Length != 4 || cell.ContainsAny(".,"u8)) =>
            clock + (3600 * Within(cell, 24)),
        CalendarPart.Hour or CalendarPart.Clock => clock + Clock(cell, column),
        CalendarPart.Minute => clock + (60 * Within(cell, 60)),
        CalendarPart.Second => clock + Within(cell, 61),
        CalendarPart.HalfOfDay when clock < 13 * 3600 && cell is [var half, _] && (half | 0x20) is 'a' or 'p' =>
            (clock % 43200) + ((half | 0x20) == 'p' ? 43200 : 0),
        CalendarPart.Zone => clock - DateText.ParseZone(cell),
        _ => double.NaN,
    };

    /// <summary>A clock, one on a spreadsheet's day zero, a fraction of a day, or hhmm.</summary>
    private double Clock(ReadOnlySpan<byte> cell, ColumnProfile column)
    {
        if (column.IsOnDayZero)
            return DateText.TryParse(cell, out WrittenDate date) ? ((date.Seconds % 86400) + 86400) % 86400 : double.NaN;
        if (!column.IsNumeric)
            return DateText.ParseClock(cell);
        double number = NumberText.Read(cell).Either;
        if (number is > 0 and < 1)
            return Math.Round(number * 86400, 3);
        if (_clockDropsZeros && cell.Length < 4 && number >= 0 && number % 100 < 60)
            return (Math.Floor(number / 100) * 3600) + (number % 100 * 60);
        return cell.Length is 4 or 6 || number == 0 ? DateText.ParseClock(cell) : double.NaN;
    }
}
