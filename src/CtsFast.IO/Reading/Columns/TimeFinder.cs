namespace CtsFast.IO;

/// <summary>Finds the column, or the columns, that hold the times.</summary>
internal static class TimeFinder
{
    /// <summary>By their names and contents, among the free columns; empty if nothing marks them.</summary>
    public static ColumnProfile[] ByHeader(Table table, List<ColumnProfile> free)
    {
        List<ColumnProfile> usable = free.FindAll(column => column.IsNumeric || column.IsDate || column.IsClock);
        usable.RemoveAll(column => Array.Exists(table.Columns, other => ColumnNames.IsErrorOf(column, other)));
        for (int i = 1; i < usable.Count; i++)
        {
            if (usable[i - 1].Key == "date" && HasWholeDays(usable[i - 1]) && IsFractionOfDay(usable[i]))
                return [usable[i - 1], usable[i]];
        }

        ColumnProfile[] parts = Parts(free);
        ColumnProfile? found = Choose(table, usable, column => ColumnNames.IsTime(column.Key) && !column.IsClock)
            ?? Choose(table, usable, column => column.IsDate);
        if (found is null && parts.Length > 1)
            return parts;

        bool IsPlausible(ColumnProfile column) => column == usable[0] || column.IsOrdered;
        found ??= Choose(table, usable, column => column.IsClock && ColumnNames.IsTime(column.Key))
            ?? Choose(table, usable, column => column.Key == "t" && IsPlausible(column))
            ?? Choose(table, usable, column => column.Key == "age")
            ?? Choose(table, usable, column => ColumnNames.MentionsTime(column.Words) && IsPlausible(column))
            ?? Choose(table, usable, column => ColumnNames.IsTimeUnit(column.Key) && column.IsOrdered)
            ?? Choose(table, usable, column => column.IsClock)
            ?? Choose(table, free, column => ColumnNames.IsTime(column.Key));
        return found is null ? [] : WithClock(found, free);
    }

    /// <summary>A column of whole days, with those that give the time of day if there are such.</summary>
    public static ColumnProfile[] WithClock(ColumnProfile day, List<ColumnProfile> others)
    {
        bool wholeDays = (day.IsDate || ColumnNames.SuggestsDates(day.Words)) && HasWholeDays(day);
        List<ColumnProfile> clocks = others.FindAll(column =>
            column != day && (column.IsClock || (column.IsNumeric && PartOf(column) == CalendarPart.Hour)));
        bool IsBeside(ColumnProfile column) => Math.Abs(column.Index - day.Index) == 1;
        ColumnProfile? clock = clocks.Find(column => ColumnNames.IsTime(column.Key) || ColumnNames.IsClock(column.Key))
            ?? clocks.Find(column => IsBeside(column) && (column.Name.Length == 0 || !day.IsUnique))
            ?? clocks.Find(column => IsBeside(column) && ColumnNames.MentionsTime(column.Words));
        return wholeDays && clock is not null ? WithSmallerParts([day, clock], others) : [day];
    }

    public static bool HasWholeDays(ColumnProfile column) =>
        column.HoldsDates ? column.HasWholeDays : column.Values.TrueForAll(value => !(value % 1 > 0));

    // A spreadsheet saves a clock so once its format is lost.
    private static bool IsFractionOfDay(ColumnProfile column) =>
        column is { Key: "time", IsNumeric: true } && !column.Values.Exists(value => value is < 0 or >= 1);

    private static CalendarPart PartOf(ColumnProfile column) => CalendarParts.Shown(column, CalendarPart.Unknown);

    private static ColumnProfile[] Parts(List<ColumnProfile> free)
    {
        ColumnProfile? Find(CalendarPart part) => free.Find(column =>
            CalendarParts.Shown(column, CalendarPart.Year) == part
            && (column.IsNumeric ? HasWholeDays(column) : column.IsText && part is CalendarPart.Month or CalendarPart.Quarter));

        if (Find(CalendarPart.Year) is not { } year)
            return [];
        ColumnProfile? month = Find(CalendarPart.Month);
        ColumnProfile? day = month is null ? null : Find(CalendarPart.Day);
        if ((day ?? Find(CalendarPart.DayOfYear)) is not { } last)
            return (month ?? Find(CalendarPart.Quarter) ?? Find(CalendarPart.Week)) is { } period ? [year, period] : [];
        List<ColumnProfile> parts = day is null ? [year, last] : [year, month!, day];
        ColumnProfile? clock = Find(CalendarPart.Hour)
            ?? free.Find(column => column.IsClock && (column.Index == last.Index + 1 || ColumnNames.IsTime(column.Key)));
        return clock is null ? [.. parts] : WithSmallerParts([.. parts, clock], free);
    }

    // "min" beside "max" is no minute, so from the hour on the parts must stand side by side.
    private static ColumnProfile[] WithSmallerParts(List<ColumnProfile> parts, List<ColumnProfile> others)
    {
        CalendarPart last = PartOf(parts[^1]);
        while (others.Find(column => column.Index == parts[^1].Index + 1) is { } next)
        {
            CalendarPart part = CalendarParts.Shown(next, last);
            bool follows = (last, part) is (CalendarPart.Hour, CalendarPart.Minute) or (CalendarPart.Minute, CalendarPart.Second);
            follows &= next.IsNumeric && (part == CalendarPart.Second || HasWholeDays(next));
            if (!follows && part != CalendarPart.HalfOfDay)
                break;
            parts.Add(next);
            last = part;
        }

        return [.. parts];
    }

    private static ColumnProfile? Choose(Table table, List<ColumnProfile> columns, Predicate<ColumnProfile> test)
    {
        List<ColumnProfile> found = columns.FindAll(test);
        if (found.Count < 2)
            return found.Count == 0 ? null : found[0];

        // A full time stamp beats the date beside it, and of columns that tell the same time a date says the most.
        List<ColumnProfile> stamps = found.FindAll(column => column.IsDate && !column.HasWholeDays);
        if (stamps.Count == 1 && found.TrueForAll(column => column.IsDate))
            return stamps[0];

        ColumnProfile best = found.Find(column => column.IsDate) ?? found.Find(column => column.Key == "mjd") ?? found[0];
        if (found.TrueForAll(column => column == best || column.Mirrors(best)))
            return best;
        Sentence both = found.Count == 2 && HasWholeDays(found[0])
            ? Sentence.Of($" For a date and its clock, give {ReadOption.Time.Is($"{found[0].Index + 1},{found[1].Index + 1}")}.")
            : "";
        throw table.Ambiguous(found, ReadOption.Time).Adding(both);
    }
}
