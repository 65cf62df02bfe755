namespace CtsFast.IO;

internal enum ColumnType
{
    /// <summary>A list of sentences is joined; any other list or object stays JSON.</summary>
    Text,
    Number,

    /// <summary>A whole number, or the length of a list.</summary>
    Count,
    Boolean,
}

/// <summary>
/// A column of a batch's CSV or Parquet output, and where the description of a result has its value: keys and zero-based
/// positions with slashes between, as in "model/phi/0". The cell is empty where the result has no such value.
/// </summary>
internal sealed record BatchColumn(string Name, string Path, ColumnType Kind = ColumnType.Number)
{
    public const int Id = 0, Status = 1, Message = 2, Cause = 3;

    /// <summary>Whether a report shows its distribution.</summary>
    public bool IsPlotted { get; init; }

    /// <summary>The columns that every batch starts with, at the positions above.</summary>
    public static BatchColumn[] Leading =>
    [
        new("id", "id", ColumnType.Text),
        new("status", "status", ColumnType.Text),
        new("message", "message", ColumnType.Text),
        new("cause", "cause", ColumnType.Text),
    ];
}
