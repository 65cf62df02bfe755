using System.Threading.RateLimiting;

namespace ScoringService;

/// <summary>
/// Runs fits and reports, a few at a time, on threads of their own. On the server's threads, a handful of slow fits would hold
/// up every other request.
/// </summary>
internal sealed class FitPool(Limits limits) : IDisposable
{
    private readonly ConcurrencyLimiter _places = new(new ConcurrencyLimiterOptions
    {
        PermitLimit = limits.FitThreads,
        QueueLimit = limits.WaitingFits,
        QueueProcessingOrder = QueueProcessingOrder.OldestFirst,
    });

    /// <summary>Waits for a place and does the work. The deadline covers both, and a full queue is refused at once.</summary>
    public async Task<T> Run<T>(Func<T> work, CancellationToken deadline)
    {
        RateLimitLease place = await _places.AcquireAsync(1, deadline);
        if (!place.IsAcquired)
            throw new BadHttpRequestException("The queue of fits is full. Try again.", StatusCodes.Status503ServiceUnavailable);

        // The caller is answered at the deadline, but the place is free only when the work has really stopped.
        T WorkAndLeave()
        {
            using (place)
            {
                return work();
            }
        }

        var ownThread = TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;
        Task<T> done = Task.Factory.StartNew(WorkAndLeave, CancellationToken.None, ownThread, TaskScheduler.Default);
        return await done.WaitAsync(deadline);
    }

    public void Dispose() => _places.Dispose();
}
