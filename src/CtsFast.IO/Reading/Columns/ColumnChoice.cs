namespace CtsFast.IO;

/// <summary>The columns that a reading uses: those the options name, else those the header marks, else by their places.</summary>
internal sealed class ColumnChoice
{
    private const int MostWatched = 4;

    private readonly Table _table;
    private readonly SeriesReadOptions _options;
    private readonly List<ColumnProfile> _free;

    private ColumnChoice(Table table)
    {
        _table = table;
        _options = table.Options;
        _free = [.. table.Columns];
        Time = _options.Time is null || IsNone(_options.Time) ? [] : table.FindAll(_options.Time, ReadOption.Time);
        Id = _options.Id is null || IsNone(_options.Id) ? [] : table.FindAll(_options.Id, ReadOption.Id);
        Band = _options.Band is null ? null : table.Find(_options.Band, ReadOption.Band);
        Take([.. Time, .. Id, Band]);
    }

    /// <summary>None, one, a date and a clock, or the parts from the year down.</summary>
    public ColumnProfile[] Time { get; private set; }

    /// <summary>For a series, the values and then any errors.</summary>
    public List<ColumnProfile> Numbers { get; } = [];

    public ColumnProfile[] Id { get; private set; }

    public ColumnProfile? Band { get; }

    /// <summary>Columns of ids or bands that are not in use, and may show that series are mixed.</summary>
    public List<ColumnProfile> Watched { get; } = [];

    /// <summary>Whether ids would part the rows into data sets that are used together.</summary>
    public bool IsOfSets { get; private init; }

    public string TimeTitle => field ??= Titles(Time);

    public static string Titles(ColumnProfile[] columns) => string.Join(',', Array.ConvertAll(columns, column => column.Title));

    /// <summary>Times, values and any errors; with <paramref name="many"/>, also the id of a long table.</summary>
    public static ColumnChoice ForSeries(Table table, bool many)
    {
        var choice = new ColumnChoice(table);
        if (table.Columns.Length < 2)
        {
            throw new InvalidFileException(
                FileProblem.InvalidOption,
                $"{table.Place(table.Layout.Line)}: there is one column, and a series needs times and values. " +
                "Separate the columns by commas, semicolons, tabs or spaces.");
        }

        SeriesReadOptions options = table.Options;
        ColumnProfile? value = choice.Named(options.Value, ReadOption.Value);
        ColumnProfile? error = IsNone(options.Error) ? null : choice.Named(options.Error, ReadOption.Error);
        if (many)
            choice.FindId();

        choice.FindTime(required: true, spare: value is null ? 1 : 0);
        value ??= choice.FindValue();
        error ??= options.Error is null ? choice.FindError(value) : null;
        choice.Numbers.AddRange(error is null ? [value] : [value, error]);
        choice.Finish(options.Value is null || (options.Error is null && error is not null));
        if (options.Error is null && !table.Layout.HasHeader && choice.Candidates() is [var third]
            && third.Index == value.Index + 1)
        {
            table.Notices.Note(
                NoteKind.ColumnUnused,
                $"Column {third.Index + 1} is not used. " +
                $"If it holds measurement errors, add {ReadOption.Error.Is($"{third.Index + 1}")}.");
        }

        return choice;
    }

    /// <summary>Values, and times if there are any.</summary>
    public static ColumnChoice ForEvenSeries(Table table)
    {
        var choice = new ColumnChoice(table);
        ColumnProfile? value = choice.Named(table.Options.Value, ReadOption.Value);
        choice.FindTime(required: false, spare: value is null ? 1 : 0);
        if (value is null && choice.Time.Length == 0 && !table.Layout.HasHeader && choice.Candidates() is [_, _] pair)
        {
            Sentence comma = $" For one column with decimal commas, give {ReadOption.DecimalComma}.";
            throw table.Ambiguous(pair, ReadOption.Value).Adding(table.Layout.Separator == ',' ? comma : "");
        }

        choice.Numbers.Add(value ?? choice.FindValue());
        choice.Finish(value is null && table.Columns.Length > 1);
        return choice;
    }

    /// <summary>The values of several outputs, and times if there are any.</summary>
    public static ColumnChoice ForOutputs(Table table, int count)
    {
        var choice = new ColumnChoice(table);
        ColumnProfile[]? named = table.Options.Value is { } names ? table.FindAll(names, ReadOption.Value) : null;
        choice.Take(named ?? []);
        choice.FindTime(required: false, spare: named is null ? count : 0);
        choice.Numbers.AddRange(named ?? [.. choice.Candidates()]);
        return choice.Numbers.Count == count
            ? choice
            : throw new InvalidFileException(
                FileProblem.NoColumn,
                $"{table.Source}: the model has {count} outputs, " +
                $"for {Phrases.Count(choice.Numbers.Count, "column")} of values. " +
                $"Name one column for each, as in {ReadOption.Value.Is("A,B")}.");
    }

