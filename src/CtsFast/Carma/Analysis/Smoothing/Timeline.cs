namespace CtsFast.Carma;

/// <summary>A stop of the smoother.</summary>
/// <param name="Time">When.</param>
/// <param name="Point">The point of the series that is observed here, or −1.</param>
/// <param name="Request">The position among the requested times that is answered here, after that point; or −1.</param>
internal readonly record struct Stop(double Time, int Point, int Request);

/// <summary>Merges the times of the data with those that are asked for.</summary>
internal static class Timeline
{
    /// <summary>
    /// The stops in time order. A request comes after all the data at its time, and shares a stop with the last.
    /// </summary>
    public static ArraySegment<Stop> Merge(ReadOnlySpan<double> data, ReadOnlySpan<double> requests)
    {
        int[]? order = Order(requests);
        Stop[] stops = GC.AllocateUninitializedArray<Stop>(data.Length + (requests == data ? Repeats(data) : requests.Length));
        int count = 0;
        int point = 0;
        for (int i = 0; i <= requests.Length; i++)
        {
            int request = i == requests.Length ? -1 : order?[i] ?? i;
            double time = request < 0 ? double.PositiveInfinity : requests[request];
            for (; point < data.Length && data[point] <= time; point++)
                stops[count++] = new Stop(data[point], point, -1);
            if (count > 0 && stops[count - 1].Time == time && stops[count - 1].Request < 0)
                stops[count - 1] = new Stop(time, point - 1, request);
            else if (request >= 0)
                stops[count++] = new Stop(time, -1, request);
        }

        return new ArraySegment<Stop>(stops, 0, count);
    }

    /// <summary>The same for a series that may be shifted. Its points are numbered as they were observed.</summary>
    public static ArraySegment<Stop> Merge(TimeSeries series, ReadOnlySpan<double> requests)
    {
        ArraySegment<Stop> stops = Merge(series.Times.AsSpan(), requests);
        foreach (ref Stop stop in series.Observed == series ? [] : stops.AsSpan())
            stop = stop.Point < 0 ? stop : stop with { Point = series.ObservedIndex(stop.Point) };
        return stops;
    }

    private static int Repeats(ReadOnlySpan<double> times)
    {
        int repeats = 0;
        for (int i = 1; i < times.Length; i++)
            repeats += times[i] == times[i - 1] ? 1 : 0;
        return repeats;
    }

    /// <summary>The positions of the times in rising order; null if they stand so already.</summary>
    private static int[]? Order(ReadOnlySpan<double> times)
    {
        bool sorted = true;
        for (int i = 0; i < times.Length; i++)
        {
            if (!double.IsFinite(times[i]))
            {
                throw new InvalidInputException(
                    InputProblem.NotFinite, $"A requested time is {Wording.Exact(times[i])}.", "Give finite times.");
            }

            sorted &= i == 0 || times[i - 1] <= times[i];
        }

        return sorted ? null : TimeSeries.SortOrder(times);
    }
}
