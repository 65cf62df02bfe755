using System.Runtime.InteropServices;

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
                $"| {row.Work} | {Duration(row.Seconds)} | {row.AllocatedBytes:N0} B | {row.Peer} | {Duration(row.PeerSeconds)} "
                + $"| {row.PeerSeconds / row.Seconds:N1} | {Verdict(row)} |");
        }

        writer.WriteLine();
        writer.WriteLine(
            $"Medians of warm calls. {RuntimeInformation.FrameworkDescription}, LAPACK {EngineInfo.LapackBackend}, "
            + $"{EngineInfo.VectorBits}-bit vectors.");

        var missing = measurements.Where(row => row is { Peer: not null, PeerSeconds: null }).Select(row => row.Peer).Distinct();
        if (missing.Any())
            writer.WriteLine($"Not installed, so not timed: {string.Join(", ", missing)}.");
    }

    private static string Verdict(Measurement row) => row.Agreement switch
    {
        Agreement.Same => "same",
        Agreement.Better => "same or higher likelihood",
        Agreement.Differs => "DIFFERS",
        _ => row.Peer is null ? "" : "peer not installed",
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
