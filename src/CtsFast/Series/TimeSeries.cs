using System.Collections.Immutable;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast;

/// <summary>Finite observations at irregular times, checked and sorted by time. Immutable.</summary>
public sealed partial class TimeSeries
{
    private readonly int[]? _sourceIndex;
    private GapTable? _gaps;
    private Sampling? _sampling;

    // Negative until known. Threads that race write the same value.
    private double _smallestError = -1;

    /// <summary>Copies, checks and sorts the points. Points that share a time keep their order.</summary>
    /// <param name="times">The times, in any unit and order.</param>
    /// <param name="values">The value at each time.</param>
    /// <param name="errors">The standard deviation of each value's measurement error, if known.</param>
    /// <param name="bands">The band (filter, sensor) of each point, where several observe one process.</param>
    /// <exception cref="InvalidInputException">
    /// There are no points, the lengths differ, a number is not finite or an error is negative.
    /// </exception>
    public TimeSeries(
        ReadOnlySpan<double> times,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> errors = default,
        ReadOnlySpan<string> bands = default)
        : this(times, values, errors, bands, null)
    {
    }

    private TimeSeries(
        ReadOnlySpan<double> times,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> errors,
        ReadOnlySpan<string> bands,
        int[]? origin)
    {
        SeriesChecks.Validate(times, values, errors, bands);
        int[]? order = SortOrder(times);
        WasReordered = order is not null;
        _sourceIndex = origin ?? order;
        Times = Gather(times, order).Freeze();
        Values = Gather(values, order).Freeze();
        Errors = Gather(errors, order).Freeze();
        (BandNames, BandIndices) = IndexBands(Gather(bands, order));
    }

    /// <summary>The number of points.</summary>
    public int Count => Times.Length;

    /// <summary>The times, ascending.</summary>
    public ImmutableArray<double> Times { get; }

    /// <summary>The value at each time.</summary>
    public ImmutableArray<double> Values { get; private set; }

    /// <summary>The standard deviation of each value's measurement error; empty if none were given.</summary>
    public ImmutableArray<double> Errors { get; private set; }

    /// <summary>The distinct bands, in ordinal order; empty if none were given.</summary>
    public ImmutableArray<string> BandNames { get; }

    /// <summary>For each point, its band's position in <see cref="BandNames"/>; empty if no bands were given.</summary>
    public ImmutableArray<int> BandIndices { get; }

    /// <summary>Whether the points came out of time order, and were sorted.</summary>
    public bool WasReordered { get; }

    /// <summary>The number of points less the number of distinct times.</summary>
    public int RepeatedTimeCount => Gaps.ZeroCount;

    /// <summary>The median gap between distinct times; 1 if there is only one time.</summary>
    public double MedianGap => Sampling.MedianGap;

    internal double Span => Times[^1] - Times[0];

    internal GapTable Gaps => _gaps ??= new GapTable(Times.AsSpan());

    internal Sampling Sampling => _sampling ??= new Sampling(this);

    /// <summary>0 if no errors were given.</summary>
    internal double SmallestError => _smallestError >= 0 ? _smallestError : _smallestError = FindSmallestError();

    /// <summary>The position that a point had in the arrays that this series came from.</summary>
    /// <param name="index">The point's position in this series.</param>
    /// <exception cref="ArgumentOutOfRangeException">The position is out of range.</exception>
    public int SourceIndex(int index)
    {
        Position.Checked(index, Count);
        return _sourceIndex?[index] ?? index;
    }

    /// <summary>
    /// Replaces the points that share a time and band by their mean, weighted by 1/error² where there are errors.
    /// </summary>
    public TimeSeries MergeRepeatedTimes() => RepeatedTimeCount == 0 ? this : RepeatedTimes.Merge(this);

    /// <summary>The number of points and their range of times, in one line.</summary>
    public override string ToString() =>
        $"{Wording.Count(Count, "point")} from time {Wording.Exact(Times[0])} to {Wording.Exact(Times[^1])}";

    internal double ErrorVariance(int index) => Errors.IsEmpty ? 0 : Errors[index] * Errors[index];

    internal int BandOf(int index) => BandIndices.IsEmpty ? 0 : BandIndices[index];

    /// <summary>The points at some ascending positions, which remember where they came from.</summary>
    internal TimeSeries Take(int[] positions) =>
        Take(positions, Gather(Values.AsSpan(), positions), Gather(Errors.AsSpan(), positions));

    /// <summary>The times and bands at some ascending positions, with new values and errors.</summary>
    internal TimeSeries Take(int[] positions, ReadOnlySpan<double> values, ReadOnlySpan<double> errors) => new TimeSeries(
        Gather(Times.AsSpan(), positions),
        values,
        errors,
        BandIndices.IsEmpty ? [] : Array.ConvertAll(positions, i => BandNames[BandIndices[i]]),
        Array.ConvertAll(positions, SourceIndex)).WithColumnsOf(this, positions);

    internal static int[]? SortOrder(ReadOnlySpan<double> times)
    {
        int sorted = 1;
        while (sorted < times.Length && times[sorted - 1] <= times[sorted])
            sorted++;
        if (sorted == times.Length)
            return null;

        double[] keys = times.ToArray();
        int[] order = [.. Enumerable.Range(0, keys.Length)];
        Array.Sort(keys, order);

        // The sort is not stable: put each run of equal times back in its given order.
        for (int start = 0, end = 1; start < keys.Length; start = end++)
        {
            while (end < keys.Length && keys[end] == keys[start])
                end++;
            order.AsSpan(start..end).Sort();
        }

        return order;
    }

    private static T[] Gather<T>(ReadOnlySpan<T> source, int[]? order)
    {
        if (order is null || source.IsEmpty)
            return source.ToArray();
        var gathered = new T[order.Length];
        for (int i = 0; i < order.Length; i++)
            gathered[i] = source[order[i]];
        return gathered;
    }

    private static (ImmutableArray<string> Names, ImmutableArray<int> Index) IndexBands(string[] labels)
    {
        if (labels.Length == 0)
            return ([], []);
        string[] names = [.. labels.Distinct().Order(StringComparer.Ordinal)];
        return ([.. names], [.. labels.Select(label => Array.BinarySearch(names, label, StringComparer.Ordinal))]);
    }

    private double FindSmallestError()
    {
        double smallest = Errors.IsEmpty ? 0 : Errors[0];
        foreach (double error in Errors)
            smallest = Math.Min(smallest, error);
        return smallest;
    }
}
