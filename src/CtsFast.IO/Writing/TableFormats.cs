namespace CtsFast.IO;

/// <summary>The file formats of a <see cref="ResultTable"/>, by extension.</summary>
internal static class TableFormats
{
    public static IReadOnlyDictionary<string, Action<Stream, ResultTable>> Writers { get; } =
        new Dictionary<string, Action<Stream, ResultTable>>
        {
            [".csv"] = CsvTable.Write,
            [".jsonl"] = JsonLinesTable.Write,
            [".parquet"] = (stream, table) => ParquetTableWriter.Write(stream, table),
        };
}
