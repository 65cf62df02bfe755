namespace CtsFast.IO;

/// <summary>What a table is read as. It decides which columns are needed, and which rows are unusable.</summary>
internal enum TableUse
{
    /// <summary>Points, each of which needs its time, its value and any error.</summary>
    Series,

    /// <summary>Steps, where a missing value keeps its place.</summary>
    EvenSeries,

    /// <summary>The columns of a model, which ids may part into data sets that are used together.</summary>
    DataSets,

    /// <summary>Times, perhaps with errors.</summary>
    Times,
}

/// <summary>The columns that a reading uses, with one way to choose them for each <see cref="TableUse"/>.</summary>
internal sealed class ColumnChoice
{
    private ColumnChoice(TableUse use, ColumnFinder finder, ColumnProfile[] values, ColumnProfile? error = null,
        ColumnProfile[]? regressors = null)
    {
        (Use, Time, Id, Band, Error) = (use, finder.Time, finder.Id, finder.Band, error);
        Regressors = regressors ?? [];
        Numbers = error is null ? [.. values, .. Regressors] : [.. values, error, .. Regressors];
        Watched = finder.FindUnusedLabels();
    }

    public TableUse Use { get; }

    /// <summary>None, one, a date and a clock, or the parts from the year down.</summary>
    public ColumnProfile[] Time { get; }

    /// <summary>The values, then any errors, and last any regressors.</summary>
    public List<ColumnProfile> Numbers { get; }

    public ColumnProfile? Error { get; }

    public ColumnProfile[] Regressors { get; }

    public ColumnProfile[] Id { get; }

    public ColumnProfile? Band { get; }

    /// <summary>Columns of ids or bands that are not in use, and may show that series are mixed.</summary>
    public List<ColumnProfile> Watched { get; }

    public string TimeTitle => field ??= Titles(Time);

    public static string Titles(ColumnProfile[] columns) => string.Join(',', Array.ConvertAll(columns, column => column.Title));

    /// <summary>Times, values and any errors; with <paramref name="many"/>, also the id of a long table.</summary>
    public static ColumnChoice ForSeries(Table table, bool many)
    {
        var finder = new ColumnFinder(table);
        if (table.Columns.Length < 2)
        {
            throw new InvalidFileException(
                FileProblem.NoColumn,
                $"{table.Place(table.Layout.Line)}: there is one column, and a series needs times and values. " +
                "Separate the columns by commas, semicolons, tabs or spaces.");
        }

        SeriesReadOptions options = table.Options;
        ColumnProfile? value = finder.Named(options.Value, ReadOption.Value);
        ColumnProfile? error = ColumnFinder.IsNone(options.Error) ? null : finder.Named(options.Error, ReadOption.Error);
        ColumnProfile[] regressors = FindRegressors(table, finder);
        if (many)
            finder.FindId();

        finder.FindTime(required: true, spare: value is null ? 1 : 0);
        value ??= finder.FindValue();
        error ??= options.Error is null ? finder.FindError(value) : null;
        var choice = new ColumnChoice(TableUse.Series, finder, [value], error, regressors);
        choice.Note(table, options.Value is null || (options.Error is null && error is not null));
        if (options.Error is null && !table.Layout.HasHeader && finder.Candidates() is [var third]
            && third.Index == value.Index + 1)
        {
            table.Notices.Note(
                NoteKind.ColumnUnused,
                $"Column {third.Index + 1} is not used. " +
                $"If it holds measurement errors, add {ReadOption.Error.Is($"{third.Index + 1}")}.");
        }

        return choice;
    }

    /// <summary>Values, then any regressors, and times if there are any; with <paramref name="many"/>, also the id.</summary>
    public static ColumnChoice ForEvenSeries(Table table, bool many = false)
    {
        var finder = new ColumnFinder(table);
        ColumnProfile? value = finder.Named(table.Options.Value, ReadOption.Value);
        ColumnProfile[] regressors = FindRegressors(table, finder);
        if (many)
            finder.FindId();
        finder.FindTime(required: false, spare: value is null ? 1 : 0);
        if (value is null && finder.Time.Length == 0 && !table.Layout.HasHeader && finder.Candidates() is [_, _] pair)
        {
            Sentence comma = $" For one column with decimal commas, give {ReadOption.DecimalComma}.";
            throw table.Ambiguous(pair, ReadOption.Value).Adding(table.Layout.Separator == ',' ? comma : "");
        }

        var choice = new ColumnChoice(TableUse.EvenSeries, finder, [value ?? finder.FindValue()], null, regressors);
        choice.Note(table, value is null && table.Columns.Length > 1);
        return choice;
    }

