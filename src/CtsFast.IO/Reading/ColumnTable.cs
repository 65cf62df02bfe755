using System.Collections.Immutable;

namespace CtsFast.IO;

/// <summary>Named columns of numbers over a common time, as one data set or as one for each id. Immutable.</summary>
internal sealed class ColumnTable
{
    /// <summary>With <paramref name="keepsFaults"/>, a bad row spoils only the set of its id.</summary>
    internal ColumnTable(RowReader reader, RowBlock block, List<string> names, bool keepsFaults = false)
    {
        Table table = reader.Table;
        var cleaner = new RowCleaner(reader, block);
        Axis = reader.SettleTimes(block);
        for (int i = 0; i < names.Count; i++)
            cleaner.BlankCodes(i);

        cleaner.DropIncomplete(required: 0);
        if (!keepsFaults)
            cleaner.RequireFinite();

        if (block.Count == 0 && block.Faults.Count == 0)
            throw cleaner.NothingLeft();

        Source = table.Source;
        Names = [.. names];
        TimeColumn = reader.Columns.Time.Length > 0 ? reader.Columns.TimeTitle : null;
        IdColumn = reader.Ids is null ? null : ColumnChoice.Titles(reader.Columns.Id);
        var sets = new List<ColumnSet>();
        foreach (RowBlock part in reader.Ids is null ? [block] : block.SplitById(reader.Ids.Labels))
        {
            var sorter = new RowCleaner(reader, part) { Notices = cleaner.Notices };
            if (keepsFaults)
                KeepFault(part, sorter);

            if (part.Count > 0 || keepsFaults)
                sets.Add(new ColumnSet(part, sorter.TimeOrder(), Names, TimeColumn is not null));
        }

        Sets = [.. sets];
        Notices = NoticeList.Join(table.Notices, cleaner.Notices);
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

    private static void KeepFault(RowBlock part, RowCleaner cleaner)
    {
        try
        {
            cleaner.RequireFinite();
            if (part.Count == 0)
                throw cleaner.NothingLeft();
        }
        catch (InvalidFileException failure)
        {
            part.Faults.TryAdd(0, failure.Notice);
        }
    }
}
