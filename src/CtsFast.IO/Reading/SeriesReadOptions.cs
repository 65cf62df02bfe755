namespace CtsFast.IO;

/// <summary>Which columns and rows of a table make the series. A column is a name in any case, or a number from 1.</summary>
public sealed record SeriesReadOptions
{
    /// <summary>The column of times. Null finds it from the header.</summary>
    public string? Time { get; init; }

    /// <summary>The column of values. Null finds it from the header.</summary>
    public string? Value { get; init; }

    /// <summary>The column of measurement errors (standard deviations), or "none". Null finds it from the header.</summary>
    public string? Error { get; init; }

    /// <summary>Conditions of the form COLUMN=TEXT. A row is kept if it meets them all.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>Further codes that stand for a missing value. "none" keeps well-known codes such as -999 as data.</summary>
    public IReadOnlyList<string> MissingCodes { get; init; } = [];

    /// <summary>Whether readings that share a time are replaced by their mean.</summary>
    public bool MergeRepeatedTimes { get; init; }
}
