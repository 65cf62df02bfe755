using System.Globalization;

namespace CtsFast.IO;

/// <summary>An open table of any format: the profiles of its columns, and a cursor before the first row.</summary>
internal sealed class Table : IDisposable
{
    private const int SampleRows = 300;
    private const int SampleCells = 200_000;

    private readonly TableContent _content;

    private Table(TableContent content, string source, SeriesReadOptions options)
    {
        _content = content;
        Source = source;
        Options = options;
        Rows = new RowCursor(new LineBuffer(content.Text, source), source) { HasComments = content.Converter is null };
        Layout = FindLayout();
        Notices.Add(content.Converter?.Notices ?? new());
        Notices.Add(Layout.Notices);
        Missing = new MissingCodes([.. options.MissingCodes, .. Layout.MissingCodes]);
        Columns = new ColumnProfile[Layout.Names.Length];
        for (int i = 0; i < Columns.Length; i++)
            Columns[i] = new ColumnProfile(i, Layout.Names[i]);

        Sample();
        foreach (string condition in options.Where)
            Conditions.Add(new RowCondition(this, condition));
    }

    public string Source { get; }

    public SeriesReadOptions Options { get; }

    public RowCursor Rows { get; }

    public TableLayout Layout { get; }

    public ColumnProfile[] Columns { get; }

    public MissingCodes Missing { get; }

    /// <summary>The spreadsheet serial of 1970-01-01, in the 1900 or the 1904 system.</summary>
    public double SerialOfEpoch => _content.Converter is { CountsFrom1904: true } ? 24107 : 25569;

    public List<RowCondition> Conditions { get; } = [];

    /// <summary>What the reader chose and passed over in the table as a whole.</summary>
    public NoticeList Notices { get; } = new();

    /// <summary>Whether the profiles of the columns cover every row.</summary>
    public bool IsWhollySampled { get; private set; }

    /// <summary>Whether the format stores numbers as such, so that their decimal mark here is the point.</summary>
    public bool HasTypedNumbers => _content.Converter is not null;

    /// <summary>"line" or "row".</summary>
    public string RowNoun => _content.Converter?.RowNoun ?? "line";

    public string Format => field ??= (_content.Converter?.Format ?? TextFormat) + _content.Wrapping;

    private string TextFormat => (char)Layout.Separator switch
    {
        _ when Layout.IsFixedWidth => "IPAC table",
        _ when Columns.Length == 1 => "text in one column",
        ',' => "comma-separated text",
        ';' => "semicolon-separated text",
        '\t' => "tab-separated text",
        '|' => "bar-separated text",
        _ => "space-separated text",
    };

    /// <summary>Opens the table in a stream, which stays the caller's to close.</summary>
    public static Table Open(Stream stream, string source, SeriesReadOptions? options)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(source);
        options ??= new SeriesReadOptions();
        if (options.DecimalMark is not (null or '.' or ','))
            throw InvalidInputException.About("decimal", "The decimal mark is unknown.", "Give '.' or ','.");

        var content = new TableContent(stream, source, options);
        try
        {
            return new Table(content, source, options);
        }
        catch
        {
            content.Dispose();
            throw;
        }
    }

    public string Place(int line) => string.Create(CultureInfo.InvariantCulture, $"{Source}, {RowNoun} {line}");

    /// <summary>The table's codes, with any that is declared for this column alone.</summary>
    public MissingCodes MissingIn(ColumnProfile column) =>
        column.Index < Layout.ColumnCodes.Length && Layout.ColumnCodes[column.Index] is var code && !Cells.IsMissing(code)
            ? new MissingCodes([.. Options.MissingCodes, .. Layout.MissingCodes, code])
            : Missing;

    public bool IsFiltered(ColumnProfile column) => Conditions.Exists(condition => condition.Column == column);

    /// <summary>Lets a format that decodes column by column leave out the others.</summary>
    public void Want(List<ColumnProfile> columns) => _content.Converter?.Want(columns.ConvertAll(column => column.Index));

    public void Dispose() => _content.Dispose();

    private TableLayout FindLayout()
    {
        if (_content.Converter?.Names is { } names)
        {
            ReadLimits.CheckColumns(names.Length, Source);
            Rows.Buffer.Extend(1 << 17);
            return new TableLayout { Separator = (byte)'\t', Names = names, HasHeader = Array.Exists(names, name => name != "") };
        }

        if (LayoutFinder.Find(Rows, _content.Converter is null ? null : (byte)'\t', Options.DecimalMark) is { } layout)
            return layout;

        LineBuffer window = Rows.Buffer;
        if (!window.ReachedEnd && window.Limit < ReadLimits.PreambleBytes - ReadLimits.LineBytes)
            throw window.TooLong(window.Bytes.AsSpan(0, window.Limit).Count((byte)'\n') + 1);

        bool hasText = window.Bytes.AsSpan(0, window.Limit).ContainsAnyExcept(" \t\r\n"u8);
        throw new InvalidFileException(FileProblem.TooFewPoints, hasText
            ? $"{Source}: too few points, as no row of numbers was found. Give a table of times and values."
            : $"{Source} is empty. Give a table of times and values.");
    }

    private void Sample()
    {
        Layout.Rewind(Rows);
        int wanted = Math.Min(SampleRows, SampleCells / Math.Max(1, Columns.Length));
        int taken = 0;
        while (taken < wanted && Rows.Next())
        {
            if (Rows.IsComment || Rows.IsEmptyFrom(0) || !HoldsData())
                continue;

            taken++;
            foreach (ColumnProfile column in Columns)
                column.Add(Rows);
        }

        IsWhollySampled = taken < wanted && Rows.Buffer.ReachedEnd;
        Layout.Rewind(Rows);
        Rows.StaysInWindow = false;
    }

    private bool HoldsData()
    {
        for (int i = 0; i < Rows.Count; i++)
        {
            if (Cells.KindOf(Rows[i]) is not (CellKind.Text or CellKind.Missing))
                return true;
        }

        return false;
    }
}
