using System.Collections.Immutable;

namespace CtsFast.IO;

/// <summary>Named columns of numbers over a common time, as one data set or as one for each id. Immutable.</summary>
internal sealed class ColumnTable
{
    /// <summary>With <paramref name="keepsFaults"/>, a bad row spoils only the set of its id.</summary>
    internal ColumnTable(CleanRows rows, List<string> names, bool keepsFaults = false)
    {
        (Table table, RowReader reader, RowBlock block) = (rows.Table, rows.Reader, rows.Block);
        Axis = rows.Axis;
        Source = table.Source;
        Names = [.. names];
        TimeColumn = reader.Columns.Time.Length > 0 ? reader.Columns.TimeTitle : null;
        IdColumn = reader.Ids is null ? null : ColumnChoice.Titles(reader.Columns.Id);
        var sets = new List<ColumnSet>();
        foreach (RowBlock part in reader.Ids is null ? [block] : block.SplitById(reader.Ids.Labels))
        {
            if (keepsFaults && rows.FaultOf(part) is { } fault)
                part.Faults.TryAdd(0, fault);

            if (part.Count > 0 || keepsFaults)
                sets.Add(new ColumnSet(part, rows.TimeOrder(part), Names, TimeColumn is not null));
        }

        Sets = [.. sets];
        Notices = NoticeList.Join(table.Notices, rows.Notices);
    }

    /// <summary>The data sets, in the order of their first rows. There is one unless a column of ids was named.</summary>
    public ImmutableArray<ColumnSet> Sets { get; }

    /// <summary>The names that were asked for and found.</summary>
    public ImmutableArray<string> Names { get; }

    /// <summary>Maps between the times of the file and those of the sets.</summary>
    public TimeAxis Axis { get; }

    /// <summary>The name of the file or stream.</summary>
    public string Source { get; }

    /// <summary>The name of the column of times; null if there is none.</summary>
    public string? TimeColumn { get; }

    /// <summary>The notes and then the warnings, each with its code and the option that it concerns.</summary>
    public ImmutableArray<Notice> Notices { get; }

    internal string? IdColumn { get; }
}
