using System.Globalization;

namespace CtsFast.IO;

/// <summary>Where a line holds each part of a point, from 0; −1 for a part that it lacks.</summary>
internal sealed record PointColumns(int Time, int Value, int Error, int Band)
{
    /// <summary>Unless the options say otherwise: time, value, error if there is room, and last the band.</summary>
    public static PointColumns ByPlace(int count, SeriesReadOptions options, bool hasBands)
    {
        int time = Chosen(options.Time, null, "--time") ?? 0;
        int value = Chosen(options.Value, null, "--value") ?? (time == 0 ? 1 : 0);
        int band = Chosen(options.Band, null, "--band") ?? (hasBands ? count - 1 : -1);
        bool customary = options.Time is null && options.Value is null;
        if (customary && options.Error is null && count > (band < 0 ? 3 : 4))
        {
            throw LineCells.Refusal(
                $"The line has {count} cells, and no header names them.", "Give a header, or --time, --value and --error.");
        }

        int error = Chosen(options.Error, null, "--error") ?? (customary && count > 2 && band != 2 ? 2 : -1);
        return Checked(time, band == value && options.Band is null ? -1 : value, error, band);
    }

    /// <summary>From a header, or from the keys of a JSON object, whose order means nothing.</summary>
    public static PointColumns ByName(string[] names, SeriesReadOptions options, bool hasBands, bool isHeader)
    {
        var taken = new List<int>();
        var columns = new ColumnProfile[names.Length];
        for (int i = 0; i < names.Length; i++)
            columns[i] = new ColumnProfile(i, names[i]);
        int Known(Predicate<ColumnProfile> test) =>
            Array.FindIndex(columns, column => test(column) && !taken.Contains(column.Index));
        int Find(string? option, string flag, Predicate<ColumnProfile> best, Predicate<ColumnProfile>? next = null)
        {
            int found = Known(best);
            taken.Add(Chosen(option, names, flag) ?? (found >= 0 || next is null ? found : Known(next)));
            return taken[^1];
        }

        int time = Find(
            options.Time,
            "--time",
            column => ColumnNames.IsTime(column.Key),
            column => column.Key == "t" || ColumnNames.MentionsTime(column.Words));
        int value = Find(options.Value, "--value", column => ColumnNames.IsValue(column.Key));
        bool MayBeValue(ColumnProfile column) => value >= 0 ? column.Index == value : column.Index != time;
        int error = Find(
            options.Error,
            "--error",
            column => Array.Exists(columns, other => MayBeValue(other) && ColumnNames.IsErrorOf(column, other)),
            column => ColumnNames.IsError(column.Key));
        int band = hasBands
            ? Find(options.Band, "--band", column => ColumnNames.IsBand(column.Key) || column.Key == "sensor")
            : -1;
        var free = new List<int>();
        for (int i = 0; i < names.Length; i++)
        {
            if (!taken.Contains(i) && names[i].Length > 0)
                free.Add(i);
        }

        if (time < 0 && isHeader && free.Count > 0)
        {
            time = free[0];
            free.RemoveAt(0);
        }

        value = value < 0 && isHeader && free.Count == 1 ? free[0] : value;
        if (time >= 0 && (value >= 0 || (!isHeader && free.Count == 0)))
            return Checked(time, value, error, band);

        string part = time < 0 ? "time" : "value";
        throw LineCells.Refusal($"It is not clear which of {List(names)} is the {part}.", $"Name it with --{part}.");
    }

    private static PointColumns Checked(int time, int value, int error, int band) =>
        time == value || time == error || (value == error && value >= 0)
            ? throw LineCells.Refusal("One column is taken for two things.", "Check --time, --value and --error.")
            : new PointColumns(time, value, error, band);

    private static int? Chosen(string? option, string[]? names, string flag)
    {
        if (option is null)
            return null;
        if (flag == "--error" && option.Equals("none", StringComparison.OrdinalIgnoreCase))
            return -1;

        int named = Array.FindIndex(names ?? [], name => name.Equals(option, StringComparison.OrdinalIgnoreCase));
        if (named >= 0)
            return named;
        if (int.TryParse(option, CultureInfo.InvariantCulture, out int number) && number >= 1 && !(number > names?.Length))
            return number - 1;

        string remedy = names is null ? $"Give a header, or {flag} a number from 1." : $"Give {flag} one of {List(names)}.";
        throw LineCells.Refusal($"There is no column {Phrases.Quote(option)}.", remedy);
    }

    private static string List(string[] names) =>
        names.Length == 0 ? "its keys" : Phrases.List(Array.ConvertAll(names, Phrases.Quote), "or");
}