    /// <summary>The given columns of numbers, with times and any id, which <paramref name="findsId"/> finds unasked.</summary>
    public static ColumnChoice ForColumns(Table table, List<ColumnProfile> numbers, bool isOfSets = false, bool findsId = false)
    {
        var choice = new ColumnChoice(table) { IsOfSets = isOfSets };
        choice.Numbers.AddRange(numbers);
        choice.Take([.. numbers]);
        if (findsId && table.Options.Id is null
            && choice._free.Find(column => ColumnNames.IsId(column.Key) && !column.IsUnique) is { } id)
        {
            choice.Id = [id];
            choice.Take(id);
            table.Notices.Note(NoteKind.ColumnsChosen, $"Ids from {id.Description}.");
        }

        choice.FindTime(required: !IsNone(table.Options.Time), spare: 0);
        choice.Watch();
        if (table.Options.Time is null && choice.Time is [var first, ..] && first.Key != "t")
            table.Notices.Note(NoteKind.ColumnsChosen, $"Times from {Describe(choice.Time)}.");

        return choice;
    }

    private static bool IsNone(string? name) => string.Equals(name, "none", StringComparison.OrdinalIgnoreCase);

    private static string Describe(ColumnProfile[] columns) =>
        Phrases.List(Array.ConvertAll(columns, column => column.Description));

    private static bool IsLabel(ColumnProfile column) =>
        ColumnNames.IsId(column.Key) || ColumnNames.IsBand(column.Key) || ColumnNames.MayBeId(column.Words);

    private void Take(params ColumnProfile?[] columns) => _free.RemoveAll(column => Array.IndexOf(columns, column) >= 0);

    private ColumnProfile? Named(string? name, OptionMention option)
    {
        ColumnProfile? column = name is null ? null : _table.Find(name, option);
        if (column is not null && !_free.Remove(column))
        {
            throw new InvalidFileException(
                FileProblem.InvalidOption,
                $"{_table.Source}: {ReadOption.Time}, {ReadOption.Value}, {ReadOption.Error}, {ReadOption.Band} and " +
                $"{ReadOption.Id} must name different columns.");
        }

        return column;
    }

    /// <summary>The free columns that could hold measurements. One that is empty so far may fill further down.</summary>
    private List<ColumnProfile> Candidates() => _free.FindAll(column =>
        (column.IsNumeric || (column.Filled == 0 && column.Name.Length > 0 && !_table.IsWhollySampled))
        && !IsLabel(column)
        && !ColumnNames.IsBookkeeping(column.Key)
        && column.Name != "#"
        && !(column is { Index: 0, Name: "" } && _table.Layout.HasHeader && _table.Columns.Length > 2)
        && !ColumnNames.IsError(column.Key)
        && !IsErrorOfAny(column)
        && !_table.IsFiltered(column));

    private bool IsErrorOfAny(ColumnProfile column) =>
        _table.Columns.Length <= 1000 && Array.Exists(_table.Columns, other => ColumnNames.IsErrorOf(column, other));

    private void FindId()
    {
        if (_options.Id is not null)
            return;

        List<ColumnProfile> repeating = _free.FindAll(column => !column.IsUnique && column.Filled > 0);
        List<ColumnProfile> found = repeating.FindAll(column => ColumnNames.IsId(column.Key));
        if (found.Count == 0)
            found = repeating.FindAll(column => ColumnNames.MayBeId(column.Words) && !_table.IsFiltered(column));

        if (found.Count == 0 && !_table.Layout.HasHeader && _free is [{ Index: 0, IsText: true, IsUnique: false } first, ..])
            found.Add(first);

        // In a survey sorted by time, the first rows may all be of different series.
        if (found.Count == 0 && !_table.IsWhollySampled)
            found = _free.FindAll(column => ColumnNames.IsId(column.Key) && column.Filled > 0);

        Id = found.Count > 1 ? throw _table.Ambiguous(found, ReadOption.Id) : [.. found];
        Take(Id);
    }

