using System.Text;
using CtsFast.GreyBox;

namespace CtsFast.IO;

/// <summary>Reads grey-box models and their data from files.</summary>
public static class SdeModelFile
{
    /// <summary>More than the longest model that is accepted, so that an endless stream is refused too.</summary>
    private const int MostRead = 1 << 20;

    /// <summary>Reads the text of a model.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="InvalidFileException">
    /// It cannot be read, or has a fault whose line and column the message gives.
    /// </exception>
    public static SdeModel Load(string path)
    {
        using FileStream stream = InputFile.Open(path);
        return Read(stream, path);
    }

    /// <summary>Reads the columns that a model names from a table: one data set, or one for each id.</summary>
    /// <param name="model">The model.</param>
    /// <param name="path">The table.</param>
    /// <param name="options">The columns of times and ids, and how to read them; null finds the times from the header.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidFileException">The table cannot be read, lacks a column, or has an input missing.</exception>
    public static IReadOnlyList<SdeData> LoadData(
        SdeModel model, string path, SeriesReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        using FileStream stream = InputFile.Open(path);
        ColumnTable table =
            SeriesReader.ReadColumns(stream, path, [.. model.Inputs, .. model.Outputs], null, options, cancellationToken);
        return [.. table.Sets.Select(set => ToData(model, table, set))];
    }

    internal static SdeModel Read(Stream stream, string source)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        var text = new StringBuilder();
        var block = new char[1 << 12];
        while (text.Length < MostRead && reader.Read(block) is var count and > 0)
            text.Append(block, 0, count);
        try
        {
            return SdeModel.Parse(text.ToString());
        }
        catch (InvalidInputException fault)
        {
            string place = fault.Cause.StartsWith("Line ", StringComparison.Ordinal)
                ? $", l{fault.Cause[1..]}"
                : $": {fault.Cause}";
            throw new InvalidFileException($"{source}{place} {fault.Remedy}", fault);
        }
    }

    internal static SdeData ToData(SdeModel model, ColumnTable table, ColumnSet set)
    {
        if (set.Fault is { } fault)
            throw new InvalidFileException(fault);

        if (table.TimeColumn is null)
            throw new InvalidFileException($"{table.Source} has no column of times. Call it t, or name it with --time.");

        var columns = new Dictionary<string, double[]>(StringComparer.Ordinal);
        foreach (string name in table.Names)
        {
            double[] values = columns[name] = set[name].AsSpan().ToArray();
            for (int row = model.Inputs.Contains(name) ? 0 : values.Length; row < values.Length; row++)
            {
                if (double.IsNaN(values[row]))
                {
                    throw new InvalidFileException(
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
