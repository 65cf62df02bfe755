using System.Diagnostics;
using System.Text.Json;
using CtsFast.Batch;

namespace CtsFast.Operations;

/// <summary>How many CAR fits a second one setting gives, on simulated series that are already in memory.</summary>
internal sealed record FitRate(int Order, int Points, int Threads, int VectorBits, string Lapack, double FitsPerSecond)
{
    /// <summary>Measures in this process, for about some seconds after the kernels are warm.</summary>
    public static FitRate Measure(int order, int points, int threads, double seconds, CancellationToken cancellation)
    {
        // A little of every lag, so that each coefficient matters and the fit is an ordinary one.
        double[] phi = [.. Enumerable.Range(1, order).Select(lag => (lag == 1 ? -0.6 : 0.3 / lag) * (lag % 4 == 3 ? -1 : 1))];
        var model = new CarModel(1, phi, 1);
        double[] times = [.. Enumerable.Range(0, points).Select(i => i + (0.45 * Math.Sin(1.7 * i)))];
        var pool = new TimeSeries[Math.Clamp(20_000 / points, 2, 64)];
        for (int i = 0; i < pool.Length; i++)
            pool[i] = new TimeSeries(times, model.Simulate(times, seed: i, null, cancellation));

        var options = new FitOptions { Order = order, Scale = 1, Threads = threads };
        FitAll(pool, options, cancellation);
        var clock = Stopwatch.StartNew();
        IEnumerable<TimeSeries> UntilTimeIsUp()
        {
            for (int i = 0; i < threads || clock.Elapsed.TotalSeconds < seconds; i++)
                yield return pool[i % pool.Length];
        }

        double rate = FitAll(UntilTimeIsUp(), options, cancellation) / clock.Elapsed.TotalSeconds;
        return new FitRate(order, points, threads, EngineInfo.VectorBits, EngineInfo.LapackBackend, rate);
    }

    /// <summary>Measures in a new process, because the vector width and the backend are fixed when a process starts.</summary>
    public static FitRate MeasureWith(Job job, string variable, string value, int order, int points, double seconds)
    {
        var options = new Dictionary<string, string>
        {
            ["threads"] = "1",
            ["order"] = $"{order}",
            ["count"] = $"{points}",
            ["seconds"] = Figures.Plain(seconds),
        };
        string output = job.Options.MeasureElsewhere!(variable, value, options) ?? throw new ComputationException(
            $"The measurement with {variable}={value} failed. Give {job.Spelling("order", null)} to measure one setting.");
        JsonElement row = JsonElement.Parse(output).GetProperty("measurements")[0];
        return new FitRate(
            order,
            points,
            1,
            row.GetProperty("vectorBits").GetInt32(),
            row.GetProperty("lapack").GetString()!,
            row.GetProperty("fitsPerSecond").GetDouble());
    }

    private static int FitAll(IEnumerable<TimeSeries> series, FitOptions options, CancellationToken cancellation) =>
        BatchFit.Run(series, options, cancellation).Count(result => result.Fit is not null ? true : throw result.Failure!);
}
