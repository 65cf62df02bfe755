using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>What the cells of a <see cref="Column"/> hold.</summary>
public enum ColumnKind
{
    /// <summary>Numbers, with NaN for a missing one.</summary>
    Number = 0,

    /// <summary>Text, with null for a missing one.</summary>
    Text = 1,

    /// <summary>Dates, with null for a missing one.</summary>
    Date = 2,

    /// <summary>Yes or no, with null for a missing one.</summary>
    Boolean = 3,
}

/// <summary>A named column of a table in memory, as a request takes it and a response gives it. It copies no array.</summary>
public sealed class Column
{
    private Column(string name, ColumnKind kind, int count)
    {
        ArgumentNullException.ThrowIfNull(name);
        Name = name;
        Kind = kind;
        Count = count;
    }

    /// <summary>Its name, which plays the part of a file's header.</summary>
    public string Name { get; }

    /// <summary>Which of the four lists holds its cells. The others are empty.</summary>
    public ColumnKind Kind { get; }

    /// <summary>The number of rows.</summary>
    public int Count { get; }

    /// <summary>The cells of a column of numbers.</summary>
    public ReadOnlyMemory<double> Numbers { get; private init; }

    /// <summary>The cells of a column of text.</summary>
    public IReadOnlyList<string?> Texts { get; private init; } = [];

    /// <summary>The cells of a column of dates.</summary>
    public IReadOnlyList<DateTime?> Dates { get; private init; } = [];

    /// <summary>The cells of a column of yes or no.</summary>
    public IReadOnlyList<bool?> Booleans { get; private init; } = [];

    /// <summary>A column of numbers.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="numbers">Its cells, with NaN for a missing one.</param>
    public static Column Of(string name, ReadOnlyMemory<double> numbers) =>
        new(name, ColumnKind.Number, numbers.Length) { Numbers = numbers };

    /// <summary>A column of labels, or of dates or numbers as a file would spell them.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="texts">Its cells, with null for a missing one.</param>
    public static Column Of(string name, IReadOnlyList<string?> texts)
    {
        ArgumentNullException.ThrowIfNull(texts);
        return new Column(name, ColumnKind.Text, texts.Count) { Texts = texts };
    }

    /// <summary>A column of dates.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="dates">Its cells. A local time is converted to UTC, and any other is taken as UTC.</param>
    public static Column Of(string name, IReadOnlyList<DateTime> dates)
    {
        ArgumentNullException.ThrowIfNull(dates);
        return new Column(name, ColumnKind.Date, dates.Count)
        {
            Dates = [.. dates.Select(date => date.Kind == DateTimeKind.Local ? date.ToUniversalTime() : date)],
        };
    }

    internal static Column Of(ResultColumn column) => column switch
    {
        NumberColumn numbers => Of(column.Name, numbers.Values),
        CountColumn counts => Of(column.Name, Array.ConvertAll(counts.Values, count => count ?? double.NaN)),
        TextColumn texts => Of(column.Name, texts.Values),
        DateColumn dates =>
            new(column.Name, ColumnKind.Date, column.Count) { Dates = [.. dates.Times.Select(dates.Axis.ToDate)] },
        BooleanColumn answers => new(column.Name, ColumnKind.Boolean, column.Count) { Booleans = [.. answers.Values] },
        _ => new(column.Name, ColumnKind.Boolean, column.Count) { Booleans = ((OptionalBooleanColumn)column).Values },
    };
}
