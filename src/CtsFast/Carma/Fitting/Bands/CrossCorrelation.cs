using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace CtsFast.Carma;

/// <summary>
/// Lags worth trying on a series too long for a fine grid of likelihoods: the peaks in the cross-correlation of a band with the
/// reference band, both interpolated onto even times. The values show a slow process, and their changes a fast one.
/// </summary>
internal static class CrossCorrelation
{
    private const int MostTimes = 1 << 20;

    /// <summary>Some peaks of the values' correlation, and as many of the changes', within the range of the lag.</summary>
    public static IEnumerable<double> Peaks(LagRanges ranges, int band, int count)
    {
        TimeSeries series = ranges.Series;
        int times = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(series.Span / ranges.Gaps[band], 2, MostTimes));
        double step = series.Span / (times - 1);
        Complex[] own = Transform(series, band, times, step), reference = Transform(series, ranges.Reference, times, step);
        foreach (bool ofChanges in (bool[])[false, true])
        {
            // Taking differences multiplies the cross-spectrum by 4·sin²(πf).
            var product = new Complex[own.Length];
            for (int k = 0; k < product.Length; k++)
            {
                double weight = ofChanges ? Math.Pow(Math.Sin(Math.PI * k / product.Length), 2) : 1;
                product[k] = -weight * own[k] * Complex.Conjugate(reference[k]);
            }

            Fourier.Inverse(product, FourierOptions.NoScaling);
            double[] byLag = [.. product[times..].Concat(product[..times]).Select(sum => sum.Real)];
            IEnumerable<double> lags = LagSurvey.Minima(byLag).Select(k => (k - times + 0.0381966) * step);
            foreach (double lag in lags.Where(lag => lag == ranges.Clamp(band, lag)).Take(count))
                yield return lag;
        }
    }

    /// <summary>The Fourier transform of a standardised band, padded with as many zeros.</summary>
    private static Complex[] Transform(TimeSeries series, int band, int times, double step)
    {
        int[] points = [.. Enumerable.Range(0, series.Count).Where(i => series.BandIndices[i] == band)];
        double mean = points.Average(i => series.Values[i]), size = points.Max(i => Math.Abs(series.Values[i] - mean));
        var even = new Complex[2 * times];
        for (int k = 0, next = 1; k < times && size > 0; k++)
        {
            double time = series.Times[0] + (k * step);
            while (next < points.Length && series.Times[points[next]] <= time)
                next++;
            if (next == points.Length || time < series.Times[points[0]])
                continue;
            var (before, after) = (points[next - 1], points[next]);
            double share = (time - series.Times[before]) / (series.Times[after] - series.Times[before]);
            even[k] = (double.Lerp(series.Values[before], series.Values[after], share) - mean) / size;
        }

        Fourier.Forward(even, FourierOptions.NoScaling);
        return even;
    }
}
