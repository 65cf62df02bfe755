namespace CtsFast.IO;

/// <summary>Which columns and rows of a table make the series. A column is a name in any case, or a number from 1.</summary>
public sealed record SeriesReadOptions
{
    /// <summary>The column of times, or several as in "date,clock". Null finds it from the header.</summary>
    public string? Time { get; init; }

    /// <summary>The column of values. Null finds it from the header.</summary>
    public string? Value { get; init; }

    /// <summary>The column of measurement errors (standard deviations), or "none". Null finds it from the header.</summary>
    public string? Error { get; init; }

    /// <summary>The column that labels each point's band (filter, sensor). Null reads no bands.</summary>
    public string? Band { get; init; }

    /// <summary>The columns that the mean depends on. Each point must have a value in all of them.</summary>
    public IReadOnlyList<string> Regressors { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>The column that tells the series of a long table apart. Several are joined by commas.</summary>
    public string? Id { get; init; }

    /// <summary>The sheet of a workbook or the extension of a FITS file, by name or number from 1. Null finds it.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether the times are ages, which count backwards.</summary>
    public bool Ages { get; init; }

    /// <summary>The unit that dates are counted in.</summary>
    public TimeUnit TimeUnit { get; init; }

    /// <summary>The order of the numbers in dates such as 01/02/2024. Null decides it from the whole column.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>What the numbers in the column of times stand for. Null decides it from the column.</summary>
    public TimeFormat? TimeFormat { get; init; }

    /// <summary>The name of the encoding of a text, such as "windows-1251". Null finds it from the bytes.</summary>
    public string? Encoding { get; init; }

    /// <summary>The decimal mark, '.' or ','. Null decides it from the numbers.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Conditions of the form COLUMN=TEXT. A row is kept if it meets them all.</summary>
    public IReadOnlyList<string> Where { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>Further codes that stand for a missing value. "none" keeps well-known codes such as -999 as data.</summary>
    public IReadOnlyList<string> MissingCodes { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>Whether readings that share a time are replaced by their mean.</summary>
    public bool MergeRepeatedTimes { get; init; }
}
