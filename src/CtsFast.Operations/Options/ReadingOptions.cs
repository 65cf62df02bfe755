using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>What to do with rows that share a time.</summary>
public enum DuplicateTimes
{
    /// <summary>Keep them all.</summary>
    Keep = 0,

    /// <summary>Average them.</summary>
    Mean = 1,
}

/// <summary>What separates a number's whole part from its fraction.</summary>
public enum DecimalMark
{
    /// <summary>As in 0.5.</summary>
    Point = 0,

    /// <summary>As in 0,5.</summary>
    Comma = 1,
}

/// <summary>How to read a series from a table.</summary>
[Section(Section)]
public sealed class ReadingOptions
{
    internal const string Section = "Input";

    /// <summary>The times, by name or number from 1, or DATE,CLOCK. Default: found.</summary>
    [Option("COLUMN")]
    public string? Time { get; init; }

    /// <summary>The values. Default: from the header.</summary>
    [Option("COLUMN")]
    public string? Value { get; init; }

    /// <summary>The measurement errors (standard deviations), or none.</summary>
    [Option("COLUMN")]
    public string? Error { get; init; }

    /// <summary>The band of each point, where several see one process.</summary>
    [Option("COLUMN")]
    public string? Band { get; init; }

    /// <summary>What tells the series of a long table apart.</summary>
    [Option("COLUMN")]
    public string? Id { get; init; }

    /// <summary>Keep the rows that match. Repeatable.</summary>
    [Option("COLUMN=TEXT")]
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>A code for a missing value; none keeps -999 as data. Repeatable.</summary>
    [Option("CODE")]
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>Keep (default) or average rows that share a time.</summary>
    [Option("keep|mean")]
    public DuplicateTimes Duplicates { get; init; }

    /// <summary>The times count backwards, so a forecast goes toward younger ages.</summary>
    [Option]
    public bool Ages { get; init; }

    /// <summary>The unit that dates are counted in.</summary>
    [Option("s|min|h|d|y", Meanings = [TimeUnit.Seconds, TimeUnit.Minutes, TimeUnit.Hours, TimeUnit.Days, TimeUnit.Years])]
    public TimeUnit TimeUnit { get; init; } = TimeUnit.Days;

    /// <summary>How to read 01/02/03. Default: from the column.</summary>
    [Option("dmy|mdy|ymd", Meanings = [IO.DateOrder.DayFirst, IO.DateOrder.MonthFirst, IO.DateOrder.YearFirst])]
    public DateOrder? DateOrder { get; init; }

    /// <summary>What numeric times stand for.</summary>
    [Option("number|serial|unix")]
    public TimeFormat? TimeFormat { get; init; }

    /// <summary>The code page of a text, such as windows-1251.</summary>
    [Option("NAME")]
    public string? Encoding { get; init; }

#pragma warning disable CA1720 // It has the name of its flag.
    /// <summary>The decimal mark. Default: from the numbers.</summary>
    [Option("point|comma")]
    public DecimalMark? Decimal { get; init; }
#pragma warning restore CA1720

    /// <summary>The sheet of a workbook or the FITS extension, by name or number.</summary>
    [Option("NAME")]
    public string? Sheet { get; init; }

    internal SeriesReadOptions ForReader() => new()
    {
        Time = Time,
        Value = Value,
        Error = Error,
        Band = Band,
        Id = Id,
        Sheet = Sheet,
        Ages = Ages,
        TimeUnit = TimeUnit,
        DateOrder = DateOrder,
        TimeFormat = TimeFormat,
        Encoding = Encoding,
        DecimalMark = Decimal is null ? null : Decimal == DecimalMark.Comma ? ',' : '.',
        Where = Where,
        MissingCodes = Missing,
        MergeRepeatedTimes = Duplicates == DuplicateTimes.Mean,
    };
}
