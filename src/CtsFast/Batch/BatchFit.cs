using CtsFast.Carma;
using CtsFast.Estimation;

namespace CtsFast.Batch;

/// <summary>Fits any number of series, each by itself, on all cores.</summary>
public static class BatchFit
{
    private const int SeriesAtOnce = 8;

    /// <summary>
    /// Gives a result for each series, in their order, while later ones are still being read and fitted. Each fit is that of
    /// <see cref="ProcessFit.Fit"/>. At most 1,024 series for each thread are held at a time.
    /// </summary>
    /// <param name="series">The data, read once and by one thread at a time.</param>
    /// <param name="options">What to fit, and on how many threads; null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the run, as leaving the enumeration does.</param>
    /// <exception cref="InvalidInputException">No series could be fitted with these options.</exception>
    public static IEnumerable<BatchResult<TimeSeries>> Run(
        IEnumerable<TimeSeries> series, FitOptions? options = null, CancellationToken cancellationToken = default) =>
        Run(series, static one => one, options, cancellationToken);

    /// <summary>The same for items that hold or can make a series, such as records with an id.</summary>
    /// <typeparam name="TItem">What the caller keeps a series in.</typeparam>
    /// <param name="items">The items, read once and by one thread at a time.</param>
    /// <param name="seriesOf">
    /// Gives an item's series, on any thread. An <see cref="InvalidInputException"/> from it, or the InvalidFileException of
    /// CtsFast.IO, fails that item alone. Any other exception ends the run.
    /// </param>
    /// <param name="options">What to fit, and on how many threads; null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the run, as leaving the enumeration does.</param>
    /// <exception cref="InvalidInputException">No series could be fitted with these options.</exception>
    public static IEnumerable<BatchResult<TItem>> Run<TItem>(
        IEnumerable<TItem> items,
        Func<TItem, TimeSeries> seriesOf,
        FitOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(items);
        ArgumentNullException.ThrowIfNull(seriesOf);
        FitOptions chosen = Prepare(options ?? new FitOptions());
        return BatchRunner
            .Run(items, (group, stop) => FitGroup(group, seriesOf, chosen, stop), chosen.Threads, cancellationToken)
            .SelectMany(results => results);
    }

    /// <summary>Refuses options that would fail every series, and keeps the trace to one thread at a time.</summary>
    internal static FitOptions Prepare(FitOptions options)
    {
        Numerics.VectorWidth.ThrowIfMisconfigured();
        FitPlan.CheckOptions(options);
        FitPlan.CheckRuleNames(options);
        if (FitPlan.HighestOrders(options).MaOrder is not null && (options.Scale is not null || options.Start is CarModel))
            throw FitPlan.Invalid("A moving-average order asks for CARMA, but the scale or the start for CAR.", "Leave out one.");

        if (options.Trace is not { } trace)
            return options;

        var tracing = new Lock();
        return options with
        {
            Trace = trial =>
            {
                lock (tracing)
                {
                    trace(trial);
                }
            },
        };
    }

    /// <summary>Fits a group on the calling thread, all at once, so that the trials of its series share the lanes.</summary>
    internal static BatchResult<TItem>[] FitGroup<TItem>(
        TItem[] group, Func<TItem, TimeSeries> seriesOf, FitOptions options, CancellationToken cancellation)
    {
        var results = new BatchResult<TItem>[group.Length];
        var series = new TimeSeries?[group.Length];
        int points = 0;
        for (int i = 0; i < group.Length; i++)
        {
            try
            {
                points += (series[i] = seriesOf(group[i]) ?? throw FitPlan.Invalid("The series is null.", "Give a series."))
                    .Count;
            }
            catch (Exception fault) when (fault is IUnusableInput)
            {
                results[i] = new BatchResult<TItem>(group[i], null, fault);
            }
        }

        Job<OrderScan>?[] jobs =
            EngineMetrics.Measure("batch", points, () => FitAll(series, options with { Threads = 1 }, cancellation));
        for (int i = 0; i < group.Length; i++)
        {
            try
            {
                results[i] ??= new BatchResult<TItem>(group[i], jobs[i]!.GetResult().Best, null);
            }
            catch (Exception failure) when (failure is InvalidInputException or ComputationException)
            {
                results[i] = new BatchResult<TItem>(group[i], null, failure);
            }

            EngineMetrics.CountBatchSeries(results[i].Fit is not null);
        }

        return results;
    }

    /// <summary>Keeps a few series under way: enough to fill the lanes, and no more than the cache holds.</summary>
    private static Job<OrderScan>?[] FitAll(TimeSeries?[] series, FitOptions options, CancellationToken cancellation)
    {
        var scheduler = new Scheduler(1, cancellation);
        var jobs = new Job<OrderScan>?[series.Length];
        List<Job<OrderScan>> running = [];
        for (int next = 0; next < series.Length || running.Count > 0; running.RemoveAll(job => job.IsCompleted))
        {
            for (; next < series.Length && running.Count < SeriesAtOnce; next++)
            {
                if (series[next] is { } one)
                    running.Add(jobs[next] = new Fitter(options, scheduler).Run(one, scan: false));
            }

            scheduler.RunRound();
        }

        return jobs;
    }
}