    /// <summary>Leaves <paramref name="spare"/> columns of numbers for the values.</summary>
    private void FindTime(bool required, int spare)
    {
        if (IsNone(_options.Time) && required)
        {
            throw new InvalidFileException(
                FileProblem.InvalidOption, $"This reading needs times. Give {ReadOption.Time} a column.");
        }

        if (_options.Time is not null || (!required && _free.Count <= spare))
            return;

        Time = TimeFinder.ByHeader(_table, _free);
        if (Time.Length == 0)
        {
            List<ColumnProfile> numbers = Candidates().FindAll(column => !ColumnNames.IsValue(column.Key));
            bool valueIsNamed = _free.Exists(column => ColumnNames.IsValue(column.Key));
            if (numbers.Count <= (valueIsNamed ? 0 : spare) && required)
                numbers = _free.FindAll(column => column.IsNumeric || _free.Count == spare + 1);

            if (required && (numbers.Count == 0 || (numbers.Count > spare + 1 && !LooksLikeTimes(numbers[0]))))
                throw _table.Ambiguous(numbers, ReadOption.Time);

            bool evident = numbers.Count > (valueIsNamed ? 0 : spare) && numbers[0] is { IsOrdered: true, IsUnique: true };
            Time = required || evident ? [numbers[0]] : [];
        }

        Take(Time);
    }

    // The first of several columns is not the time if it is a year or an id, and so mostly repeats.
    private static bool LooksLikeTimes(ColumnProfile column) => 2 * column.Distinct > column.Texts.Count;

    private ColumnProfile FindValue()
    {
        List<ColumnProfile> found = _free.FindAll(column => ColumnNames.IsValue(column.Key));
        if (found.Count == 0)
            found = Candidates();

        Narrow(found, column => column.Filled > 0 || !_table.IsWhollySampled);
        Narrow(found, column => !ColumnNames.IsTime(column.Key) && column.Key is not ("depth" or "year" or "month"));
        Narrow(found, column => !(column.IsConstant && _table.IsWhollySampled));
        if (found.Count == 0)
            found = _free.FindAll(column => (column.Values.Exists(double.IsFinite) || _free.Count == 1) && !IsLabel(column));

        // Values come second by custom in a bare table of time, value and error.
        bool customary = !_table.Layout.HasHeader && found.Count == 2;
        ColumnProfile value = found.Count == 1 || customary ? found[0] : throw _table.Ambiguous(found, ReadOption.Value);
        Take(value);
        return value;
    }

    private static void Narrow(List<ColumnProfile> columns, Predicate<ColumnProfile> keep)
    {
        if (columns.Exists(keep))
            columns.RemoveAll(column => !keep(column));
    }

    private ColumnProfile? FindError(ColumnProfile value)
    {
        List<ColumnProfile> found = _free.FindAll(column => !column.IsText && ColumnNames.IsErrorOf(column, value));
        if (found.Count == 0)
        {
            // A plain "error" belongs to the column before it, unless there is only one that it could belong to.
            bool alone = ColumnNames.IsValue(value.Key) || Candidates().Count == 0;
            found = _free.FindAll(column => ColumnNames.IsError(column.Key) && !column.IsText && !IsErrorOfAny(column));
            Narrow(found, column => column.Index == value.Index + 1);
            found.RemoveAll(column => column.Index != value.Index + 1 && (!alone || FollowsAge(column)));
        }

        ColumnProfile? error = found.Count > 1 ? throw _table.Ambiguous(found, ReadOption.Error) : found.Find(_ => true);
        Take(error);
        return error;
    }

    private bool FollowsAge(ColumnProfile column) =>
        column.Index > 0 && ColumnNames.SuggestsAges(_table.Columns[column.Index - 1].Words);

    private void Watch()
    {
        bool oneText = _free.FindAll(column => column.IsText).Count == 1;
        foreach (ColumnProfile column in _free)
        {
            bool fewLabels = column.IsText && (oneText || column.Name.Length == 0) && column.HasFewLabels;
            bool labels = IsLabel(column) || (fewLabels && column.Filled == column.Texts.Count);
            if (labels && !column.IsUnique && !_table.IsFiltered(column) && Watched.Count < MostWatched)
                Watched.Add(column);
        }
    }

    private void Finish(bool guessed)
    {
        Watch();
        if (guessed || (_options.Time is null && Time.Length > 0) || (_options.Id is null && Id.Length > 0))
        {
            string times = Time.Length > 0 ? $"Times from {Describe(Time)}, values" : "Values";
            string errors = Numbers.Count > 1 ? $", errors from {Numbers[1].Description}" : "";
            string ids = Id.Length > 0 ? $", ids from {Describe(Id)}" : "";
            _table.Notices.Note(NoteKind.ColumnsChosen, $"{times} from {Numbers[0].Description}{errors}{ids}.");
        }
    }
}
