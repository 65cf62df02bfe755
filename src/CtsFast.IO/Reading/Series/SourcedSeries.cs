using System.Collections.Immutable;

namespace CtsFast.IO;

/// <summary>A series together with what it was read from. Immutable.</summary>
public sealed class SourcedSeries
{
    internal SourcedSeries(TimeSeries series, SourceLines lines, string timeColumn, string valueColumn, string? errorColumn)
    {
        Series = series;
        Lines = lines;
        TimeColumn = timeColumn;
        ValueColumn = valueColumn;
        ErrorColumn = errorColumn;
    }

    /// <summary>The points, sorted by time.</summary>
    public TimeSeries Series { get; }

    /// <summary>Maps between the times of the file and those of <see cref="Series"/>.</summary>
    public TimeAxis Axis { get; internal init; } = TimeAxis.Numbers;

    /// <summary>The name of the file or stream.</summary>
    public string Source => Lines.Source;

    /// <summary>The name of the column of times.</summary>
    public string TimeColumn { get; }

    /// <summary>The name of the column of values.</summary>
    public string ValueColumn { get; }

    /// <summary>The name of the column of errors; null if there is none.</summary>
    public string? ErrorColumn { get; }

    /// <summary>The name of the column of bands; null if none was read.</summary>
    public string? BandColumn { get; internal init; }

    /// <summary>The format that was found, in words for people to read.</summary>
    public string Format { get; internal init; } = "";

    /// <summary>The number of rows left out because they had no time, value or error.</summary>
    public int SkippedRows => Skipped.Sum(rows => rows.Count);

    /// <summary>What the reader chose, skipped and changed, a sentence each.</summary>
    public ImmutableArray<string> Notes => Notice.Messages(Notices, warnings: false);

    /// <summary>What may make the reading wrong, such as a value that looks like a code for a missing one.</summary>
    public ImmutableArray<string> Warnings => Notice.Messages(Notices, warnings: true);

    /// <summary>The notes and then the warnings, each with its code and the option that it concerns.</summary>
    public ImmutableArray<Notice> Notices { get; internal init; } = [];

    /// <summary>The names of all the table's columns; empty where one has none.</summary>
    internal IReadOnlyList<string> AllColumns { get; init; } = [];

    internal IReadOnlyList<SkippedRows> Skipped { get; init; } = [];

    internal SourceLines Lines { get; }

    /// <summary>The line of the source, counted from 1, that a point came from.</summary>
    /// <param name="index">The point's position in <see cref="Series"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The position is out of range.</exception>
    public int LineOf(int index) => Lines[Series.SourceIndex(index)];
}
