using System.Globalization;

namespace CtsFast.IO;

/// <summary>Where a line holds each part of a point, from 0; −1 for a part that it lacks.</summary>
internal sealed record PointColumns(int Time, int Value, int Error, int Band)
{
    public int[] Regressors { get; private init; } = [];

    /// <summary>Unless the options say otherwise: time, value, error if there is room, and last the band.</summary>
    public static PointColumns ByPlace(int count, SeriesReadOptions options, bool hasBands)
    {
        if (options.Regressors is [var regressor, ..])
        {
            throw LineCells.Refusal(
                $"The model has regressors, such as {Phrases.Quote(regressor)}, and no header names the cells.",
                "Send a header first, or JSON objects.");
        }

        int time = Chosen(options.Time, null, ReadOption.Time) ?? 0;
        int value = Chosen(options.Value, null, ReadOption.Value) ?? (time == 0 ? 1 : 0);
        int band = Chosen(options.Band, null, ReadOption.Band) ?? (hasBands ? count - 1 : -1);
        bool customary = options.Time is null && options.Value is null;
        if (customary && options.Error is null && count > (band < 0 ? 3 : 4))
        {
            throw LineCells.Refusal(
                $"The line has {count} cells, and no header names them.", $"Give a header, or {ReadOption.PointColumns}.");
        }

        int error = Chosen(options.Error, null, ReadOption.Error) ?? (customary && count > 2 && band != 2 ? 2 : -1);
        return Checked(time, band == value && options.Band is null ? -1 : value, error, band);
    }

    /// <summary>From a header, or from the keys of a JSON object, whose order means nothing.</summary>
    public static PointColumns ByName(string[] names, SeriesReadOptions options, bool hasBands, bool isHeader)
    {
        int[] regressors = [.. options.Regressors.Select(name => PlaceOf(name, names))];
        List<int> taken = [.. regressors];
        var columns = new ColumnProfile[names.Length];
        for (int i = 0; i < names.Length; i++)
            columns[i] = new ColumnProfile(i, names[i]);
        int Known(Predicate<ColumnProfile> test) =>
            Array.FindIndex(columns, column => test(column) && !taken.Contains(column.Index));
        int Find(string? given, OptionMention option, Predicate<ColumnProfile> best, Predicate<ColumnProfile>? next = null)
        {
            int found = Known(best);
            taken.Add(Chosen(given, names, option) ?? (found >= 0 || next is null ? found : Known(next)));
            return taken[^1];
        }

        int time = Find(
            options.Time,
            ReadOption.Time,
            column => ColumnNames.IsTime(column.Key),
            column => column.Key == "t" || ColumnNames.MentionsTime(column.Words));
        int value = Find(options.Value, ReadOption.Value, column => ColumnNames.IsValue(column.Key));
        bool MayBeValue(ColumnProfile column) => value >= 0 ? column.Index == value : column.Index != time;
        int error = Find(
            options.Error,
            ReadOption.Error,
            column => Array.Exists(columns, other => MayBeValue(other) && ColumnNames.IsErrorOf(column, other)),
            column => ColumnNames.IsError(column.Key));
        int band = hasBands
            ? Find(options.Band, ReadOption.Band, column => ColumnNames.IsBand(column.Key) || column.Key == "sensor")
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
            return Checked(time, value, error, band) with { Regressors = regressors };

        OptionMention part = time < 0 ? ReadOption.Time : ReadOption.Value;
        throw LineCells.Refusal($"It is not clear which of {List(names)} is the {part.Name}.", $"Name it with {part}.");
    }

    private static int PlaceOf(string regressor, string[] names) =>
        Array.FindIndex(names, name => name.Equals(regressor, StringComparison.OrdinalIgnoreCase)) is >= 0 and var place
            ? Array.IndexOf(names, regressor) is >= 0 and var exact ? exact : place
            : throw LineCells.Refusal($"There is no column {Phrases.Quote(regressor)}, a regressor of the model.", "Add it.");

    private static PointColumns Checked(int time, int value, int error, int band) =>
        time == value || time == error || (value == error && value >= 0)
            ? throw LineCells.Refusal("One column is taken for two things.", $"Check {ReadOption.PointColumns}.")
            : new PointColumns(time, value, error, band);

    private static int? Chosen(string? given, string[]? names, OptionMention option)
    {
        if (given is null)
            return null;
        if (option == ReadOption.Error && given.Equals("none", StringComparison.OrdinalIgnoreCase))
            return -1;

        int named = Array.FindIndex(names ?? [], name => name.Equals(given, StringComparison.OrdinalIgnoreCase));
        if (named >= 0)
            return named;
        if (int.TryParse(given, CultureInfo.InvariantCulture, out int number) && number >= 1 && !(number > names?.Length))
            return number - 1;

        Sentence remedy = names is null
            ? Sentence.Of($"Give a header, or {option} a number from 1.")
            : Sentence.Of($"Give {option} one of {List(names)}.");
        throw LineCells.Refusal($"There is no column {Phrases.Quote(given)}.", remedy);
    }

    private static string List(string[] names) =>
        names.Length == 0 ? "its keys" : Phrases.List(Array.ConvertAll(names, Phrases.Quote), "or");
}
