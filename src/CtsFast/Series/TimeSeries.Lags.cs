using CtsFast.Numerics;

namespace CtsFast;

public sealed partial class TimeSeries
{
    private readonly TimeSeries? _observed;

    /// <summary>For each point of a shifted series, its position in the observed one.</summary>
    private readonly int[]? _observedIndex;

    private TimeSeries(TimeSeries observed, double[] times, int[] order)
    {
        (_observed, _observedIndex, _smallestError) = (observed, order, observed.SmallestError);
        _sourceIndex = observed._sourceIndex is { } source ? Gather<int>(source, order) : order;
        Times = times.Freeze();
        Values = Gather(observed.Values.AsSpan(), order).Freeze();
        Errors = Gather(observed.Errors.AsSpan(), order).Freeze();
        (BandNames, BandIndices) = (observed.BandNames, Gather(observed.BandIndices.AsSpan(), order).Freeze());
    }

    /// <summary>The series before any lags were taken off its times.</summary>
    internal TimeSeries Observed => _observed ?? this;

    /// <summary>A point's position in <see cref="Observed"/>.</summary>
    internal int ObservedIndex(int index) => _observedIndex?[index] ?? index;

    /// <summary>When a point was observed, whatever its band's lag.</summary>
    internal double ObservedTime(int index) => Observed.Times[ObservedIndex(index)];

    /// <summary>The observed points with each band's lag taken off their times, sorted again.</summary>
    internal TimeSeries Shifted(ReadOnlySpan<double> lags)
    {
        // Each band is in order already, so this is a merge. Of equal times, the point that was observed first comes first.
        ReadOnlySpan<double> observed = Observed.Times.AsSpan();
        ReadOnlySpan<int> bands = Observed.BandIndices.AsSpan();
        int[] next = new int[lags.Length];
        var heads = new double[next.Length];
        for (int band = 0; band < lags.Length; band++)
            heads[band] = observed[next[band] = bands.IndexOf(band)] - lags[band];

        var (times, order) = (new double[Count], new int[Count]);
        for (int i = 0; i < order.Length; i++)
        {
            int first = 0;
            for (int band = 1; band < heads.Length; band++)
                first = heads[band] < heads[first] || (heads[band] == heads[first] && next[band] < next[first]) ? band : first;
            int point = next[first];
            (times[i], order[i]) = (heads[first], point);
            while (++point < bands.Length && bands[point] != first)
            {
            }

            (next[first], heads[first]) = (point, point < bands.Length ? observed[point] - lags[first] : double.PositiveInfinity);
        }

        return new TimeSeries(Observed, times, order).WithColumnsOf(Observed, order);
    }

    /// <summary>One number for each point, put in the order of <see cref="Observed"/>.</summary>
    internal double[] InObservedOrder(double[] numbers)
    {
        if (_observedIndex is null)
            return numbers;
        var ordered = new double[numbers.Length];
        for (int i = 0; i < numbers.Length; i++)
            ordered[_observedIndex[i]] = numbers[i];
        return ordered;
    }
}
