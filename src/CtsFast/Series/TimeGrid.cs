namespace CtsFast.Series;

/// <summary>
/// Finds the step of times that lie on a grid, or nearly. It looks at the gaps and not at the times, so that a clock may drift
/// or be restarted. The fuller the grid, the more jitter it may have: a telescope's visits every few nights are close to whole
/// days apart, yet their scatter does tell a cycle from its aliases.
/// </summary>
internal static class TimeGrid
{
    /// <summary>A gap within this share of the step is one step. Calendar months differ by less.</summary>
    private const double Jitter = 0.15;

    /// <summary>A longer gap, in steps, says nothing: a slight error in the step would move it off the grid.</summary>
    private const double LongestTelling = 30;

    /// <summary>The step, or null if there is no grid.</summary>
    public static double? StepOf(TimeSeries series) =>
        series.Count < 8 ? null : Try(series, series.MedianGap) ?? Try(series, series.Sampling.SmallestGap);

    private static double? Try(TimeSeries series, double guess)
    {
        ReadOnlySpan<double> times = series.Times.AsSpan();
        (double sum, int single, int gaps) = (0, 0, 0);
        for (int i = 1; i < times.Length; i++)
        {
            double gap = times[i] - times[i - 1];
            bool isSingle = Math.Abs(gap - guess) < Jitter * guess;
            (sum, single, gaps) = (sum + (isSingle ? gap : 0), single + (isSingle ? 1 : 0), gaps + (gap > 0 ? 1 : 0));
        }

        if (single == 0)
            return null;
        double step = sum / single, share = (double)single / gaps, inverse = 1 / step;
        if (share >= 0.75)
            return step;

        double tolerance = share >= 0.5 ? 0.08 : 0.002;
        (int telling, int on) = (0, 0);
        for (int i = 1; i < times.Length; i++)
        {
            double steps = (times[i] - times[i - 1]) * inverse;
            telling += steps is > 0 and < LongestTelling ? 1 : 0;
            on += steps is > 0.5 and < LongestTelling && Math.Abs(steps - Math.Round(steps)) < tolerance ? 1 : 0;
        }

        return on >= 0.85 * telling && on >= Math.Max(7, 0.3 * gaps) ? step : null;
    }
}
