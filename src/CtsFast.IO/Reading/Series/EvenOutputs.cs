using System.Globalization;

namespace CtsFast.IO;

/// <summary>Reads several evenly spaced series from the same rows of one table.</summary>
internal static class EvenOutputs
{
    /// <summary>Takes the columns that the value option lists, or else all columns of numbers beside the time.</summary>
    public static EvenSeries[] Read(
        Stream stream, string source, int count, SeriesReadOptions options, CancellationToken cancellation)
    {
        using var copy = new MemoryStream();
        stream.CopyTo(copy);
        MemoryStream Open() => new(copy.GetBuffer(), 0, (int)copy.Length);

        using var table = Table.Open(Open(), source, options);
        var choice = ColumnChoice.ForOutputs(table, count);
        string time = choice.Time.Length == 0 ? "none" : string.Join(',', Array.ConvertAll(choice.Time, Label));
        var outputs = new EvenSeries[count];
        for (int i = 0; i < count; i++)
        {
            SeriesReadOptions one = options with { Time = time, Value = Label(choice.Numbers[i]) };
            outputs[i] = SeriesReader.ReadEven(Open(), source, one, cancellation);
            if (outputs[i].Values.Length != outputs[0].Values.Length)
            {
                throw new InvalidFileException(
                    FileProblem.BadRow, $"{source}: the outputs differ in length. Write NA for each missing value.");
            }
        }

        return outputs;
    }

    private static string Label(ColumnProfile column) =>
        column.Name.Length > 0 ? column.Name : (column.Index + 1).ToString(CultureInfo.InvariantCulture);
}
