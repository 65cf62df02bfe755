using System.Collections.Immutable;
using System.Globalization;

namespace CtsFast.IO;

/// <summary>A series for the discrete models, one value a step, in which a missing value keeps its place. Immutable.</summary>
public sealed class EvenSeries
{
    private readonly int[] _lines;
    private readonly StepCalendar _calendar;

    internal EvenSeries(CleanRows rows)
        : this(rows, rows.Block, rows.Notices, out _)
    {
    }

    /// <summary>Takes some of the rows, adds what it finds to a list of notices, and tells their order in time.</summary>
    internal EvenSeries(CleanRows rows, RowBlock block, NoticeList notices, out int[] order)
    {
        (Table table, ColumnChoice columns) = (rows.Table, rows.Reader.Columns);
        Axis = rows.Axis;
        bool hasTimes = columns.Time.Length > 0;
        order = rows.TimeOrder(block);
        Values = [.. Array.ConvertAll(order, row => block.Numbers[0][row])];
        Times = hasTimes ? [.. Array.ConvertAll(order, row => block.Times[row])] : [];
        _lines = Array.ConvertAll(order, row => block.Lines[row]);
        Source = table.Source;
        TimeColumn = hasTimes ? columns.TimeTitle : null;
        ValueColumn = columns.Numbers[0].Title;
        MissingCount = Values.AsSpan().Count(double.NaN);
        int kept = columns.Numbers.Count == 1
            ? MissingCount
            : Values.AsSpan()[..(Values.AsSpan().LastIndexOfAnyExcept(double.NaN) + 1)].Count(double.NaN);
        if (kept > 0)
            notices.Note(NoteKind.MissingValuesKept, $"Kept the place of {Phrases.Count(kept, "missing value")}.");

        _calendar = new StepCalendar(Times, Axis);
        if (!IsEvenlySpaced)
            notices.Warn(NoteKind.UnevenTimes, Unevenness(table, _calendar.FirstUnevenGap));

        Notices = NoticeList.Join(table.Notices, notices);
    }

    /// <summary>The values in order of time, with NaN for a missing one.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>The engine's time of each value; empty if the file has no times.</summary>
    public ImmutableArray<double> Times { get; }

    /// <summary>Maps between the times of the file and <see cref="Times"/>.</summary>
    public TimeAxis Axis { get; }

    /// <summary>The median gap between times; 1 if there are none.</summary>
    public double Step => _calendar.Step;

    /// <summary>
    /// Whether every gap is within 5% of the step, or the same number of months, or leads to the next working day. True without
    /// times.
    /// </summary>
    public bool IsEvenlySpaced => _calendar.FirstUnevenGap == 0;

    /// <summary>The number of values that are NaN.</summary>
    public int MissingCount { get; }

    /// <summary>The name of the file or stream.</summary>
    public string Source { get; }

    /// <summary>The name of the column of times; null if there is none.</summary>
    public string? TimeColumn { get; }

    /// <summary>The name of the column of values.</summary>
    public string ValueColumn { get; }

    /// <summary>What the reader chose, skipped and changed, a sentence each.</summary>
    public ImmutableArray<string> Notes => Notice.Messages(Notices, warnings: false);

    /// <summary>What may make the reading wrong, such as uneven times.</summary>
    public ImmutableArray<string> Warnings => Notice.Messages(Notices, warnings: true);

    /// <summary>The notes and then the warnings, each with its code and the option that it concerns.</summary>
    public ImmutableArray<Notice> Notices { get; }

    /// <summary>12 for months, 4 for quarters and the like; null for other times.</summary>
    internal int? StepsInYear => _calendar.StepsInYear;

    /// <summary>The engine's time of a value, or past the end of a forecast. Without times, the position from 1.</summary>
    /// <param name="index">The position in <see cref="Values"/>, from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">The position is negative.</exception>
    public double TimeAt(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        if (index < Times.Length || Times.IsEmpty)
            return Times.IsEmpty ? index + 1 : Times[index];

        return _calendar.After(index - Times.Length + 1L);
    }

    /// <summary>The line of the source, counted from 1, that a value came from.</summary>
    /// <param name="index">The position in <see cref="Values"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The position is out of range.</exception>
    public int LineOf(int index) => _lines[Position.Checked(index, _lines.Length)];

    private string Unevenness(Table table, int at) => string.Create(
        CultureInfo.InvariantCulture,
        $"The times are not evenly spaced: the usual gap is {Step:g6}, and the one before {table.RowNoun} {_lines[at]} is " +
        $"{Times[at] - Times[at - 1]:g6}. Each row counts as one step. Add rows with NA for the gaps, or use fit.");
}
