namespace CtsFast.Benchmarks;

/// <summary>Writes measurements as a Markdown table.</summary>
internal static class RatioTable
{
    public static void Write(TextWriter writer, IReadOnlyList<Measurement> measurements)
    {
        writer.WriteLine("| work | CtsFast | allocated | peer | peer's time | times as fast | answer |");
        writer.WriteLine("| --- | ---: | ---: | --- | ---: | ---: | --- |");
        foreach (var row in measurements)
        {
            writer.WriteLine(
                $"| {row.Work} | {Duration(row.Seconds)} | {Bytes(row.AllocatedBytes)} "
                + $"| {row.Peer} | {Duration(row.PeerSeconds)} "
                + $"| {Ratio(row.PeerSeconds / row.Seconds)} | {Verdict(row)} |");
        }

        var missing = measurements.Where(row => row is { Peer: not null, PeerSeconds: null }).Select(row => row.Peer).Distinct();
        if (missing.Any())
            writer.WriteLine($"\nNot installed, so not timed: {string.Join(", ", missing)}.");
    }

    private static string Verdict(Measurement row) => row.Agreement switch
    {
        Agreement.Same => "same",
        Agreement.Better => "same or higher likelihood",
        Agreement.Differs => "DIFFERS",
        _ => row.Peer is null || row.PeerSeconds is not null ? "" : "peer not installed",
    };

    private static string Ratio(double? ratio) => ratio < 2 ? $"{ratio:F2}" : ratio < 100 ? $"{ratio:F1}" : $"{ratio:N0}";

    private static string Bytes(long? bytes) => bytes switch
    {
        null => "",
        < 10_000 => $"{bytes} B",
        < 10_000_000 => $"{bytes / 1000} kB",
        _ => $"{bytes / 1_000_000} MB",
    };

    private static string Duration(double? seconds) => seconds switch
    {
        null => "",
        < 1e-6 => $"{seconds * 1e9:F1} ns",
        < 1e-3 => $"{seconds * 1e6:F1} µs",
        < 1 => $"{seconds * 1e3:F2} ms",
        _ => $"{seconds:F2} s",
    };
}
