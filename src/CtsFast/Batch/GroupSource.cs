using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace CtsFast.Batch;

/// <summary>
/// Cuts a stream of items into groups. Quick items go in large groups, which fill the SIMD lanes and share the cost of a
/// hand-over; slow ones in small groups, so that the threads end together and an interruption loses little.
/// </summary>
internal sealed class GroupSource<TItem>(IEnumerable<TItem> items) : IDisposable
{
    public const int LargestGroup = 32;

    private const double GroupSeconds = 0.05;

    private readonly IEnumerator<TItem> _items = items.GetEnumerator();
    private ExceptionDispatchInfo? _failure;
    private bool _ended;
    private volatile int _size = 1;

    /// <summary>The next group, or null after the last. For one thread at a time.</summary>
    public TItem[]? Next(CancellationToken cancellation)
    {
        var group = new TItem[_size];
        int count = 0;
        _failure?.Throw();
        try
        {
            while (count < group.Length && !_ended)
            {
                cancellation.ThrowIfCancellationRequested();
                _ended = !_items.MoveNext();
                if (!_ended)
                    group[count++] = _items.Current;
            }
        }
        catch (Exception failure) when (count > 0)
        {
            // The items before a failure still get their results.
            _failure = ExceptionDispatchInfo.Capture(failure);
        }

        Array.Resize(ref group, count);
        return count == 0 ? null : group;
    }

    /// <summary>Does a group's work, and sizes later groups by how long it took. For any thread.</summary>
    public TResult Time<TResult>(TItem[] group, Func<TItem[], CancellationToken, TResult> work, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        TResult result = work(group, cancellation);
        double affordable = GroupSeconds * group.Length / Stopwatch.GetElapsedTime(start).TotalSeconds;
        _size = (int)Math.Clamp(affordable, 1, Math.Min(2 * group.Length, LargestGroup));
        return result;
    }

    public void Dispose() => _items.Dispose();
}
