using System.Text.Json;
using CtsFast.Diagnostics;
using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary><c>periodogram</c>: Lomb-Scargle power, with its peaks and false-alarm levels.</summary>
internal sealed class PeriodogramVerb : Verb
{
    private static readonly double[] Probabilities = [0.1, 0.05, 0.01, 0.001];

    private readonly Flag _count;
    private readonly Flag _maxFrequency;
    private readonly Flag _detrend;
    private readonly Flag _taper;
    private readonly Flag _spans;
    private readonly SeriesOptions _input;
    private readonly OutputOptions _output;

    public PeriodogramVerb()
        : base("periodogram", "Look for periods with the Lomb-Scargle periodogram. It needs no model.")
    {
        _count = AddFlag("--count", "N", "The number of frequencies. Default: five to the width of a peak.");
        _maxFrequency = AddFlag("--max-frequency", "F", "In cycles per unit of time. Default: half a cycle per median gap.");
        _detrend = AddFlag("--detrend", null, "Remove a straight line first.");
        _taper = AddFlag("--taper", "SHARE", "Fade the weights over this share of each end, up to 0.5. Default: 0.");
        _spans = AddFlag("--spans", "N1,N2,...", "Also give the power smoothed over these odd numbers of frequencies.");
        _input = new SeriesOptions(this);
        _output = new OutputOptions(this, ".svg");
    }

    public override IReadOnlyList<string> Examples =>
        ["periodogram data.csv", "periodogram data.csv --max-frequency 5 -o power.svg"];

    public override void Run(Call call) => _output.Deliver(call, () =>
    {
        var options = new PeriodogramOptions
        {
            Count = call.Integer(_count, 1),
            MaxFrequency = call.PositiveNumber(_maxFrequency),
            Detrend = call.Has(_detrend),
            Taper = call.Number(_taper) ?? 0,
        };
        double[]? spans = call.Numbers(_spans);
        if (spans is not null && !Array.TrueForAll(spans, double.IsInteger))
            throw new UsageException("--spans takes odd whole numbers, as in --spans 11,21.");

        SourcedSeries data = _input.Read(call);
        Periodogram periodogram = Periodogram.Of(data.Series, options, call.Cancellation);
        double[]? smoothed = spans is null ? null : periodogram.SmoothedPower(Array.ConvertAll(spans, span => (int)span));
        ResultTable table = new ResultTable().Add("frequency", [.. periodogram.Frequencies]).Add("power", [.. periodogram.Power]);
        return new VerbResult
        {
            Text = report => WriteText(report, data, periodogram),
            Json = json => WriteJson(json, periodogram, smoothed),
            Table = () => smoothed is null ? table : table.Add("smoothedPower", smoothed),
            Documents = { [".svg"] = stream => FrequencyCharts.Power(periodogram, smoothed, data).Write(stream) },
        };
    });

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
