using System.Globalization;
using System.Runtime.InteropServices;

namespace CtsFast.IO;

/// <summary>Gathers the rows of a table into a series, and notes what it leaves out or changes.</summary>
internal sealed class SeriesCollector
{
    private readonly string _source;
    private readonly SeriesReadOptions _options;
    private readonly SeriesColumns _columns;
    private readonly MissingCodes _missing;
    private readonly List<Condition> _conditions = [];
    private readonly List<double> _times = [];
    private readonly List<double> _values = [];
    private readonly List<double> _errors = [];
    private readonly List<int> _lines = [];
    private readonly List<int> _skippedLines = [];
    private readonly List<string> _notes = [];
    private readonly Dictionary<int, string> _bandOfLine = [];
    private TimeAxis _axis;

    public SeriesCollector(TableRow first, string source, SeriesReadOptions options)
    {
        _source = source;
        _options = options;
        _axis = options.Ages ? TimeAxis.Ages : TimeAxis.Numbers;
        _columns = new SeriesColumns(first, source, options);
        _missing = new MissingCodes(options.MissingCodes);
        foreach (string condition in options.Where)
        {
            _conditions.Add(condition.Split('=', 2, StringSplitOptions.TrimEntries) is [var column, var text]
                ? new Condition(_columns.Find(column, "--where"), text)
                : throw new InvalidFileException($"--where takes COLUMN=TEXT, not {Phrases.Quote(condition)}."));
        }

        if (!_columns.HasHeader)
            Add(first);
    }

    public void Add(TableRow row)
    {
        int width = _columns.Names.Count;
        if (row.Cells.Length < width || Array.FindIndex(row.Cells, width, cell => cell.Length > 0) >= 0)
        {
            throw new InvalidFileException(
                $"{_source}, line {row.Line}: the row has {Phrases.Count(row.Cells.Length, "cell")}" +
                $", and the first has {width}. Give every row the same columns, with NA for what is missing.");
        }

        if (_conditions.Exists(condition => row.Cells[condition.Column] != condition.Text))
            return;

        if (_options.Band is not null)
            _bandOfLine[row.Line] = row.Cells[_columns.Find(_options.Band, "--band")];

        bool isDate = !Cells.TryNumber(row.Cells[_columns.Time], out _)
            && DateText.TryParse(System.Text.Encoding.UTF8.GetBytes(row.Cells[_columns.Time]), out _);
        _axis = isDate ? TimeAxis.Dates(_options.TimeUnit, _options.DateOrder) : _axis;
        double time = isDate ? _axis.Parse(row.Cells[_columns.Time]) : _axis.ToEngine(Number(row, _columns.Time));
        double value = Number(row, _columns.Value);
        double error = _columns.Error < 0 ? 0 : Number(row, _columns.Error);
        if (double.IsNaN(time) || double.IsNaN(value) || double.IsNaN(error))
        {
            _skippedLines.Add(row.Line);
            return;
        }

        _times.Add(time);
        _values.Add(value);
        _errors.Add(error);
        _lines.Add(row.Line);
    }

    public SourcedSeries Finish()
    {
        NoteColumns();
        SkipUndeclaredCodes();
        string skipped = $"{Phrases.Count(_skippedLines.Count, "row")} with a missing cell";
        if (_lines.Count == 0)
        {
            string remedy = _conditions.Count > 0 ? "Check --where." : "Check the file, and --time, --value and --error.";
            string reason = _skippedLines.Count > 0 ? $" ({skipped})" : "";
            throw new InvalidFileException($"{_source}: too few points, as there is no usable row{reason}. {remedy}");
        }

        if (_skippedLines.Count > 0)
            _notes.Add($"Skipped {skipped}: {Phrases.Lines(_skippedLines)}.");

        var lines = new SourceLines(_source, _lines);
        IReadOnlyList<string> names = _columns.Names;
        string? errorName = _columns.Error < 0 ? null : names[_columns.Error];
        return new SourcedSeries(Build(lines), lines, names[_columns.Time], names[_columns.Value], errorName)
        {
            Axis = _axis,
            SkippedRows = _skippedLines.Count,
            Notes = _notes.AsReadOnly(),
        };
    }

    private double Number(TableRow row, int column) => _missing.TryRead(row.Cells[column], out double number)
        ? number
        : throw new InvalidFileException(
            $"{_source}, line {row.Line}: {Phrases.Quote(row.Cells[column])} in {_columns.Describe(column)} is not a number. " +
            "Correct it, declare it with --missing, or choose another column.");

    private void NoteColumns()
    {
        bool guessedError = _options.Error is null && _columns.Error >= 0;
        if (_options.Time is null || _options.Value is null || guessedError)
        {
            string errors = _columns.Error < 0 ? "" : $", errors from {_columns.Describe(_columns.Error)}";
            string times = _columns.Describe(_columns.Time);
            _notes.Add($"Times from {times}, values from {_columns.Describe(_columns.Value)}{errors}.");
        }

        if (_options.Error is null && !_columns.HasHeader && _columns.Names.Count == 3 && _columns.Time + _columns.Value == 1)
            _notes.Add("Column 3 is not used. If it holds measurement errors, add --error 3.");
    }

    private void SkipUndeclaredCodes()
    {
        foreach (double code in _missing.FindUndeclared(CollectionsMarshal.AsSpan(_values)))
        {
            _notes.Add(string.Create(
                CultureInfo.InvariantCulture,
                $"Took {code}, which lies far from the other values, as a missing-value code. --missing none keeps it."));
            int kept = 0;
            for (int i = 0; i < _values.Count; i++)
            {
                if (_values[i] == code)
                {
                    _skippedLines.Add(_lines[i]);
                    continue;
                }

                (_times[kept], _values[kept], _errors[kept], _lines[kept]) = (_times[i], _values[i], _errors[i], _lines[i]);
                kept++;
            }

            CollectionsMarshal.SetCount(_times, kept);
            CollectionsMarshal.SetCount(_values, kept);
            CollectionsMarshal.SetCount(_errors, kept);
            CollectionsMarshal.SetCount(_lines, kept);
            _skippedLines.Sort();
        }
    }

    private TimeSeries Build(SourceLines lines)
    {
        TimeSeries series;
        try
        {
            ReadOnlySpan<double> errors = _columns.Error < 0 ? [] : CollectionsMarshal.AsSpan(_errors);
            string[] bands = _options.Band is null ? [] : [.. _lines.Select(line => _bandOfLine[line])];
            series = new TimeSeries(CollectionsMarshal.AsSpan(_times), CollectionsMarshal.AsSpan(_values), errors, bands);
        }
        catch (InvalidInputException fault)
        {
            string option = fault.Problem == InputProblem.NegativeError ? " --error none ignores the column." : "";
            throw new InvalidFileException($"{lines.Locate(fault)}: {fault.Cause} {fault.Remedy}{option}", fault);
        }

        if (series.WasSorted)
            _notes.Add("The rows were not in rising order of time, and were sorted.");

        TimeSeries merged = _options.MergeRepeatedTimes ? series.MergeRepeatedTimes() : series;
        if (merged.Count < series.Count)
            _notes.Add($"Averaged the rows that share a time, which leaves {Phrases.Count(merged.Count, "point")}.");

        return merged;
    }

    private sealed record Condition(int Column, string Text);
}
