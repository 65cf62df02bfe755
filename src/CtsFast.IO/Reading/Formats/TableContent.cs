using System.Runtime.CompilerServices;
using System.Text;

namespace CtsFast.IO;

/// <summary>Tells a file's format from its first bytes, and gives its table as UTF-8 text.</summary>
internal sealed class TableContent : IDisposable
{
    private readonly string _source;
    private CheckedGzip? _gzip;

    public TableContent(Stream stream, string source, SeriesReadOptions options)
    {
        _source = source;
        if (stream is TableConverter given)
        {
            (Converter, Text) = (given, given);
            return;
        }

        var bytes = new PeekedStream(stream, source);
        if (bytes.Head is [0x1F, 0x8B, ..])
            bytes = Unpack(bytes);

        Converter = OpenBinary(bytes, options.Sheet);
        if (options.Sheet is not null && Converter is not { HasSheets: true })
        {
            throw new InvalidFileException(
                FileProblem.InvalidOption,
                $"{source} is no workbook or FITS file, and has no sheets. Leave out {ReadOption.Sheet}.");
        }

        if (Converter is null)
        {
            bytes = Decode(bytes, options.Encoding);
            Converter = JsonTable.Starts(bytes.Head) ? JsonTable.Open(bytes, source) : null;
        }

        Text = Converter ?? (Stream)bytes;
    }

    public Stream Text { get; }

    /// <summary>Null for delimited text, which needs none.</summary>
    public TableConverter? Converter { get; }

    /// <summary>The encoding and compression, as they follow the name of the format.</summary>
    public string Wrapping { get; private set; } = "";

    public void Dispose()
    {
        Converter?.Dispose();
        _gzip?.Dispose();
    }

    private static Encoding? Unicode(ReadOnlySpan<byte> head)
    {
        (int even, int odd) = (0, 0);
        for (int i = 0; i + 1 < head.Length; i += 2)
        {
            even += head[i] == 0 && head[i + 1] != 0 ? 1 : 0;
            odd += head[i] != 0 && head[i + 1] == 0 ? 1 : 0;
        }

        // Without a byte-order mark, UTF-16 shows in the zero half of every digit.
        return head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when odd > head.Length / 4 && odd > 8 * even => Encoding.Unicode,
            _ when even > head.Length / 4 && even > 8 * odd => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Encoding Named(string name)
    {
        try
        {
            bool numbered = int.TryParse(name.AsSpan().TrimStart("cpCP"), null, out int page);
            EncodingProvider pages = CodePagesEncodingProvider.Instance;
            return (numbered ? pages.GetEncoding(page) : pages.GetEncoding(name)) ?? Encoding.GetEncoding(name);
        }
        catch (Exception cause) when (cause is ArgumentException or NotSupportedException)
        {
            throw new InvalidFileException(
                FileProblem.InvalidOption,
                $"There is no encoding {Phrases.Quote(name)}. " +
                $"Give {ReadOption.Encoding} a name such as windows-1251 or shift_jis.",
                cause);
        }
    }

    private static bool IsBinary(ReadOnlySpan<byte> head)
    {
        int controls = 0;
        foreach (byte next in head)
            controls += next < 9 || next is > 13 and < 26 ? 1 : 0;

        return controls > 2 + (head.Length / 20);
    }

    private PeekedStream Unpack(PeekedStream packed)
    {
        Wrapping = ", gzip";
        _gzip = new CheckedGzip(packed, _source);
        return new PeekedStream(_gzip, _source);
    }

    // Each library is loaded only when its method runs.
    private TableConverter? OpenBinary(PeekedStream bytes, string? sheet)
    {
        ReadOnlySpan<byte> head = bytes.Head;
        if (head.StartsWith("SIMPLE  ="u8))
            return TableConverter.Guard(_source, "FITS file", () => new FitsTable(bytes, _source, sheet));

        if (head.StartsWith("PAR1"u8) && head.ContainsAnyInRange((byte)0, (byte)8))
            return TableConverter.Guard(_source, "Parquet file", () => new ParquetTable(bytes.Seekable(), _source));

        if (head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            return TableConverter.Guard(_source, "workbook", () => new WorkbookTable(bytes.Seekable(), _source, sheet));

        // gzip within gzip, xz, zstd and bzip2.
        bool packed = head is [0x1F, 0x8B, ..] or [0xFD, 0x37, 0x7A, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..]
            or [0x42, 0x5A, 0x68, _, 0x31, ..];
        return packed ? throw new InvalidFileException(
            FileProblem.UnknownFormat, $"{_source} is not compressed by one plain gzip. Unpack it first.") : null;
    }

    private PeekedStream Decode(PeekedStream bytes, string? name)
    {
        Encoding? encoding = name is null ? Unicode(bytes.Head) : Named(name);
        if (encoding is not null && bytes.Head.StartsWith(encoding.Preamble))
            bytes.Skip(encoding.Preamble.Length);

        if (encoding is not (null or UTF8Encoding))
        {
            Wrapping = $", {encoding.WebName}{Wrapping}";
            bytes = new PeekedStream(Encoding.CreateTranscodingStream(bytes, encoding, Encoding.UTF8), _source);
        }

        if (IsBinary(bytes.Head))
        {
            throw new InvalidFileException(
                FileProblem.UnknownFormat, $"{_source} is not a text table, nor xlsx, Parquet or FITS. Export it as CSV.");
        }

        ReadOnlySpan<byte> start = bytes.Head.TrimStart(" \t\r\n"u8);
        bool isPage = start.Length >= 5 && Cells.Decode(start[..5]).ToUpperInvariant() is "<!DOC" or "<HTML" or "<?XML";
        return isPage
            ? throw new InvalidFileException(
                FileProblem.UnknownFormat, $"{_source} is a web page or XML, and not a table. Download or export it as CSV.")
            : bytes;
    }
}
