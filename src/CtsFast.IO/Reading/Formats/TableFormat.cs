namespace CtsFast.IO;

/// <summary>A format other than delimited text: how it is known by its first bytes, and how it is opened.</summary>
/// <param name="Starts">Whether a file that starts with these bytes, up to a thousand of them, is of this format.</param>
/// <param name="Open">Opens the bytes, given what messages call them and the options. Its library is loaded only then.</param>
internal sealed record TableFormat(
    Func<ReadOnlySpan<byte>, bool> Starts, Func<PeekedStream, string, SeriesReadOptions, TableConverter> Open)
{
    /// <summary>Formats that are known by the bytes of the file, once any gzip is unpacked.</summary>
    public static readonly TableFormat[] Binary =
    [
        new(
            head => head.StartsWith("SIMPLE  ="u8),
            (bytes, source, options) =>
                TableConverter.Guard(source, "FITS file", () => new FitsTable(bytes, source, options.Sheet))),
        new(
            head => head.StartsWith("PAR1"u8) && head.ContainsAnyInRange((byte)0, (byte)8),
            (bytes, source, _) => TableConverter.Guard(source, "Parquet file", () => new ParquetTable(bytes.Seekable(), source))),
        new(
            head => head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..],
            (bytes, source, options) =>
                TableConverter.Guard(source, "workbook", () => new WorkbookTable(bytes.Seekable(), source, options.Sheet))),
    ];

    /// <summary>Formats that are known by their text, once it is in UTF-8.</summary>
    public static readonly TableFormat[] Textual =
    [
        new(JsonTable.Starts, (text, source, _) => JsonTable.Open(text, source)),
    ];
}
