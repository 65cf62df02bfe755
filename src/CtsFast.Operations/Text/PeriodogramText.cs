using CtsFast.Diagnostics;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The readable account of a periodogram's peaks.</summary>
internal static class PeriodogramText
{
    /// <summary>A peak is called a cycle if noise gives one so high no more often than this.</summary>
    public const double Significant = 0.01;

    private const double Suggestive = 0.05;

    public static void Peaks(TextReport report, Periodogram periodogram, SourcedSeries data)
    {
        report.Heading($"Peaks (frequencies in cycles per {Durations.OneUnit(data)})");
        report.Table(
            [
                ["frequency", "period", "power", "false alarm"],
                .. periodogram.Peaks.Select(
                    peak => (string[])[.. Cells(peak, data), Figures.Significant(peak.FalseAlarmProbability, 2)]),
            ],
            labelColumns: 0);
    }

    public static void Peaks(TextReport report, RedNoisePeriodogram test, SourcedSeries data, int most = int.MaxValue)
    {
        report.Heading($"Peaks over the expected power (frequencies in cycles per {Durations.OneUnit(data)})");
        report.Table(
            [
                ["frequency", "period", "power", "times expected", "false alarm"],
                .. test.Peaks.Take(most).Select(
                    peak => (string[])[.. Cells(peak.Peak, data), Figures.Significant(peak.Ratio, 3), Probability(test, peak)]),
            ],
            labelColumns: 0);
    }

    /// <summary>Whether the highest peak is a cycle, in a sentence.</summary>
    public static string Verdict(RedNoisePeriodogram test, SourcedSeries data)
    {
        RedNoisePeak top = test.Peaks[0];
        string period = Durations.Of(top.Peak.Period, data);
        int reached = (int)Math.Round(top.FalseAlarmProbability * (test.Draws + 1)) - 1;
        string count = $"{(reached == 0 ? "none" : $"{reached}")} of {test.Draws} draws from a {NoiseName(test.Model)}, on these "
            + "times, had so high a peak at any frequency.";
        return top.FalseAlarmProbability switch
        {
            <= Significant => $"The peak at period {period} stands out from red noise: {count}",
            <= Suggestive => $"The peak at period {period} may be a cycle, but the evidence is weak: {count}",
            _ => $"No peak stands out from red noise. The highest is at period {period}, and {count}",
        };
    }

    public static string Probability(RedNoisePeriodogram test, RedNoisePeak peak) =>
        peak.FalseAlarmProbability * (test.Draws + 1) < 1.5
            ? $"under {Figures.Plain(Math.Round(1.0 / test.Draws, 6))}"
            : Figures.Fixed(peak.FalseAlarmProbability, Math.Max(2, 1 - (int)Math.Floor(Math.Log10(peak.FalseAlarmProbability))));

    private static string NoiseName(ProcessModel model) =>
        $"{FitText.ModelName(model)} model{(model.NoiseVariance > 0 ? " with white noise" : "")}";

    private static string[] Cells(PeriodogramPeak peak, SourcedSeries data) =>
        [Figures.Significant(peak.Frequency), Durations.Of(peak.Period, data, 6), Figures.Significant(peak.Power, 3)];
}
