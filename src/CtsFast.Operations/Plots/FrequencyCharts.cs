using CtsFast.Diagnostics;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Plots of spectra and periodograms.</summary>
internal static class FrequencyCharts
{
    /// <summary>A density on a logarithmic scale. Its limits come from the density, since the band may be unbounded.</summary>
    public static Chart Density(Spectrum spectrum, SourcedSeries? data, bool isLogarithmic = false)
    {
        double room = spectrum.Lower.IsEmpty ? 1.5 : 6;
        ChartAxis density = DensityAxis(spectrum.Density.Min() / room, spectrum.Density.Max() * room);
        ChartAxis frequency = SeriesCharts.FrequencyAxis(data) with { IsLogarithmic = isLogarithmic };
        return new Chart("Spectral density", frequency, density) { IsWide = true }.AddDensity(spectrum);
    }

    /// <summary>A model's density over the periodogram, on logarithmic axes. The floor is the density of the noise.</summary>
    public static Chart DensityOverPeriodogram(Spectrum spectrum, Periodogram periodogram, double floor, SourcedSeries data)
    {
        double[] observed = [.. periodogram.Power.Select(power => power * periodogram.DensityPerPower)];
        double top = Math.Max(observed.Max(), spectrum.Density.Max());
        double bottom = Math.Max(1e-12 * top, Math.Min(spectrum.Density.Min(), observed.Average() / 30));
        ChartAxis frequency = SeriesCharts.FrequencyAxis(data) with
        {
            IsLogarithmic = true,
            Minimum = spectrum.Frequencies[0],
            Maximum = spectrum.Frequencies[^1],
        };
        Chart chart = new Chart(
            "Spectrum over the periodogram", frequency, DensityAxis(bottom / 3, 5 * top))
        { IsWide = true, Height = 340 }
            .Line(periodogram.Frequencies, observed, OxyPlot.OxyColor.FromAColor(170, Palette.Muted), "periodogram")
            .AddDensity(spectrum);
        return floor > bottom ? chart.HorizontalRule(floor, Palette.Accent, "noise level") : chart;
    }

    public static Chart Power(Periodogram periodogram, double[]? smoothed, SourcedSeries data)
    {
        var power = new ChartAxis("share of variance explained") { Minimum = 0 };
        Chart chart = new Chart($"Lomb-Scargle periodogram of {data.ValueColumn}", SeriesCharts.FrequencyAxis(data), power)
            .Line(periodogram.Frequencies, periodogram.Power, smoothed is null ? Palette.Model : Palette.Muted, "power")
            .HorizontalRule(periodogram.FalseAlarmLevel(0.01), Palette.Accent, "1% false-alarm level for white noise");
        return smoothed is null ? chart : chart.Line(periodogram.Frequencies, smoothed, Palette.Model, "smoothed");
    }

    /// <summary>
    /// The power on logarithmic axes, with what the noise is expected to give and the level that it rarely passes.
    /// </summary>
    public static Chart PowerOverRedNoise(RedNoisePeriodogram test, SourcedSeries data)
    {
        Periodogram periodogram = test.Periodogram;
        double probability = test.Draws >= 99 ? 0.01 : 0.05;
        double[] level = test.FalseAlarmLevel(probability);
        var power = new ChartAxis("share of variance explained")
        {
            IsLogarithmic = true,
            Minimum = Math.Max(test.ExpectedPower.Min(), 1e-14) / 10,
            Maximum = 3 * Math.Max(level.Max(), periodogram.Power.Max()),
        };
        ChartAxis frequency = SeriesCharts.FrequencyAxis(data) with
        {
            IsLogarithmic = true,
            Minimum = periodogram.Frequencies[0],
            Maximum = periodogram.Frequencies[^1],
        };
        return new Chart($"Periodogram of {data.ValueColumn} against red noise", frequency, power) { IsWide = true, Height = 340 }
            .Line(periodogram.Frequencies, periodogram.Power, Palette.Muted, "power")
            .Line(periodogram.Frequencies, test.ExpectedPower, Palette.Model, "expected of red noise")
            .Line(periodogram.Frequencies, level, Palette.Accent, $"{Figures.Plain(100 * probability)}% false-alarm level")
            .Crosses([test.Peaks[0].Peak.Frequency], [test.Peaks[0].Peak.Power], Palette.Data, "highest peak");
    }

    private static ChartAxis DensityAxis(double least, double most) =>
        new("two-sided density") { IsLogarithmic = true, Minimum = least, Maximum = most };

    private static Chart AddDensity(this Chart chart, Spectrum spectrum)
    {
        if (!spectrum.Lower.IsEmpty)
            chart.Band(spectrum.Frequencies, spectrum.Lower, spectrum.Upper, Palette.Model);
        return chart.Line(
            spectrum.Frequencies, spectrum.Density, Palette.Model, spectrum.Lower.IsEmpty ? "model" : "model, 95% band");
    }
}
