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
        using var table = Table.Open(stream, source, options);
        var rows = CleanRows.Read(table, ColumnChoice.ForSeries(table, many: false), cancellationToken);
        return SeriesBuilder.Build(rows, isWholeTable: true);
    }

    /// <summary>Reads an evenly spaced series from a file, with or without times. A missing value keeps its place.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">The columns and rows to take; null finds them. The time "none" ignores any times.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidFileException">The file cannot be opened, or holds no such table.</exception>
    public static EvenSeries ReadEvenFile(
        string path, SeriesReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        using FileStream stream = InputFile.Open(path);
        return ReadEven(stream, path, options, cancellationToken);
    }

    /// <summary>Reads an evenly spaced series from a stream, to its end, and leaves the stream open.</summary>
    /// <param name="stream">The bytes of the table.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="options">The columns and rows to take; null finds them. The time "none" ignores any times.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidFileException">The stream holds no such table.</exception>
    public static EvenSeries ReadEven(
        Stream stream, string source, SeriesReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        using var table = Table.Open(stream, source, options);
        return new EvenSeries(CleanRows.Read(table, ColumnChoice.ForEvenSeries(table), cancellationToken));
    }

    /// <summary>Reads named columns of numbers, any cell of which may be missing, with their times.</summary>
    /// <param name="stream">The bytes of the table.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="required">The columns that must be there. A name in its exact case goes before one in another.</param>
    /// <param name="optional">Further columns to read if they are there.</param>
    /// <param name="options">The time (or "none"), the id that splits the rows into sets, and the rows to take.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidFileException">The stream holds no such table.</exception>
    internal static ColumnTable ReadColumns(
        Stream stream,
        string source,
        IReadOnlyList<string> required,
        IReadOnlyList<string>? optional = null,
        SeriesReadOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(required);
        using var table = Table.Open(stream, source, options);
        return ReadColumns(table, required, optional ?? [], forBatch: false, cancellationToken);
    }

    /// <summary>For a batch, the ids are found from the header, and a bad row spoils only the set of its id.</summary>
    internal static ColumnTable ReadColumns(
        Table table,
        IReadOnlyList<string> required,
        IReadOnlyList<string> optional,
        bool forBatch,
        CancellationToken cancellation)
    {
        (List<ColumnProfile> numbers, List<string> names) = table.FindNamed(required, optional);
        var columns = ColumnChoice.ForDataSets(table, numbers, findsId: forBatch);
        if (!forBatch || columns.Id.Length == 0)
            return new ColumnTable(CleanRows.Read(table, columns, cancellation), names);

        var reader = new RowReader(table, columns);
        RowBlock block = reader.NewBlock();
        reader.ReadAllSeries(block, cancellation);
        return new ColumnTable(new CleanRows(reader, block, keepsFaults: true), names, keepsFaults: true);
    }
}
