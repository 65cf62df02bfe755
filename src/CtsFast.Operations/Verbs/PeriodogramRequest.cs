using System.Text.Json;
using CtsFast.Diagnostics;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Look for periods with the Lomb-Scargle periodogram. It needs no model.</summary>
[Verb("periodogram", HasCharts = true)]
public sealed partial class PeriodogramRequest : Request<PeriodogramResponse>
{
    private static readonly double[] Probabilities = [0.1, 0.05, 0.01, 0.001];

    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>The number of frequencies. Default: five to the width of a peak.</summary>
    [Option("N", Lowest = 1)]
    public int? Count { get; init; }

    /// <summary>In cycles per unit of time. Default: half a cycle per median gap.</summary>
    [Option("F", IsPositive = true)]
    public double? MaxFrequency { get; init; }

    /// <summary>Remove a straight line first.</summary>
    [Option]
    public bool Detrend { get; init; }

    /// <summary>Fade the weights over this share of each end, up to 0.5.</summary>
    [Option("SHARE")]
    public double Taper { get; init; } = 0;

    /// <summary>Also give the power smoothed over these odd numbers of frequencies.</summary>
    [Option("N1,N2,...")]
    public IReadOnlyList<double> Spans { get; init; } = [];

    /// <summary>How to read the data.</summary>
    [OptionGroup]
    public ReadingOptions Reading { get; init; } = new();

    private protected override Response Respond(Job job)
    {
        var options = new PeriodogramOptions
        {
            Count = Count,
            MaxFrequency = MaxFrequency,
            Detrend = Detrend,
            Taper = Taper,
        };
        double[]? spans = Spans.Count == 0 ? null : [.. Spans];
        if (spans is not null && !Array.TrueForAll(spans, double.IsInteger))
            throw new UsageException($"{Named("spans")} takes odd whole numbers, as in {Named("spans")} 11,21.");

        SourcedSeries data = job.ReadSeries(Data, Reading);
        Periodogram periodogram = Periodogram.Of(data.Series, options, job.Cancellation);
        double[]? smoothed = spans is null ? null : periodogram.SmoothedPower(Array.ConvertAll(spans, span => (int)span));
        ResultTable table = new ResultTable().Add("frequency", [.. periodogram.Frequencies]).Add("power", [.. periodogram.Power]);
        if (smoothed is not null)
            table.Add("smoothedPower", smoothed);
        return new PeriodogramResponse(periodogram)
        {
            Text = report => WriteText(report, data, periodogram),
            Json = json => WriteJson(json, periodogram, smoothed),
            Table = () => table,
            Charts = () => [FrequencyCharts.Power(periodogram, smoothed, data)],
        };
    }

    private static void WriteText(TextReport report, SourcedSeries data, Periodogram periodogram)
    {
        report.Line($"Lomb-Scargle periodogram of {data.ValueColumn} in {data.Source}");
        report.Line(
            $"{periodogram.Power.Length} frequencies up to {Figures.Significant(periodogram.Frequencies[^1], 4)}; "
            + "power is the share of the variance that a sinusoid explains");
        report.Heading($"Peaks (periods in {SeriesCharts.TimeUnit(data)})");
        report.Table(
            [
                ["frequency", "period", "power", "false alarm"],
                .. periodogram.Peaks.Select(peak => new[]
                {
                    Figures.Significant(peak.Frequency),
                    Figures.Significant(peak.Period),
                    Figures.Significant(peak.Power, 3),
                    Figures.Significant(peak.FalseAlarmProbability, 2),
                }),
            ],
            labelColumns: 0);
        report.Line();
        report.Paragraph(
            $"White noise passes a power of {Figures.Significant(periodogram.FalseAlarmLevel(0.01), 3)} one time in 100. "
            + "Correlated noise passes it far more often, at low frequencies above all.");
    }

    private static void WriteJson(Utf8JsonWriter json, Periodogram periodogram, double[]? smoothed)
    {
        json.WriteNumbers("frequency", periodogram.Frequencies.AsSpan());
        json.WriteNumbers("power", periodogram.Power.AsSpan());
        if (smoothed is not null)
            json.WriteNumbers("smoothedPower", smoothed);
        json.WriteStartArray("peaks");
        foreach (PeriodogramPeak peak in periodogram.Peaks)
        {
            json.WriteStartObject();
            json.WriteFinite("frequency", peak.Frequency);
            json.WriteFinite("period", peak.Period);
            json.WriteFinite("power", peak.Power);
            json.WriteFinite("falseAlarmProbability", peak.FalseAlarmProbability);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartObject("falseAlarmLevels");
        json.WriteNumbers("probability", Probabilities);
        json.WriteNumbers("power", Array.ConvertAll(Probabilities, periodogram.FalseAlarmLevel));
        json.WriteEndObject();
    }
}

/// <summary>The result of <see cref="PeriodogramRequest"/>.</summary>
public sealed class PeriodogramResponse : Response
{
    internal PeriodogramResponse(Periodogram periodogram) => Periodogram = periodogram;

    /// <summary>The power at each frequency, with its peaks.</summary>
    public Periodogram Periodogram { get; }
}