    /// <summary>The values of several outputs, and times if there are any.</summary>
    public static ColumnChoice ForOutputs(Table table, int count)
    {
        var finder = new ColumnFinder(table);
        ColumnProfile[]? named = table.Options.Value is { } names ? table.FindAll(names, ReadOption.Value) : null;
        finder.Take(named ?? []);
        finder.FindTime(required: false, spare: named is null ? count : 0);
        var choice = new ColumnChoice(TableUse.EvenSeries, finder, named ?? [.. finder.Candidates()]);
        return choice.Numbers.Count == count
            ? choice
            : throw new InvalidFileException(
                FileProblem.NoColumn,
                $"{table.Source}: the model has {count} outputs, " +
                $"for {Phrases.Count(choice.Numbers.Count, "column")} of values. " +
                $"Name one column for each, as in {ReadOption.Value.Is("A,B")}.");
    }

    /// <summary>The given columns of numbers, with times and any id, which <paramref name="findsId"/> finds unasked.</summary>
    public static ColumnChoice ForDataSets(Table table, List<ColumnProfile> numbers, bool findsId)
    {
        var finder = new ColumnFinder(table);
        finder.Take([.. numbers]);
        if (findsId && table.Options.Id is null && finder.FindPlainId() is { } id)
            table.Notices.Note(NoteKind.ColumnsChosen, $"Ids from {id.Description}.");

        FindTimeAlone(table, finder);
        return new ColumnChoice(TableUse.DataSets, finder, [.. numbers]);
    }

    /// <summary>Times, and the given column of errors if there is one.</summary>
    public static ColumnChoice ForTimes(Table table, ColumnProfile? error)
    {
        var finder = new ColumnFinder(table);
        finder.Take(error);
        ColumnProfile[] regressors = FindRegressors(table, finder);
        FindTimeAlone(table, finder);
        return new ColumnChoice(TableUse.Times, finder, [], error, regressors);
    }

    /// <summary>The column whose &lt; or &gt; marks the value as a limit; null if there is none.</summary>
    public ColumnProfile? FindLimitFlags(ColumnProfile[] columns)
    {
        if (Numbers.Count == 0 || Use == TableUse.DataSets)
            return null;

        // Flags stand before their value, or after it where no other number follows that they could belong to.
        int value = Numbers[0].Index;
        if (value > 0 && columns[value - 1].MayFlagLimits)
            return columns[value - 1];

        bool numberFollows = value + 2 < columns.Length && columns[value + 2].IsNumeric;
        return value + 1 < columns.Length && columns[value + 1].MayFlagLimits && !numberFollows ? columns[value + 1] : null;
    }

    private static ColumnProfile[] FindRegressors(Table table, ColumnFinder finder) =>
        [.. table.Options.Regressors.Select(name => finder.Named(name, ReadOption.Regressors)!)];

    private static void FindTimeAlone(Table table, ColumnFinder finder)
    {
        finder.FindTime(required: !ColumnFinder.IsNone(table.Options.Time), spare: 0);
        if (table.Options.Time is null && finder.Time is [var first, ..] && first.Key != "t")
            table.Notices.Note(NoteKind.ColumnsChosen, $"Times from {Describe(finder.Time)}.");
    }

    private static string Describe(ColumnProfile[] columns) =>
        Phrases.List(Array.ConvertAll(columns, column => column.Description));

    /// <summary>Tells the choice, unless the options made all of it.</summary>
    private void Note(Table table, bool guessed)
    {
        if (guessed || (table.Options.Time is null && Time.Length > 0) || (table.Options.Id is null && Id.Length > 0))
        {
            string times = Time.Length > 0 ? $"Times from {Describe(Time)}, values" : "Values";
            string errors = Error is not null ? $", errors from {Error.Description}" : "";
            string ids = Id.Length > 0 ? $", ids from {Describe(Id)}" : "";
            table.Notices.Note(NoteKind.ColumnsChosen, $"{times} from {Numbers[0].Description}{errors}{ids}.");
        }
    }
}
