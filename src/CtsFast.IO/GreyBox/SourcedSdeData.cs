using System.Collections.Immutable;
using CtsFast.GreyBox;

namespace CtsFast.IO;

/// <summary>The data sets of a grey-box model, together with what they were read from. Immutable.</summary>
public sealed class SourcedSdeData
{
    private readonly ColumnTable _table;

    internal SourcedSdeData(ColumnTable table, ImmutableArray<SdeData> sets) => (_table, Sets) = (table, sets);

    /// <summary>The data sets, in the order of their first rows. There is one unless a column of ids was named.</summary>
    public ImmutableArray<SdeData> Sets { get; }

    /// <summary>The id of each of <see cref="Sets"/>; empty if no column of ids was named.</summary>
    public ImmutableArray<string> Ids => [.. _table.Sets.Select(set => set.Id).OfType<string>()];

    /// <summary>Maps between the times of the file and those of <see cref="Sets"/>.</summary>
    public TimeAxis Axis => _table.Axis;

    /// <summary>The name of the file or stream.</summary>
    public string Source => _table.Source;

    /// <summary>What the reader chose, skipped and changed, a sentence each.</summary>
    public ImmutableArray<string> Notes => Notice.Messages(Notices, warnings: false);

    /// <summary>What may make the reading wrong.</summary>
    public ImmutableArray<string> Warnings => Notice.Messages(Notices, warnings: true);

    /// <summary>The notes and then the warnings, each with its code and the option that it concerns.</summary>
    public ImmutableArray<Notice> Notices => _table.Notices;
}
