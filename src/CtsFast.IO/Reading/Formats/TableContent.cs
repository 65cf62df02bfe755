namespace CtsFast.IO;

/// <summary>Tells a file's format from its first bytes, and gives its table as UTF-8 text.</summary>
internal sealed class TableContent : IDisposable
{
    private readonly string _source;
    private readonly CheckedGzip? _gzip;

    /// <summary>A table that is already in memory comes as a stream that is a <see cref="TableConverter"/>.</summary>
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
        {
            (_gzip, Wrapping) = (new CheckedGzip(bytes, source), ", gzip");
            bytes = new PeekedStream(_gzip, source);
        }

        RefuseOtherCompression(bytes.Head);
        Converter = Open(TableFormat.Binary, bytes, options);
        if (options.Sheet is not null && Converter is not { HasSheets: true })
        {
            throw new InvalidFileException(
                FileProblem.InvalidOption,
                $"{source} is no workbook or FITS file, and has no sheets. Leave out {ReadOption.Sheet}.");
        }

        if (Converter is null)
        {
            bytes = TextEncoding.ToUtf8(bytes, source, options.Encoding, out string? encoding);
            Wrapping = encoding is null ? Wrapping : $", {encoding}{Wrapping}";
            RefuseBinary(bytes.Head);
            Converter = Open(TableFormat.Textual, bytes, options);
        }

        if (Converter is null)
            RefuseMarkup(bytes.Head);

        Text = Converter ?? (Stream)bytes;
    }

    public Stream Text { get; }

    /// <summary>Null for delimited text, which needs none.</summary>
    public TableConverter? Converter { get; }

    /// <summary>The encoding and compression, as they follow the name of the format.</summary>
    public string Wrapping { get; } = "";

    public void Dispose()
    {
        Converter?.Dispose();
        _gzip?.Dispose();
    }

    private TableConverter? Open(TableFormat[] formats, PeekedStream bytes, SeriesReadOptions options) =>
        Array.Find(formats, format => format.Starts(bytes.Head))?.Open(bytes, _source, options);

    /// <summary>gzip within gzip, xz, zstd and bzip2.</summary>
    private void RefuseOtherCompression(ReadOnlySpan<byte> head)
    {
        if (head is [0x1F, 0x8B, ..] or [0xFD, 0x37, 0x7A, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] or [0x42, 0x5A, 0x68, _, 0x31, ..])
            throw Unknown("is not compressed by one plain gzip. Unpack it first.");
    }

    private void RefuseBinary(ReadOnlySpan<byte> head)
    {
        int controls = 0;
        foreach (byte next in head)
            controls += next < 9 || next is > 13 and < 26 ? 1 : 0;

        if (controls > 2 + (head.Length / 20))
            throw Unknown("is not a text table, nor xlsx, Parquet or FITS. Export it as CSV.");
    }

    private void RefuseMarkup(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> start = head.TrimStart(" \t\r\n"u8);
        if (start.Length >= 5 && Cells.Decode(start[..5]).ToUpperInvariant() is "<!DOC" or "<HTML" or "<?XML")
            throw Unknown("is a web page or XML, and not a table. Download or export it as CSV.");
    }

    private InvalidFileException Unknown(string complaint) => new(FileProblem.UnknownFormat, $"{_source} {complaint}");
}
