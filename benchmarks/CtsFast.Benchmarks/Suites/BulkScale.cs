using static System.FormattableString;

namespace CtsFast.Benchmarks;

/// <summary>The time and the peak memory of a whole batch process, and of one with ten times the series.</summary>
[Suite("bulk-scale")]
public class BulkScale : ITimesSingleCalls
{
    IEnumerable<Measurement> ITimesSingleCalls.TimeSingleCalls()
    {
        foreach (int series in (int[])[100_000, 1_000_000])
        {
            ToolRun run = BulkRuns.Batch(BulkRuns.Simulate(series, points: 10), "short.csv", "--drw");
            string work = Invariant($"{series:N0} short series, peak {run.PeakBytes >> 20} MB");
            yield return new Measurement(work, run.Seconds, null);
        }

        Directory.Delete(BulkRuns.Folder, recursive: true);
    }
}
