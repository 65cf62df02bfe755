using System.Buffers;

namespace CtsFast.IO;

/// <summary>Reads the rows of a batch's output back, and writes an output from the rows of others.</summary>
internal static class ResultFile
{
    public const string Csv = ".csv", JsonLines = ".jsonl", Parquet = ".parquet";

    /// <summary>Stands for an extension where the rows of a journal are <see cref="PackedRows"/>.</summary>
    public const string Packed = "packed";

    public static string ExtensionOf(string path) =>
        Array.Find([Csv, JsonLines, Parquet], extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
        ?? throw new InvalidFileException(
            FileProblem.UnknownFormat, $"'{path}' names no format of a batch. End the name in .csv, .jsonl or .parquet.");

    public static void RefuseAsOutput(string output, IEnumerable<string> inputs)
    {
        string[] names = [Path.GetFullPath(output), AtomicFile.Resolve(output)];
        if (inputs.Any(input => names.Contains(Path.GetFullPath(input))))
        {
            throw new InvalidFileException(
                FileProblem.InvalidOption, $"The output would overwrite {output}, which is also an input. Choose another name.");
        }
    }

    /// <summary>The cells of each row: a string, double, long or bool by the column's kind, or null.</summary>
    public static IEnumerable<object?[]> Values(string path, string extension, IReadOnlyList<BatchColumn> columns)
    {
        if (extension == Parquet)
            return ParquetResults.Read(path);

        if (extension == Packed)
            return PackedRows.Read(path, columns);

        var cells = new JsonRowReader(columns);
        return Records(path, extension)
            .Select(row => extension == Csv ? CsvRows.Values(row.Span, columns) : cells.Values(row.Span));
    }

    /// <summary>
    /// Writes an output, and its record, from a row of each part in turn. The parts are JSON Lines, packed, or of the output's
    /// format. It is built at <paramref name="scratch"/>, so that the record is in place before the output appears.
    /// </summary>
    public static void Write(
        string output, RunRecord run, IReadOnlyList<string> parts, string partExtension, string scratch,
        CancellationToken cancellation)
    {
        using (var stream = new FileStream(scratch, FileMode.Create, FileAccess.Write, FileShare.Delete, 1 << 16))
        {
            if (run.Extension == Parquet)
            {
                var rows = Interleave(parts.Select(part => Values(part, partExtension, run.Columns)), cancellation);
                ParquetResults.Write(stream, run.Columns, rows);
            }
            else
            {
                var rows = Interleave(parts.Select(part => Records(part, partExtension)), cancellation);
                WriteText(stream, run, rows, partExtension);
            }

            stream.Flush(flushToDisk: true);
        }

        (run with { Output = Checksum.OfFile(scratch, cancellation) }).Save(output + RunRecord.Suffix);
        if (new FileInfo(output).LinkTarget is null)
        {
            File.Move(scratch, output, overwrite: true);
            return;
        }

        using FileStream built = File.OpenRead(scratch);
        AtomicFile.Write(output, built.CopyTo);
    }

    private static void WriteText(Stream stream, RunRecord run, IEnumerable<ReadOnlyMemory<byte>> rows, string rowExtension)
    {
        if (run.Extension == Csv)
            stream.Write(CsvRows.Header(run.Columns));

        JsonRowReader? cells = rowExtension == run.Extension ? null : new JsonRowReader(run.Columns);
        var line = new ArrayBufferWriter<byte>();
        foreach (ReadOnlyMemory<byte> row in rows)
        {
            line.ResetWrittenCount();
            cells?.WriteCsv(row.Span, line);
            stream.Write(cells is null ? row.Span : line.WrittenSpan);
        }
    }

    /// <summary>An item of each in turn, until one has run out: the order in which series were dealt to shards.</summary>
    private static IEnumerable<T> Interleave<T>(IEnumerable<IEnumerable<T>> sequences, CancellationToken cancellation)
    {
        List<IEnumerator<T>> readers = [.. sequences.Select(sequence => sequence.GetEnumerator())];
        try
        {
            for (int turn = 0; readers[turn].MoveNext(); turn = (turn + 1) % readers.Count)
            {
                cancellation.ThrowIfCancellationRequested();
                yield return readers[turn].Current;
            }
        }
        finally
        {
            readers.ForEach(reader => reader.Dispose());
        }
    }

    /// <summary>The rows after any header, each with its line end, and valid until the next is asked for.</summary>
    private static IEnumerable<ReadOnlyMemory<byte>> Records(string path, string extension)
    {
        using FileStream stream = InputFile.Open(path);
        var buffer = new byte[1 << 16];
        bool isHeader = extension == Csv;
        for (int filled = 0, count; (count = stream.Read(buffer, filled, buffer.Length - filled)) > 0;)
        {
            filled += count;
            int start = 0;
            for (int length; (length = RecordLength(buffer.AsSpan(start..filled), extension == Csv)) > 0; start += length)
            {
                if (!isHeader)
                    yield return buffer.AsMemory(start, length);

                isHeader = false;
            }

            buffer.AsSpan(start..filled).CopyTo(buffer);
            filled -= start;
            if (filled == buffer.Length)
                Array.Resize(ref buffer, 2 * filled);
        }
    }

    // In CSV, a line end after an odd number of quotes lies inside a cell.
    private static int RecordLength(ReadOnlySpan<byte> bytes, bool isCsv)
    {
        for (int length = 0, quotes = 0, next; (next = bytes[length..].IndexOf((byte)'\n')) >= 0;)
        {
            quotes += isCsv ? bytes.Slice(length, next).Count((byte)'"') : 0;
            length += next + 1;
            if (quotes % 2 == 0)
                return length;
        }

        return 0;
    }
}
