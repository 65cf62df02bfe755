using CtsFast.GreyBox;

namespace CtsFast.IO;

/// <summary>Reads the columns that a grey-box model names from a table: one data set, or one for each id.</summary>
public static class SdeDataReader
{
    /// <summary>Reads the data from a file.</summary>
    /// <param name="model">The model.</param>
    /// <param name="path">The file.</param>
    /// <param name="options">The columns of times and ids, and how to read them; null finds the times from the header.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidFileException">The table cannot be read, lacks a column, or has an input missing.</exception>
    public static SourcedSdeData ReadFile(
        SdeModel model, string path, SeriesReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        using FileStream stream = InputFile.Open(path);
        return Read(model, stream, path, options, cancellationToken);
    }

    /// <summary>Reads the data from a stream, to its end, and leaves the stream open.</summary>
    /// <param name="model">The model.</param>
    /// <param name="stream">The bytes of the table.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="options">The columns of times and ids, and how to read them; null finds the times from the header.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidFileException">The table cannot be read, lacks a column, or has an input missing.</exception>
    public static SourcedSdeData Read(
        SdeModel model,
        Stream stream,
        string source,
        SeriesReadOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ColumnTable table =
            SeriesReader.ReadColumns(stream, source, [.. model.Inputs, .. model.Outputs], null, options, cancellationToken);
        return new SourcedSdeData(table, [.. table.Sets.Select(set => ToData(model, table, set))]);
    }

    internal static SdeData ToData(SdeModel model, ColumnTable table, ColumnSet set)
    {
        if (set.Fault is { } fault)
            throw new InvalidFileException(fault);

        if (table.TimeColumn is null)
        {
            throw new InvalidFileException(
                FileProblem.NoColumn, $"{table.Source} has no column of times. Call it t, or name it with {ReadOption.Time}.");
        }

        var columns = new Dictionary<string, double[]>(StringComparer.Ordinal);
        foreach (string name in table.Names)
        {
            double[] values = columns[name] = set[name].AsSpan().ToArray();
            for (int row = model.Inputs.Contains(name) ? 0 : values.Length; row < values.Length; row++)
            {
                if (double.IsNaN(values[row]))
                {
                    throw new InvalidFileException(
                        FileProblem.BadRow,
                        $"{table.Source}, line {set.LineOf(row)}: the input {Phrases.Quote(name)} is missing. "
                        + "Only outputs may be missing: fill it in, or remove the row.");
                }
            }
        }

        foreach (string output in model.Outputs.Where(output => !columns.ContainsKey(output)))
        {
            columns[output] = new double[set.Times.Length];
            Array.Fill(columns[output], double.NaN);
        }

        return new SdeData(set.Times.AsSpan(), columns, set.Id is null ? table.Source : $"{table.Source} (id {set.Id})");
    }
}
