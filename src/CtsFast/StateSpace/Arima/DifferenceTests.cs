using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// How many differences a series without gaps needs, by the rules of Hyndman and Athanasopoulos (2021, section 9.1).
/// </summary>
internal static class DifferenceTests
{
    /// <summary>The 5% point of the KPSS statistic for a constant level (Kwiatkowski and others, 1992).</summary>
    private const double KpssLimit = 0.463;

    private const double StrongSeason = 0.64;

    /// <summary>One seasonal difference if the season is strong, and then up to two plain ones, while KPSS rejects.</summary>
    public static (int Plain, int Seasonal) Choose(double[] values, int period, int? plain, int? seasonal)
    {
        seasonal ??= period > 1 && values.Length > (2 * period) + 2 && SeasonalStrength(values, period) > StrongSeason ? 1 : 0;
        for (int i = 0; i < seasonal; i++)
            values = DifferencedSeries.Difference(values, [.. new double[period - 1], 1]);
        int count = 0;
        for (; plain is null && count < 2 && values.Length > 4 && Kpss(values) > KpssLimit; count++)
            values = DifferencedSeries.Difference(values, [1]);
        return (plain ?? count, seasonal.Value);
    }

    /// <summary>ΣSₜ²/n²σ² for the partial sums S of the centred series, with σ² from a Bartlett window of 3√n/13 lags.</summary>
    public static double Kpss(double[] values)
    {
        int n = values.Length, lags = (int)(3 * Math.Sqrt(n) / 13);
        double mean = values.Average(), sum = 0, squares = 0;
        double[] centred = Array.ConvertAll(values, value => value - mean);
        foreach (double value in centred)
            squares += (sum += value) * sum;
        double variance = Dense.Dot(centred, centred);
        for (int lag = 1; lag <= lags; lag++)
            variance += 2 * (1 - (lag / (lags + 1.0))) * Dense.Dot(centred.AsSpan(lag), centred);
        return squares / (n * variance);
    }

    /// <summary>
    /// 1 − var(remainder)/var(season + remainder). The trend is a local line over 1¾ periods, and the season a local mean of each
    /// phase over 11 periods. Each is fitted in turn to what the other leaves, as in STL.
    /// </summary>
    public static double SeasonalStrength(double[] values, int period)
    {
        int n = values.Length;
        var (trend, season, rest) = (new double[n], new double[n], new double[n]);
        for (int round = 0; round < 2; round++)
        {
            for (int t = 0; t < n; t++)
                rest[t] = values[t] - trend[t];
            for (int phase = 0; phase < period; phase++)
                Smooth(rest, season, phase, period, 11, isLine: false);

            // What is slow in the season belongs to the trend.
            Smooth(season, rest, 0, 1, (3 * period) | 1, isLine: true);
            for (int t = 0; t < n; t++)
                (season[t], rest[t]) = (season[t] - rest[t], values[t] - season[t] + rest[t]);
            Smooth(rest, trend, 0, 1, (int)Math.Ceiling(1.74 * period) | 1, isLine: true);
        }

        double[] detrended = [.. values.Select((value, t) => value - trend[t])];
        double[] remainder = [.. detrended.Select((value, t) => value - season[t])];
        double spread = SeriesFaults.CheckedMoments(detrended).Sd;
        return spread > 1e-12 * Math.Abs(values[0]) ? 1 - Math.Pow(SeriesFaults.CheckedMoments(remainder).Sd / spread, 2) : 0;
    }

    /// <summary>A mean or a line through the nearest points of every stride-th value, with tricube weights.</summary>
    private static void Smooth(double[] values, double[] result, int first, int stride, int window, bool isLine)
    {
        int count = (values.Length - first + stride - 1) / stride;
        for (int i = 0; i < count; i++)
        {
            int from = Math.Max(0, Math.Min(i - (window / 2), count - window)), to = Math.Min(count, from + window);
            double reach = Math.Max(i - from, to - 1 - i) + Math.Max(0, (window - count) / 2) + 1e-9;
            double total = 0, x = 0, xx = 0, y = 0, xy = 0;
            for (int j = from; j < to; j++)
            {
                double distance = Math.Abs(j - i) / reach, near = 1 - (distance * distance * distance),
                    weight = near * near * near;
                double value = weight * values[first + (j * stride)];
                (total, x, xx) = (total + weight, x + (weight * (j - i)), xx + (weight * (j - i) * (j - i)));
                (y, xy) = (y + value, xy + (value * (j - i)));
            }

            result[first + (i * stride)] = isLine ? ((y * xx) - (xy * x)) / ((total * xx) - (x * x)) : y / total;
        }
    }
}
