using System.Globalization;

namespace CtsFast.IO;

/// <summary>The zero-based columns that hold a series, found from the options, else the header, else their places.</summary>
internal sealed class SeriesColumns
{
    private static readonly string[] TimeNames = ["time", "t", "date", "datetime", "timestamp", "mjd", "jd", "hjd", "bjd", "age"];
    private static readonly string[] ValueNames = ["value", "y", "mag", "magnitude", "flux"];
    private static readonly string[] ErrorNames = ["error", "err", "yerr", "dy", "magerr", "fluxerr", "sigma", "uncertainty"];
    private static readonly string[] LabelNames = ["", "id", "band", "filter"];

    private readonly string _source;
    private readonly string[] _names;

    public SeriesColumns(TableRow first, string source, SeriesReadOptions options)
    {
        _source = source;
        HasHeader = !Array.Exists(first.Cells, cell => Cells.TryNumber(cell, out _));
        _names = new string[first.Cells.Length];
        for (int i = 0; i < _names.Length; i++)
        {
            _names[i] = HasHeader ? first.Cells[i] : $"column {i + 1}";
        }

        if (_names.Length < 2)
        {
            throw new InvalidFileException(
                $"{source}, line {first.Line}: there is one column, and a series needs times and values. " +
                "Separate the columns by commas, tabs or spaces, and start any title line with #.");
        }

        bool ignoreErrors = string.Equals(options.Error, "none", StringComparison.OrdinalIgnoreCase);
        Time = options.Time is null ? -1 : Find(options.Time, "--time");
        Value = options.Value is null ? -1 : Find(options.Value, "--value");
        Error = options.Error is null || ignoreErrors ? -1 : Find(options.Error, "--error");
        Time = Time >= 0 ? Time : ByHeader(TimeNames, "--time");
        Value = Value >= 0 ? Value : ByHeader(ValueNames, "--value");
        Error = Error >= 0 || ignoreErrors ? Error : ByHeader(ErrorNames, "--error");
        Time = Time >= 0 ? Time : ByPlace("--time");
        Value = Value >= 0 ? Value : ByPlace("--value");
        if (Time == Value || Error == Time || Error == Value)
            throw new InvalidFileException($"{source}: --time, --value and --error must name different columns.");
    }

    public bool HasHeader { get; }

    public IReadOnlyList<string> Names => _names;

    public int Time { get; }

    public int Value { get; }

    /// <summary>The column of errors, or -1.</summary>
    public int Error { get; }

    /// <summary>The column that a flag names, by name or by number.</summary>
    public int Find(string column, string flag)
    {
        List<int> exact = Matching(i => _names[i] == column);
        List<int> matches = exact.Count > 0 ? exact : Matching(i => _names[i].Equals(column, StringComparison.OrdinalIgnoreCase));
        if (matches.Count == 1)
            return matches[0];

        if (int.TryParse(column, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= _names.Length)
            return number - 1;

        throw new InvalidFileException(
            $"{_source} has {(matches.Count == 0 ? "no" : "more than one")} column {Phrases.Quote(column)}. " +
            $"Give {flag} one of {Choices(Matching(_ => true))}.");
    }

    /// <summary>What messages call a column.</summary>
    public string Describe(int column) =>
        HasHeader && _names[column].Length > 0 ? $"column {Phrases.Quote(_names[column])}" : $"column {column + 1}";

    private int ByHeader(string[] known, string flag)
    {
        List<int> matches = Matching(i => IsFree(i) && IsNamed(i, known));
        return matches.Count > 1 ? throw Ambiguous(matches, flag) : matches.Count == 1 ? matches[0] : -1;
    }

    private int ByPlace(string flag)
    {
        List<int> free = Matching(i => IsFree(i) && !IsNamed(i, LabelNames) && !IsNamed(i, ErrorNames));
        free = free.Count > 0 ? free : Matching(IsFree);

        // Times come first by custom, and so do values in a bare table of time, value and error.
        bool customary = Time < 0 || (!HasHeader && _names.Length <= 3);
        return free.Count == 1 || (free.Count > 1 && customary) ? free[0] : throw Ambiguous(free, flag);
    }

    private bool IsFree(int column) => column != Time && column != Value && column != Error;

    /// <summary>Compares without case, underscores or a trailing unit: "Mag_Err (AB)" is "magerr".</summary>
    private bool IsNamed(int column, string[] known)
    {
        string name = _names[column].Split('(', '[')[0].Replace("_", "", StringComparison.Ordinal);
        return known.Contains(name.Replace(" ", "", StringComparison.Ordinal), StringComparer.OrdinalIgnoreCase);
    }

    private List<int> Matching(Predicate<int> test)
    {
        var columns = new List<int>();
        for (int i = 0; i < _names.Length; i++)
        {
            if (test(i))
                columns.Add(i);
        }

        return columns;
    }

    private InvalidFileException Ambiguous(List<int> candidates, string flag) =>
        new(candidates.Count == 0
            ? $"{_source} has no column left for the {flag[2..]}s. Check --time, --value and --error."
            : $"{_source}: several columns could hold the {flag[2..]}s. Give {flag} one of {Choices(candidates)}.");

    private string Choices(List<int> columns) =>
        Phrases.List([.. columns.Select(i => HasHeader ? $"{Phrases.Quote(_names[i])} ({i + 1})" : $"{i + 1}")], "or");
}
