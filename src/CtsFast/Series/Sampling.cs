namespace CtsFast.Series;

/// <summary>How far apart a series' distinct times are.</summary>
internal sealed class Sampling
{
    public Sampling(ReadOnlySpan<double> times)
    {
        var buffer = new double[times.Length];
        int count = 0;
        for (int i = 1; i < times.Length; i++)
        {
            if (times[i] > times[i - 1])
                buffer[count++] = double.MinNative(times[i] - times[i - 1], 1e300);
        }

        if (count == 0)
            buffer[count++] = 1;
        Span<double> gaps = buffer.AsSpan(0, count);
        int top = (int)(0.9 * (count - 1));
        double cap = Select(gaps, top);
        double lowerMedian = Select(gaps[..(top + 1)], (count - 1) / 2);
        double upperMedian = count % 2 == 1 ? lowerMedian : Select(gaps[(count / 2)..], 0);
        MedianGap = 0.5 * (lowerMedian + upperMedian);

        double total = 0;
        double smallest = cap;
        foreach (double gap in gaps)
            (total, smallest) = (total + double.MinNative(gap, cap), double.MinNative(gap, smallest));
        (TypicalGap, SmallestGap) = (total / count, smallest);
    }

    public double SmallestGap { get; }

    public double MedianGap { get; }

    /// <summary>The mean gap with the longest tenth capped, so that neither breaks nor close pairs dominate it.</summary>
    public double TypicalGap { get; }

    /// <summary>
    /// Moves the number of some rank to its place, with none larger before it and none smaller after, and returns it.
    /// </summary>
    private static double Select(Span<double> numbers, int rank)
    {
        // Quickselect with branch-free passes. Should the pivots keep failing, sorting bounds the time.
        for (int round = 0; numbers.Length > 1; round++)
        {
            if (round == 64)
            {
                numbers.Sort();
                break;
            }

            double pivot = numbers[numbers.Length / 2];
            int below = Partition(numbers, pivot);
            if (rank < below)
            {
                numbers = numbers[..below];
                continue;
            }

            // With nothing below the pivot, progress comes from setting its equals aside.
            if (below == 0 && rank < (below = Partition(numbers, Math.BitIncrement(pivot))))
                break;
            numbers = numbers[below..];
            rank -= below;
        }

        return numbers[rank];
    }

    /// <summary>Moves the numbers below a limit to the front, and counts them.</summary>
    private static int Partition(Span<double> numbers, double limit)
    {
        int count = 0;
        for (int i = 0; i < numbers.Length; i++)
        {
            double number = numbers[i];
            numbers[i] = numbers[count];
            numbers[count] = number;
            count += number < limit ? 1 : 0;
        }

        return count;
    }
}
