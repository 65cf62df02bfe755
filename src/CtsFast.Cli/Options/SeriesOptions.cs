using System.CommandLine;
using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary>FILE and the flags that say how to read a series from it.</summary>
internal sealed class SeriesOptions
{
    public const string Section = "Input";

    private readonly Flag _time;
    private readonly Flag _value;
    private readonly Flag _error;
    private readonly Flag _where;
    private readonly Flag _missing;
    private readonly Flag _duplicates;
    private readonly Flag _band;
    private readonly Flag _id;
    private readonly Flag _sheet;
    private readonly Flag _ages;
    private readonly Flag _timeUnit;
    private readonly Flag _dateOrder;
    private readonly Flag _decimal;
    private readonly Flag _timeFormat;
    private readonly Flag _encoding;

    /// <summary>Declares FILE and the flags.</summary>
    public SeriesOptions(Verb verb)
        : this(verb, verb.AddArgument("FILE", "A table of times and values, or - for stdin."))
    {
    }

    /// <summary>Declares the flags, for a verb that names its files by an argument or flag of its own.</summary>
    public SeriesOptions(Verb verb, Symbol file)
    {
        File = file;
        _time = verb.AddFlag("--time", "COLUMN", "The times, by name or number from 1, or DATE,CLOCK. Default: found.", Section);
        _value = verb.AddFlag("--value", "COLUMN", "The values. Default: from the header.", Section);
        _error = verb.AddFlag("--error", "COLUMN", "The measurement errors (standard deviations), or none.", Section);
        _band = verb.AddFlag("--band", "COLUMN", "The band of each point, where several see one process.", Section);
        _id = verb.AddFlag("--id", "COLUMN", "What tells the series of a long table apart.", Section);
        _where = verb.AddFlag("--where", "COLUMN=TEXT", "Keep the rows that match. Repeatable.", Section);
        _missing = verb.AddFlag("--missing", "CODE", "A code for a missing value; none keeps -999 as data. Repeatable.", Section);
        _duplicates = verb.AddFlag("--duplicates", "keep|mean", "Keep (default) or average rows that share a time.", Section);
        _ages = verb.AddFlag("--ages", null, "The times count backwards, so a forecast goes toward younger ages.", Section);
        _timeUnit = verb.AddFlag("--time-unit", "s|min|h|d|y", "The unit that dates are counted in. Default: d.", Section);
        _dateOrder = verb.AddFlag("--date-order", "dmy|mdy|ymd", "How to read 01/02/03. Default: from the column.", Section);
        _timeFormat = verb.AddFlag("--time-format", "number|serial|unix", "What numeric times stand for.", Section);
        _encoding = verb.AddFlag("--encoding", "NAME", "The code page of a text, such as windows-1251.", Section);
        _decimal = verb.AddFlag("--decimal", "point|comma", "The decimal mark. Default: from the numbers.", Section);
        _sheet = verb.AddFlag("--sheet", "NAME", "The sheet of a workbook or the FITS extension, by name or number.", Section);
    }

    public Symbol File { get; }

    public static TimeUnit UnitOf(Call call, Flag flag) => call.Choice(flag) switch
    {
        "s" => TimeUnit.Seconds,
        "min" => TimeUnit.Minutes,
        "h" => TimeUnit.Hours,
        "y" => TimeUnit.Years,
        _ => TimeUnit.Days,
    };

    public static DateOrder? OrderOf(Call call, Flag flag) => call.Choice(flag) switch
    {
        "dmy" => DateOrder.DayFirst,
        "mdy" => DateOrder.MonthFirst,
        "ymd" => DateOrder.YearFirst,
        _ => null,
    };

    public SeriesReadOptions ReadOptions(Call call) => new()
    {
        Time = call.Text(_time),
        Value = call.Text(_value),
        Error = call.Text(_error),
        Band = call.Text(_band),
        Id = call.Text(_id),
        Sheet = call.Text(_sheet),
        Ages = call.Has(_ages),
        TimeUnit = UnitOf(call, _timeUnit),
        DateOrder = OrderOf(call, _dateOrder),
        TimeFormat = call.Choice(_timeFormat) switch
        {
            "number" => TimeFormat.Number,
            "serial" => TimeFormat.Serial,
            "unix" => TimeFormat.Unix,
            _ => null,
        },
        Encoding = call.Text(_encoding),
        DecimalMark = call.Choice(_decimal) switch
        {
            "point" => '.',
            "comma" => ',',
            _ => null,
        },
        Where = call.All(_where),
        MissingCodes = call.All(_missing),
        MergeRepeatedTimes = call.Choice(_duplicates) == "mean",
    };

    /// <summary>Reads the series and prints the reader's notes.</summary>
    public SourcedSeries Read(Call call)
    {
        string path = call.Required(File);
        SeriesReadOptions options = ReadOptions(call);
        using Stream stream = call.Open(path);
        call.Data = SeriesReader.Read(stream, Call.SourceName(path), options, call.Cancellation);
        Print(call, call.Data.Notices);
        call.Units.SawTimes(call.Data.Axis);
        return call.Data;
    }

    /// <summary>For a verb whose FILE is optional.</summary>
    public SourcedSeries? ReadIfGiven(Call call) => call.Text(File) is null ? null : Read(call);

    /// <summary>Reads an evenly spaced series, in which a missing value keeps its place, and prints the reader's notes.</summary>
    public EvenSeries ReadEven(Call call)
    {
        string path = call.Required(File);
        SeriesReadOptions options = ReadOptions(call);
        using Stream stream = call.Open(path);
        EvenSeries series = SeriesReader.ReadEven(stream, Call.SourceName(path), options, call.Cancellation);
        Print(call, series.Notices);
        return series;
    }

    /// <summary>Reads named columns from one of the verb's files, and prints the reader's notes.</summary>
    public ColumnTable ReadColumns(Call call, string path, IReadOnlyList<string> required, IReadOnlyList<string>? optional = null)
    {
        SeriesReadOptions options = ReadOptions(call);
        using Stream stream = call.Open(path);
        ColumnTable table =
            SeriesReader.ReadColumns(stream, Call.SourceName(path), required, optional, options, call.Cancellation);
        Print(call, table.Notices);
        call.Units.SawTimes(table.Axis);
        return table;
    }

    private static void Print(Call call, IReadOnlyList<Notice> notices)
    {
        foreach (string note in notices.WithFlags(warnings: false))
            call.Terminal.Note(note);

        foreach (string warning in notices.WithFlags(warnings: true))
            call.Terminal.Warning(warning);
    }
}
