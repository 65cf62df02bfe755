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
        var reader = new RowReader(table, ColumnChoice.ForSeries(table, many: false));
        RowBlock block = reader.ReadAll(cancellationToken);
        SeriesBuilder.RequireOneId(reader);
        return SeriesBuilder.Build(reader, block, isWholeTable: true);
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
        var reader = new RowReader(table, ColumnChoice.ForEvenSeries(table));
        return new EvenSeries(reader, reader.ReadAll(cancellationToken));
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
        List<string> asked = [.. required, .. optional];
        var names = new List<string>();
        var columns = new List<ColumnProfile>();
        for (int i = 0; i < asked.Count; i++)
        {
            // A column "t" does not stand in for a missing "T", nor any column for a name that is not its own.
            ColumnProfile? column = table.TryFind(asked[i]);
            if (column is not null && (column.Name == asked[i] || !(column.Name == "t" || asked.Contains(column.Name))))
            {
                names.Add(asked[i]);
                columns.Add(column);
            }
            else if (i < required.Count)
            {
                throw new InvalidFileException(
                    FileProblem.NoColumn,
                    $"{table.Source} has no column {Phrases.Quote(asked[i])}. Add it, or give that name to one of " +
                    $"{Table.Choices([.. table.Columns])}.");
            }
        }

        var reader = new RowReader(table, ColumnChoice.ForColumns(table, columns, isOfSets: true, findsId: forBatch));
        if (!forBatch || reader.Ids is null)
            return new ColumnTable(reader, reader.ReadAll(cancellation), names);

        RowBlock block = reader.NewBlock();
        reader.ReadAllSeries(block, cancellation);
        return new ColumnTable(reader, block, names, keepsFaults: true);
    }
}
