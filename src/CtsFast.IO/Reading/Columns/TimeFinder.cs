namespace CtsFast.IO;

/// <summary>Finds the column, or the columns, that hold the times.</summary>
internal static class TimeFinder
{
    private static readonly string[][] PartNames =
    [
        ["year", "yr", "yyyy", "yy", "jahr"], ["month", "mo", "mon", "mm", "monat"], ["day", "dy", "dd", "tag"],
        ["hour", "hr", "hh", "stunde"], ["minute", "min", "mn", "mm"], ["second", "sec", "ss"],
    ];

    /// <summary>By their names and contents, among the free columns; empty if nothing marks them.</summary>
    public static ColumnProfile[] ByHeader(Table table, List<ColumnProfile> free)
    {
        List<ColumnProfile> usable = free.FindAll(column => column.IsNumeric || column.IsDate || column.IsClock);
        usable.RemoveAll(column => Array.Exists(table.Columns, other => ColumnNames.IsErrorOf(column, other)));
        ColumnProfile[] parts = Parts(usable);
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
        return found is null ? [] : WithClock(found, usable);
    }

    /// <summary>A column of whole days, with the one that gives the time of day if there is such.</summary>
    public static ColumnProfile[] WithClock(ColumnProfile day, List<ColumnProfile> others)
    {
        bool wholeDays = day.IsDate
            ? day.HasWholeDays
            : ColumnNames.SuggestsDates(day.Words) && day.Values.TrueForAll(value => !(value % 1 > 0));
        List<ColumnProfile> clocks = others.FindAll(column => column != day && (column.IsClock || IsHours(column)));
        ColumnProfile? clock = clocks.Find(column => ColumnNames.IsTime(column.Key) || column.Key == "uhrzeit")
            ?? clocks.Find(column => Math.Abs(column.Index - day.Index) == 1 && (column.Name.Length == 0 || !day.IsUnique));
        return wholeDays && clock is not null ? [day, clock] : [day];
    }

    public static bool IsHours(ColumnProfile column) => column.IsNumeric && Array.IndexOf(PartNames[3], column.Key) >= 0;

    public static bool IsDayOfYear(ColumnProfile column) => column.Key is "doy" or "dayofyear" or "yday";

    private static ColumnProfile[] Parts(List<ColumnProfile> usable)
    {
        var parts = new List<ColumnProfile>();
        foreach (string[] names in PartNames)
        {
            // "min" beside "max" is no minute, so from the hour on the parts must stand side by side.
            ColumnProfile? part = usable.Find(column =>
                Array.IndexOf(names, column.Key) >= 0
                && !parts.Contains(column)
                && (parts.Count < 4 || column.Index == parts[^1].Index + 1)
                && column.Values.TrueForAll(value => !(value % 1 > 0)));
            if (part is null)
                break;

            parts.Add(part);
        }

        ColumnProfile? last = parts.Count switch
        {
            1 => usable.Find(IsDayOfYear),
            3 => usable.Find(column => column.IsClock && (column.Index == parts[2].Index + 1 || ColumnNames.IsTime(column.Key))),
            _ => null,
        };
        return last is null ? [.. parts] : [.. parts, last];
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
        return found.TrueForAll(column => column == best || column.Mirrors(best)) ? best : throw table.Ambiguous(found, "--time");
    }
}
