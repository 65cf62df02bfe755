namespace CtsFast.IO;

/// <summary>Gives each role a column that is still free: the one that is named, else by the header, else by its place.</summary>
internal sealed class ColumnFinder
{
    private const int MostWatched = 4;

    private readonly Table _table;
    private readonly SeriesReadOptions _options;
    private readonly List<ColumnProfile> _free;

    public ColumnFinder(Table table)
    {
        _table = table;
        _options = table.Options;
        _free = [.. table.Columns];
        Time = _options.Time is null || IsNone(_options.Time) ? [] : table.FindAll(_options.Time, ReadOption.Time);
        Id = _options.Id is null || IsNone(_options.Id) ? [] : table.FindAll(_options.Id, ReadOption.Id);
        Band = _options.Band is null ? null : table.Find(_options.Band, ReadOption.Band);
        Take([.. Time, .. Id, Band]);
    }

    public ColumnProfile[] Time { get; private set; }

    public ColumnProfile[] Id { get; private set; }

    public ColumnProfile? Band { get; }

    public static bool IsNone(string? name) => string.Equals(name, "none", StringComparison.OrdinalIgnoreCase);

    private static bool IsLabel(ColumnProfile column) =>
        ColumnNames.IsId(column.Key) || ColumnNames.IsBand(column.Key) || ColumnNames.MayBeId(column.Words);

    public void Take(params ColumnProfile?[] columns) => _free.RemoveAll(column => Array.IndexOf(columns, column) >= 0);

    public ColumnProfile? Named(string? name, OptionMention option)
    {
        ColumnProfile? column = name is null ? null : _table.Find(name, option);
        if (column is not null && option == ReadOption.Regressors && !_free.Contains(column))
        {
            throw new InvalidFileException(
                FileProblem.AmbiguousColumn,
                $"{_table.Source}: {column.Description} is in use already, so it cannot be a regressor too. Check {option}.");
        }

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
    public List<ColumnProfile> Candidates() => _free.FindAll(column =>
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

    public void FindId()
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

    /// <summary>Takes only a column that is plainly named as an id. Null if there is none.</summary>
    public ColumnProfile? FindPlainId()
    {
        ColumnProfile? id = _free.Find(column => ColumnNames.IsId(column.Key) && !column.IsUnique);
        Id = id is null ? Id : [id];
        Take(id);
        return id;
    }

    /// <summary>Leaves <paramref name="spare"/> columns of numbers for the values.</summary>
    public void FindTime(bool required, int spare)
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

    public ColumnProfile FindValue()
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

    public ColumnProfile? FindError(ColumnProfile value)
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

    /// <summary>Columns of ids or bands that are not in use, and may show that series are mixed.</summary>
    public List<ColumnProfile> FindUnusedLabels()
    {
        var unused = new List<ColumnProfile>();
        bool oneText = _free.FindAll(column => column.IsText).Count == 1;
        foreach (ColumnProfile column in _free)
        {
            bool fewLabels = column.IsText && (oneText || column.Name.Length == 0) && column.HasFewLabels;
            bool labels = IsLabel(column) || (fewLabels && column.Filled == column.Texts.Count);
            if (labels && !column.IsUnique && !_table.IsFiltered(column) && unused.Count < MostWatched)
                unused.Add(column);
        }

        return unused;
    }
}
