using System.Text;

namespace CtsFast.IO;

/// <summary>One point of a stream, at the engine's time. Without a value, it asks for a forecast.</summary>
internal sealed record StreamPoint(TimeAxis Axis, double Time, double? Value, double Error, string? Band)
{
    public double[] Regressors { get; init; } = [];
}

/// <summary>Reads points a line at a time, with no look ahead. Each line may be in a form of its own.</summary>
internal sealed class PointReader(Stream stream, SeriesReadOptions options, bool hasBands)
{
    private readonly LiveLines _lines = new(stream);
    private readonly TimeAxis _dates = TimeAxis.Dates(options.TimeUnit, options.DateOrder);
    private readonly MissingCodes _codes = new(options.MissingCodes);
    private string? _headerLine;
    private string[] _header = [];
    private PointColumns? _headerColumns;
    private string[] _keys = [];
    private PointColumns? _keyColumns;
    private bool _hasPoints;

    public long Line => _lines.Number;

    /// <summary>The next point; null at the end of the stream.</summary>
    /// <exception cref="InvalidInputException">A line cannot be used. The next call goes on after it.</exception>
    /// <exception cref="InvalidFileException">The header cannot be used, and so neither can any line after it.</exception>
    public StreamPoint? Next()
    {
        while (_lines.Next() is { } line)
        {
            if (_lines.WasTooLong)
                throw LineCells.Refusal($"The line is over {LiveLines.LongestLine >> 10} KB long.", "Send one point a line.");
            if (line is "" or ['#', ..] || line == _headerLine)
                continue;

            (string[] cells, string[]? names) = LineCells.Split(line);
            if (names is null && !_hasPoints && _headerLine is null && cells.Length > 1 && Array.TrueForAll(cells, IsName))
            {
                ReadHeader(line, cells);
                continue;
            }

            StreamPoint point = ReadPoint(cells, ColumnsOf(cells, names));
            _hasPoints = true;
            return point;
        }

        return null;
    }

    /// <summary>Refuses a value such as −999 that lies far from where the data are expected.</summary>
    public void RefuseUndeclaredCode(double value, double expected, double spread)
    {
        if (Math.Abs(value - expected) > spread && _codes.IsUndeclared(value, expected - spread, expected + spread))
        {
            throw LineCells.Refusal(
                FormattableString.Invariant($"The value {value} looks like a code for a missing value."),
                $"Declare it with {ReadOption.Missing}, or keep such values with {ReadOption.MissingCode("none")}.");
        }
    }

    private static bool IsName(string cell) =>
        !Cells.TryNumber(cell, out _) && !DateText.TryParse(Encoding.UTF8.GetBytes(cell), out _);

    private static double Number(string cell, string part) => Cells.TryNumber(cell, out double number)
        ? number
        : throw LineCells.Refusal($"The {part} {Phrases.Quote(cell)} is not a number.", "Write it as in -0.25 or 1e-3.");

    private void ReadHeader(string line, string[] names)
    {
        try
        {
            _headerColumns = PointColumns.ByName(names, options, hasBands, isHeader: true);
            _headerLine = line;
            _header = names;
        }
        catch (InvalidInputException fault)
        {
            throw new InvalidFileException(
                FileProblem.NoColumn, $"The header on line {Line} cannot be used. {fault.Notice.Text}", fault);
        }
    }

    private PointColumns ColumnsOf(string[] cells, string[]? names)
    {
        if (names is not null)
        {
            if (_keyColumns is null || !names.AsSpan().SequenceEqual(_keys))
                (_keyColumns, _keys) = (PointColumns.ByName(names, options, hasBands, isHeader: false), names);
            return _keyColumns;
        }

        if (_headerColumns is null)
            return PointColumns.ByPlace(cells.Length, options, hasBands);

        return cells.Length <= _header.Length
            ? _headerColumns
            : throw LineCells.Refusal($"The line has {cells.Length} cells for {_header.Length} names.", "Check its separators.");
    }

    private StreamPoint ReadPoint(string[] cells, PointColumns columns)
    {
        string At(int column) => column >= 0 && column < cells.Length ? cells[column] : "";

        string time = At(columns.Time);
        bool isNumber = Cells.TryNumber(time, out double number);
        if (!isNumber && (options.Ages || IsName(time)))
        {
            Sentence remedy = options.Ages
                ? Sentence.Of($"With {ReadOption.Ages}, give numbers.")
                : "Give a number, or a date such as 2024-03-01T12:00.";
            throw LineCells.Refusal($"{Phrases.Quote(time)} is not a time.", remedy);
        }

        TimeAxis axis = !isNumber ? _dates : options.Ages ? TimeAxis.Ages : TimeAxis.Numbers;
        double? value = IsAbsent(At(columns.Value)) ? null : Number(At(columns.Value), "value");

        // An error that is unknown is not zero, but a forecast needs none.
        bool hasError = columns.Error >= 0 && !IsAbsent(At(columns.Error));
        if (value is not null && columns.Error >= 0 && !hasError)
            throw LineCells.Refusal("The value's error is missing.", $"Give it, or use {ReadOption.NoErrors}.");

        double error = hasError ? Number(At(columns.Error), "error") : 0;
        string? band = At(columns.Band) is { Length: > 0 } name ? name : null;
        return new StreamPoint(axis, isNumber ? axis.ToEngine(number) : axis.Parse(time), value, error, band)
        {
            Regressors = [.. columns.Regressors.Select((column, i) => IsAbsent(At(column))
                ? double.NaN
                : Number(At(column), $"value of {Phrases.Quote(options.Regressors[i])},"))],
        };
    }

    // NaN is a number that the filter refuses, and not a value left out.
    private bool IsAbsent(string cell) =>
        Cells.TryNumber(cell, out double number)
            ? _codes.IsDeclared(number)
            : Cells.IsMissing(cell) || _codes.IsDeclared(Encoding.UTF8.GetBytes(cell));
}
