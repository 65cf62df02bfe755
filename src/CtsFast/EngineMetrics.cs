using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;

namespace CtsFast;

/// <summary>
/// Counts and durations, on the meter "CtsFast". A program that turns off System.Diagnostics.Metrics.Meter.IsSupported, as the
/// command-line tool does, never loads the metrics library; in any other, a measurement with no listener is one test of a flag.
/// </summary>
internal static class EngineMetrics
{
    private static readonly bool IsSupported =
        !AppContext.TryGetSwitch("System.Diagnostics.Metrics.Meter.IsSupported", out bool supported) || supported;

    /// <summary>Runs a long call on some points, and records its duration and how it ended.</summary>
    public static T Measure<T>(string operation, int points, Func<T> work)
        where T : class => IsSupported ? Instruments.Measure(operation, points, work) : work();

    /// <summary>Counts a point that an online filter took in.</summary>
    public static void CountUpdate()
    {
        if (IsSupported)
            Instruments.CountUpdate();
    }

    /// <summary>Counts a series of a batch.</summary>
    public static void CountBatchSeries(bool fitted)
    {
        if (IsSupported)
            Instruments.CountBatchSeries(fitted);
    }

    private static class Instruments
    {
        private static readonly Meter Meter = new("CtsFast");

        private static readonly Counter<long> Updates =
            Meter.CreateCounter<long>("ctsfast.online.updates", "{point}", "Points that online filters took in.");

        private static readonly Counter<long> BatchSeries =
            Meter.CreateCounter<long>("ctsfast.batch.series", "{series}", "Series that batches have fitted or given up.");

        private static readonly Counter<long> Operations =
            Meter.CreateCounter<long>("ctsfast.operations", "{operation}", "Fits and scans that have ended.");

        private static readonly Counter<long> Points =
            Meter.CreateCounter<long>("ctsfast.operation.points", "{point}", "Points given to fits and scans.");

        private static readonly Histogram<double> Duration = Meter.CreateHistogram(
            "ctsfast.operation.duration",
            "s",
            "The duration of a fit or scan.",
            tags: null,
            new InstrumentAdvice<double> { HistogramBucketBoundaries = [1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 10] });

        [MethodImpl(MethodImplOptions.NoInlining)]
        public static void CountUpdate()
        {
            if (Updates.Enabled)
                Updates.Add(1);
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        public static void CountBatchSeries(bool fitted)
        {
            if (BatchSeries.Enabled)
                BatchSeries.Add(1, new KeyValuePair<string, object?>("ctsfast.outcome", fitted ? "ok" : "failed"));
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        public static T Measure<T>(string operation, int points, Func<T> work)
        {
            if (!(Operations.Enabled || Points.Enabled || Duration.Enabled))
                return work();

            long start = Stopwatch.GetTimestamp();
            string outcome = "failed";
            try
            {
                T result = work();
                outcome = "ok";
                return result;
            }
            catch (Exception stop) when (stop is InvalidInputException or OperationCanceledException)
            {
                outcome = stop is InvalidInputException ? "refused" : "cancelled";
                throw;
            }
            finally
            {
                var tags = new TagList { { "ctsfast.operation", operation }, { "ctsfast.outcome", outcome } };
                Duration.Record(Stopwatch.GetElapsedTime(start).TotalSeconds, tags);
                Operations.Add(1, tags);
                Points.Add(points, tags);
            }
        }
    }
}
