using System.Text.Json;
using CtsFast.Carma;

namespace CtsFast.IO;

/// <summary>The key "robust" of a stored filter state. Its recent points are stored as columns.</summary>
internal static class RobustStateJson
{
    private static readonly (string Key, Func<RecentPoint, double> Of)[] Columns =
    [
        ("time", point => point.Time),
        ("value", point => point.Value),
        ("error", point => point.Error),
        ("band", point => point.Band),
        ("level", point => point.Level),
        ("z", point => point.Z),
        ("outlier", point => point.IsOutlier ? 1 : 0),
    ];

    public static RobustState? Read(StoredDocument state)
    {
        if (state.Within("robust") is not { } robust)
            return null;

        double[][] columns = Array.ConvertAll(Columns, column => robust.Numbers(column.Key));
        if (!Array.TrueForAll(columns, column => column.Length == columns[0].Length))
            throw state.Invalid("the state is damaged, as the lists of its recent points differ in length");

        RecentPoint Point(int i) => new(
            columns[0][i], columns[1][i], columns[2][i], (int)columns[3][i], columns[4][i], columns[5][i], columns[6][i] != 0);
        LastShift? shift = robust.Has("shiftAge")
            ? new LastShift((int)robust.Number("shiftAge"), robust.Has("shiftBand") ? (int)robust.Number("shiftBand") : null)
            : null;
        IEnumerable<RecentPoint> recent = Enumerable.Range(0, columns[0].Length).Select(Point);
        return new RobustState(robust.Number("threshold"), [.. robust.Numbers("levels")], [.. recent], shift);
    }

    public static void Write(Utf8JsonWriter json, RobustState robust)
    {
        json.WriteStartObject("robust"u8);
        json.WriteFinite("threshold", robust.Threshold);
        json.WriteNumbers("levels", robust.Levels.AsSpan());
        json.WriteFinite("shiftAge", robust.Shift?.Age);
        json.WriteFinite("shiftBand", robust.Shift?.Band);
        foreach ((string key, Func<RecentPoint, double> of) in Columns)
            json.WriteNumbers(key, [.. robust.Recent.Select(of)]);
        json.WriteEndObject();
    }

    /// <summary>What the checksum covers.</summary>
    public static double[] AllNumbers(RobustState robust) =>
    [
        robust.Threshold,
        .. robust.Levels,
        robust.Shift?.Age ?? -1,
        robust.Shift?.Band ?? -1,
        .. Columns.SelectMany(column => robust.Recent.Select(column.Of)),
    ];
}
