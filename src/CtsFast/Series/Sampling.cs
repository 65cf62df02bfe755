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
                buffer[count++] = times[i] - times[i - 1];
        }

        if (count == 0)
            buffer[count++] = 1;
        Span<double> gaps = buffer.AsSpan(0, count);
        gaps.Sort();
        SmallestGap = gaps[0];
        MedianGap = 0.5 * (gaps[(count - 1) / 2] + gaps[count / 2]);

        double cap = gaps[(int)(0.9 * (count - 1))];
        foreach (double gap in gaps)
            TypicalGap += Math.Min(gap, cap) / count;
    }

    public double SmallestGap { get; }

    public double MedianGap { get; }

    /// <summary>The mean gap with the longest tenth capped, so that neither breaks nor close pairs dominate it.</summary>
    public double TypicalGap { get; }
}
