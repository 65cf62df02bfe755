using System.Runtime.ExceptionServices;

namespace CtsFast.Batch;

/// <summary>Applies any work to a stream of items, a group at a time, on several threads and in bounded memory.</summary>
internal static class BatchRunner
{
    /// <summary>The groups that each thread may be ahead of the caller, which lets the others go on past a slow one.</summary>
    public const int GroupsPerThread = 32;

    private const int MostThreads = 1024;

    /// <summary>
    /// Gives the result of each group, in the order of the items. How items fall into groups varies from run to run, so no
    /// item's result may depend on it. A failure of the source or the work is thrown in its place in that order. With one
    /// thread everything runs on the caller's; with more, the workers take turns to read while the caller takes results.
    /// </summary>
    public static IEnumerable<TResult> Run<TItem, TResult>(
        IEnumerable<TItem> items, Func<TItem[], CancellationToken, TResult> work, int? threads, CancellationToken cancellation)
        where TResult : class
    {
        int count = Math.Min(threads ?? Environment.ProcessorCount, MostThreads);
        using var groups = new GroupSource<TItem>(items);
        if (count > 1)
        {
            using var crew = new Crew<TItem, TResult>(groups, work, count, cancellation);
            crew.Start();
            while (crew.Take() is { } result)
                yield return result;
        }
        else
        {
            while (groups.Next(cancellation) is { } group)
                yield return groups.Time(group, work, cancellation);
        }
    }

    /// <summary>The worker threads, and the ring in which their results wait for their turn.</summary>
    private sealed class Crew<TItem, TResult>(
        GroupSource<TItem> groups, Func<TItem[], CancellationToken, TResult> work, int count, CancellationToken cancellation)
        : IDisposable
        where TResult : class
    {
        private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        private readonly SemaphoreSlim _room = new(count * GroupsPerThread);
        private readonly Outcome?[] _ring = new Outcome[count * GroupsPerThread];
        private readonly List<Thread> _workers = [];
        private readonly Lock _reading = new();
        private long _read;
        private long _taken;
        private bool _ended;

        public void Start()
        {
            while (_workers.Count < count)
            {
                var worker = new Thread(Serve) { IsBackground = true, Name = "CtsFast batch" };
                worker.Start();
                _workers.Add(worker);
            }
        }

        /// <summary>Waits for the next result; null after the last.</summary>
        public TResult? Take()
        {
            Outcome? outcome;
            using (cancellation.Register(Wake))
            {
                lock (_ring)
                {
                    while ((outcome = _ring[_taken % _ring.Length]) is null && !cancellation.IsCancellationRequested)
                        Monitor.Wait(_ring);

                    _ring[_taken++ % _ring.Length] = null;
                }
            }

            cancellation.ThrowIfCancellationRequested();
            outcome!.Failure?.Throw();
            _room.Release();
            return outcome.Result;
        }

        public void Dispose()
        {
            _stop.Cancel();
            _workers.ForEach(worker => worker.Join());
            _stop.Dispose();
            _room.Dispose();
        }

        private void Wake()
        {
            lock (_ring)
            {
                Monitor.Pulse(_ring);
            }
        }

        private void Serve()
        {
            while (true)
            {
                long turn = -1;
                try
                {
                    TItem[]? group;
                    _room.Wait(_stop.Token);
                    lock (_reading)
                    {
                        if (_ended)
                            return;

                        // It stays ended if the source throws.
                        _ended = true;
                        turn = _read++;
                        group = groups.Next(_stop.Token);
                        _ended = group is null;
                    }

                    Deliver(turn, new Outcome(group is null ? null : groups.Time(group, work, _stop.Token), null));
                }
#pragma warning disable CA1031 // The caller's thread throws it again.
                catch (Exception failure)
#pragma warning restore CA1031
                {
                    if (turn >= 0)
                        Deliver(turn, new Outcome(null, ExceptionDispatchInfo.Capture(failure)));

                    return;
                }
            }
        }

        private void Deliver(long turn, Outcome outcome)
        {
            lock (_ring)
            {
                _ring[turn % _ring.Length] = outcome;
                if (turn == _taken)
                    Monitor.Pulse(_ring);
            }
        }

        private sealed record Outcome(TResult? Result, ExceptionDispatchInfo? Failure);
    }
}
