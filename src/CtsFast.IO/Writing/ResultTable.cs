namespace CtsFast.IO;

/// <summary>A named column of results.</summary>
internal abstract record ResultColumn(string Name, int Count);

/// <summary>Numbers, with NaN for what does not exist. Exact ones (times, counts, data) are not rounded for reading.</summary>
internal sealed record NumberColumn(string Name, double[] Values, bool IsExact = false) : ResultColumn(Name, Values.Length);

/// <summary>Text, with null for what does not exist.</summary>
internal sealed record TextColumn(string Name, string?[] Values) : ResultColumn(Name, Values.Length);

/// <summary>The dates of the engine's times on an axis of dates.</summary>
internal sealed record DateColumn(string Name, double[] Times, TimeAxis Axis) : ResultColumn(Name, Times.Length)
{
    public string? Text(int row) => Axis.FormatDate(Times[row]);
}

/// <summary>Yes or no.</summary>
internal sealed record BooleanColumn(string Name, bool[] Values) : ResultColumn(Name, Values.Length);

/// <summary>Whole numbers, with null for what does not exist. Parquet keeps the type.</summary>
internal sealed record CountColumn(string Name, long?[] Values) : ResultColumn(Name, Values.Length);

/// <summary>Yes, no or null.</summary>
internal sealed record OptionalBooleanColumn(string Name, bool?[] Values) : ResultColumn(Name, Values.Length);

/// <summary>Columns of equal length: the form of a result that CSV and JSON Lines hold.</summary>
internal sealed class ResultTable
{
    private readonly List<ResultColumn> _columns = [];

    public IReadOnlyList<ResultColumn> Columns => _columns;

    public int RowCount => _columns.Count == 0 ? 0 : _columns[0].Count;

    public ResultTable Add(string name, double[] values) => Add(new NumberColumn(name, values));

    public ResultTable AddExact(string name, double[] values) => Add(new NumberColumn(name, values, IsExact: true));

    /// <summary>Adds the engine's times as the file counts them, under "time", and for dates also under "date".</summary>
    public ResultTable AddTime(TimeAxis axis, ReadOnlySpan<double> engineTimes)
    {
        double[] times = axis.FromEngine(engineTimes);
        AddExact("time", times);
        return axis.IsDates ? Add(new DateColumn("date", times, axis)) : this;
    }

    public ResultTable Add(string name, string?[] values) => Add(new TextColumn(name, values));

    public ResultTable Add(string name, bool[] values) => Add(new BooleanColumn(name, values));

    public ResultTable Add(ResultColumn column)
    {
        if (_columns.Count > 0 && column.Count != RowCount)
            throw new ArgumentException($"Column {column.Name} has {column.Count} rows, not {RowCount}.", nameof(column));

        _columns.Add(column);
        return this;
    }
}
