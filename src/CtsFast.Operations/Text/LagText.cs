using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The readable account of the lags between bands.</summary>
internal static class LagText
{
    private const int MostRivals = 5;

    public static void Write(TextReport report, ProcessFit fit, SourcedSeries data)
    {
        if (fit.Lags.IsEmpty)
            return;

        List<string[]> rows = [["band", "lag", "95% from", "to"]], rivals = [["band", "lag", "log-likelihood", "behind by"]];
        foreach (BandLag lag in fit.Lags)
        {
            string Figure(double? value) => Length(lag.Lag, value, data);
            rows.Add([lag.Band, Figure(lag.Lag.Value), Figure(lag.Lag.Lower), Figure(lag.Lag.Upper)]);
            rivals.AddRange(lag.Rivals.Take(MostRivals).Select(rival => new[]
            {
                lag.Band,
                Figure(rival.Lag),
                Figures.Fixed(rival.LogLikelihood, 3),
                Figures.Fixed(lag.Top - rival.LogLikelihood, 2),
            }));
            if (lag.Rivals.Length > MostRivals)
                rivals.Add([lag.Band, $"{lag.Rivals.Length - MostRivals} more", "", ""]);
        }

        report.Heading($"Lags behind band {fit.Lags[0].ReferenceBand} (a negative lag leads)");
        report.Table(rows);
        if (rivals.Count > 1)
        {
            report.Line("  Other peaks are within 2 of the best log-likelihood:");
            report.Table(rivals);
        }
        else if (!fit.Lags[0].Profile.IsEmpty)
        {
            report.Line("  No other peak is within 2 of the best log-likelihood.");
        }
    }

    /// <summary>With enough digits to show the width of the interval.</summary>
    private static string Length(Estimate lag, double? value, SourcedSeries data)
    {
        if (value is not { } number || !double.IsFinite(number))
            return "unbounded";
        double digits = Math.Log10(Math.Abs(lag.Value) / (lag.Upper - lag.Lower ?? 0)) + 3;
        return Durations.Of(number, data, digits > 4 ? (int)Math.Min(digits, 12) : 4);
    }
}
