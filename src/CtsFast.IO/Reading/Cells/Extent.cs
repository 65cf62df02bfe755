namespace CtsFast.IO;

/// <summary>The lowest and highest of the values that are not NaN, and how often each occurs.</summary>
internal readonly record struct Extent(int Count, double Lowest, int LowestCount, double Highest, int HighestCount)
{
    public double Range => Highest - Lowest;

    public static Extent Of(ReadOnlySpan<double> values, Predicate<double>? leaveOut = null)
    {
        (double lowest, double highest) = (double.PositiveInfinity, double.NegativeInfinity);
        (int count, int lowestCount, int highestCount) = (0, 0, 0);
        foreach (double value in values)
        {
            if (double.IsNaN(value) || (leaveOut is not null && leaveOut(value)))
                continue;

            count++;
            if (value <= lowest)
            {
                lowestCount = value == lowest ? lowestCount + 1 : 1;
                lowest = value;
            }

            if (value >= highest)
            {
                highestCount = value == highest ? highestCount + 1 : 1;
                highest = value;
            }
        }

        return new Extent(count, lowest, lowestCount, highest, highestCount);
    }

    /// <summary>Whether any value is NaN, or at or below a bound.</summary>
    public static bool AnyNotAbove(ReadOnlySpan<double> values, double bound)
    {
        foreach (double value in values)
        {
            if (!(value > bound))
                return true;
        }

        return false;
    }
}
