namespace CtsFast.IO;

/// <summary>Reads a series from a table.</summary>
public static class SeriesReader
{
    /// <summary>Reads a series from a file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">The columns and rows to take; null finds them from the header.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidFileException">The file cannot be opened, or holds no usable series.</exception>
    public static SourcedSeries ReadFile(
        string path, SeriesReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        using FileStream stream = InputFile.Open(path);
        return Read(stream, path, options, cancellationToken);
    }

    /// <summary>Reads a series from a stream, to its end, and leaves the stream open.</summary>
    /// <param name="stream">The bytes of the table.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="options">The columns and rows to take; null finds them from the header.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidFileException">The stream holds no usable series.</exception>
    public static SourcedSeries Read(
        Stream stream, string source, SeriesReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        SeriesCollector? collector = null;
        foreach (TableRow row in TextTable.Rows(stream, source))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (collector is null)
            {
                collector = new SeriesCollector(row, source, options ?? new SeriesReadOptions());
            }
            else
            {
                collector.Add(row);
            }
        }

        return collector?.Finish() ?? throw new InvalidFileException($"{source} is empty. Give a table of times and values.");
    }
}
