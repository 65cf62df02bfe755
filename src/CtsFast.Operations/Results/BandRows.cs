using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>
/// The rows of a result that comes for every band of a model: one band after another, with a column that names it.
/// </summary>
internal sealed class BandRows(ProcessModel model, int rowsPerBand)
{
    /// <summary>The bands' names; a single null for a model without bands.</summary>
    public string?[] Bands { get; } = model.Bands.IsEmpty ? [null] : [.. model.Bands.Select(band => band.Name)];

    /// <summary>Each row's band; empty for a model without bands.</summary>
    public string[] Labels => [.. model.Bands.SelectMany(band => Enumerable.Repeat(band.Name, rowsPerBand))];

    /// <summary>The band of each point from a position on; empty for a series without bands.</summary>
    public static string[] LabelsOf(TimeSeries series, int first = 0) =>
        [.. series.BandIndices.Skip(first).Select(band => series.BandNames[band])];

    public static ResultTable AddTo(ResultTable table, string[] labels) => labels.Length == 0 ? table : table.Add("band", labels);

    public static void Write(Utf8JsonWriter json, string[] labels)
    {
        if (labels.Length == 0)
            return;

        json.WriteStartArray("band");
        foreach (string label in labels)
            json.WriteStringValue(label);
        json.WriteEndArray();
    }

    public double[] Repeat(double[] values) => Bands.Length == 1 ? values : [.. Bands.SelectMany(_ => values)];
}
