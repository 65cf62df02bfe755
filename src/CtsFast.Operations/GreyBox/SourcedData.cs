using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>A data set, with the table that it came from and its id there.</summary>
internal sealed record SourcedData(SdeData Data, ColumnTable Table, string? Id)
{
    public TimeAxis Axis => Table.Axis;

    /// <summary>A short name that tells it from the others of a request.</summary>
    public string Label { get; init; } = "";

    public static List<SdeData> Bare(List<SourcedData> sets) => sets.ConvertAll(set => set.Data);
}
