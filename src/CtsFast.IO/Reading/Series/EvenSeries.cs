using System.Collections.Immutable;
using System.Globalization;

namespace CtsFast.IO;

/// <summary>A series for the discrete models, one value a step, in which a missing value keeps its place. Immutable.</summary>
public sealed class EvenSeries
{
    private const double Jitter = 0.05;

    private readonly int[] _lines;
    private readonly int _monthsInStep;

    internal EvenSeries(CleanRows rows)
    {
        (Table table, ColumnChoice columns, RowBlock block) = (rows.Table, rows.Reader.Columns, rows.Block);
        Axis = rows.Axis;
        bool hasTimes = columns.Time.Length > 0;
        int[] order = rows.TimeOrder(block);
        Values = [.. Array.ConvertAll(order, row => block.Numbers[0][row])];
        Times = hasTimes ? [.. Array.ConvertAll(order, row => block.Times[row])] : [];
        _lines = Array.ConvertAll(order, row => block.Lines[row]);
        Source = table.Source;
        TimeColumn = hasTimes ? columns.TimeTitle : null;
        ValueColumn = columns.Numbers[0].Title;
        MissingCount = Values.AsSpan().Count(double.NaN);
        if (MissingCount > 0)
        {
            rows.Notices.Note(
                NoteKind.MissingValuesKept, $"Kept the place of {Phrases.Count(MissingCount, "missing value")}.");
        }

        Step = Times.Length > 1 ? MedianGap() : 1;
        _monthsInStep = CalendarMonths();
        int uneven = FirstUnevenGap();
        IsEvenlySpaced = uneven < 0;
        if (!IsEvenlySpaced)
            rows.Notices.Warn(NoteKind.UnevenTimes, Unevenness(table, uneven));

        Notices = NoticeList.Join(table.Notices, rows.Notices);
    }

    /// <summary>The values in order of time, with NaN for a missing one.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>The engine's time of each value; empty if the file has no times.</summary>
    public ImmutableArray<double> Times { get; }

    /// <summary>Maps between the times of the file and <see cref="Times"/>.</summary>
    public TimeAxis Axis { get; }

    /// <summary>The median gap between times; 1 if there are none.</summary>
    public double Step { get; }

    /// <summary>Whether every gap is within 5% of the step, or the same number of months. True without times.</summary>
    public bool IsEvenlySpaced { get; }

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

    /// <summary>The engine's time of a value, or past the end of a forecast. Without times, the position from 1.</summary>
    /// <param name="index">The position in <see cref="Values"/>, from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">The position is negative.</exception>
    public double TimeAt(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        if (index < Times.Length || Times.IsEmpty)
            return Times.IsEmpty ? index + 1 : Times[index];

        long ahead = index - Times.Length + 1;
        if (_monthsInStep > 0 && Axis.ToDate(Times[^1]) is { } last && last.Year + (ahead * _monthsInStep / 12) < 9998)
        {
            int months = (int)ahead * _monthsInStep;
            bool atMonthEnds = last.AddDays(1).Day == 1;
            DateTime date = atMonthEnds ? last.AddDays(1).AddMonths(months).AddDays(-1) : last.AddMonths(months);
            return (date - DateTime.UnixEpoch).TotalSeconds / TimeAxis.SecondsIn(Axis.Unit);
        }

        // Rounded times, such as months as 0.083 of a year, give the step best over their whole span.
        return Times[^1] + (ahead * (IsEvenlySpaced && Times.Length > 1 ? (Times[^1] - Times[0]) / (Times.Length - 1) : Step));
    }

    /// <summary>The line of the source, counted from 1, that a value came from.</summary>
    /// <param name="index">The position in <see cref="Values"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The position is out of range.</exception>
    public int LineOf(int index) => _lines[Position.Checked(index, _lines.Length)];

    private double MedianGap()
    {
        double[] gaps = new double[Times.Length - 1];
        for (int i = 0; i < gaps.Length; i++)
            gaps[i] = Times[i + 1] - Times[i];

        Array.Sort(gaps);
        return gaps[(gaps.Length - 1) / 2];
    }

    /// <summary>The number of calendar months in every gap; 0 if the gaps are not such.</summary>
    private int CalendarMonths()
    {
        double days = Axis.IsDates ? TimeAxis.SecondsIn(Axis.Unit) / 86400 : 0;
        int months = (int)Math.Round(Math.Min(Step * days / 30.4375, 12_000));
        for (int i = 1; i < Times.Length && months > 0; i++)
        {
            bool follows = Axis.ToDate(Times[i - 1]) is { } from && Axis.ToDate(Times[i]) is { } to
                && ((to.Year - from.Year) * 12) + to.Month - from.Month == months
                && Math.Abs(to.Day - from.Day) <= 3;
            months = follows ? months : 0;
        }

        return months;
    }

    private int FirstUnevenGap()
    {
        for (int i = 1; i < Times.Length && _monthsInStep == 0; i++)
        {
            if (!(Math.Abs(Times[i] - Times[i - 1] - Step) < Jitter * Step))
                return i;
        }

        return -1;
    }

    private string Unevenness(Table table, int at) => string.Create(
        CultureInfo.InvariantCulture,
        $"The times are not evenly spaced: the usual gap is {Step:g6}, and the one before {table.RowNoun} {_lines[at]} is " +
        $"{Times[at] - Times[at - 1]:g6}. Each row counts as one step. Add rows with NA for the gaps, or use fit.");
}
