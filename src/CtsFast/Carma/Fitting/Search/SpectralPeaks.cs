using CtsFast.Diagnostics;

namespace CtsFast.Carma;

/// <summary>The frequencies at which a resonance is worth trying.</summary>
internal static class SpectralPeaks
{
    /// <summary>
    /// The dimensionless angular frequencies of the highest peaks in the periodogram of a damped random walk's residuals.
    /// In the series' own periodogram, red noise would bury them.
    /// </summary>
    public static double[] Find(Climb first)
    {
        FitSetup setup = first.Setup;
        TimeSeries series = setup.Series;

        // Uneven times show cycles beyond half the median rate, so look twice as far, on a grid of bounded length.
        double step = 1 / (4 * series.Span);
        double count = Math.Clamp(Math.Round(1 / series.MedianGap / step), 8, (20.0 * series.Count) + 2000);
        var options = new PeriodogramOptions { MaxFrequency = count * step, Count = (int)count };
        try
        {
            double[] residuals = FitBuilder.Model(first, new Uncertainty(first)).StandardizedResiduals(series);
            var periodogram = Periodogram.Of(new TimeSeries(series.Times.AsSpan(), residuals), options, setup.CancellationToken);
            return [.. periodogram.Peaks.Select(peak => Math.Tau * peak.Frequency / setup.Rate)];
        }
        catch (Exception failure) when (failure is ComputationException or InvalidInputException)
        {
            // The search has other starts, and the fit itself reports what is wrong with the series.
            return [];
        }
    }
}
