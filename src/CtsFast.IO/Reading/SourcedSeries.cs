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

    /// <summary>The number of rows left out because a cell was missing.</summary>
    public int SkippedRows { get; internal init; }

    /// <summary>What the reader chose, skipped and changed, a sentence each.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal SourceLines Lines { get; }

    /// <summary>The line of the source, counted from 1, that a point came from.</summary>
    /// <param name="index">The point's position in <see cref="Series"/>.</param>
    public int LineOf(int index) => Lines[Series.SourceIndex(index)];
}
