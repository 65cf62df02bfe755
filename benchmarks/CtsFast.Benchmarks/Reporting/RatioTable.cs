namespace CtsFast.Benchmarks;

/// <summary>Measurements as a Markdown table, without the columns that would be empty.</summary>
internal static class RatioTable
{
    public const string RatioHeading = "times as fast";

    private static readonly Column[] Columns =
    [
        new("work", row => row.Work, IsNumber: false),
        new("CtsFast", row => Duration(row.Seconds)),
        new("allocated", row => Bytes(row.AllocatedBytes)),
        new("peak memory", row => Bytes(row.PeakBytes)),
        new("peer", row => row.Peer ?? "", IsNumber: false),
        new("peer's time", row => Duration(row.PeerSeconds)),
        new("peer's peak memory", row => Bytes(row.PeerPeakBytes)),
        new(RatioHeading, row => Ratio(row.Ratio)),
        new("answer", Verdict, IsNumber: false),
        new("remark", row => row.Remark, IsNumber: false),
    ];

    public static string Of(IReadOnlyList<Measurement> rows)
    {
        Column[] columns = [.. Columns.Where(column => rows.Any(row => column.Cell(row) != ""))];
        return Line(columns.Select(column => column.Heading))
            + Line(columns.Select(column => column.IsNumber ? "---:" : "---"))
            + string.Concat(rows.Select(row => Line(columns.Select(column => column.Cell(row)))));
    }

    public static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";

    public static string Ratio(double? ratio) => ratio switch
    {
        null => "",
        < 0.2 => $"{ratio:F3}",
        < 2 => $"{ratio:F2}",
        < 20 => $"{ratio:F1}",
        < 1000 => $"{ratio:F0}",
        _ => $"{Math.Round(ratio.Value / 100) * 100:N0}",
    };

    private static string Verdict(Measurement row) => row.Agreement switch
    {
        Agreement.Same => "same",
        Agreement.Better => "same or higher likelihood",
        Agreement.BestAsOften => "the best at least as often",
        Agreement.Differs => "DIFFERS",
        _ => row.LacksPeer ? "peer not found" : "",
    };

    private static string Bytes(long? bytes) => bytes switch
    {
        null => "",
        < 1000 => $"{bytes} B",
        < 1_000_000 => $"{ThreeDigits(bytes / 1e3)} kB",
        _ => $"{ThreeDigits(bytes / 1e6)} MB",
    };

    private static string Duration(double? seconds) => seconds switch
    {
        null => "",
        < 1e-6 => $"{ThreeDigits(seconds * 1e9)} ns",
        < 1e-3 => $"{ThreeDigits(seconds * 1e6)} µs",
        < 1 => $"{ThreeDigits(seconds * 1e3)} ms",
        _ => $"{ThreeDigits(seconds)} s",
    };

    private static string ThreeDigits(double? number) =>
        number < 10 ? $"{number:F2}" : number < 100 ? $"{number:F1}" : $"{number:F0}";

    private sealed record Column(string Heading, Func<Measurement, string> Cell, bool IsNumber = true);
}
