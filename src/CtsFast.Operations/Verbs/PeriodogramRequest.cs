using System.Text.Json;
using CtsFast.Carma;
using CtsFast.Diagnostics;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Look for periods with the Lomb-Scargle periodogram, against white or red noise.</summary>
[Verb("periodogram", HasCharts = true)]
public sealed partial class PeriodogramRequest : ModelRequest<PeriodogramResponse>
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

    /// <summary>Test the peaks against draws from a model. Default model: the best that has no cycle.</summary>
    [Option]
    public bool RedNoise { get; init; }

    /// <summary>The number of those draws. Default: 1000, or fewer for a long series.</summary>
    [Option("N", Lowest = 19, Highest = 1_000_000)]
    public int? Draws { get; init; }

    /// <summary>A whole number that picks the draws. Default: a fresh one, which is reported.</summary>
    [Option("S")]
    public long? Seed { get; init; }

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

        bool namesModel = Model is not null || Fitting.NamesOrder || Fitting.Auto;
        if (!RedNoise && (namesModel || Fitting.Noise || Fitting.ShapesMean || Fitting.Clip is not null || Draws is not null
            || Seed is not null))
            throw new UsageException($"A model, draws and a seed serve only the test of {Named("red-noise")}. Give that too.");

        SourcedSeries data = ReadSeries(job, Data);
        long seed = !RedNoise ? 0 : Seed ?? SimulateRequest.FreshSeed(job);
        RedNoisePeriodogram? test = RedNoise ? Test(job, data, options, namesModel, seed) : null;
        Periodogram periodogram = test?.Periodogram ?? Periodogram.Of(data.Series, options, job.Cancellation);
        double[]? smoothed = spans is null ? null : periodogram.SmoothedPower(Array.ConvertAll(spans, span => (int)span));
        ResultTable table = new ResultTable().Add("frequency", [.. periodogram.Frequencies]).Add("power", [.. periodogram.Power]);
        if (smoothed is not null)
            table.Add("smoothedPower", smoothed);
        if (test is not null)
            table.Add("expectedPower", [.. test.ExpectedPower]);
        return new PeriodogramResponse(periodogram, test)
        {
            Text = report => WriteText(report, data, periodogram, test, job.Spelling),
            Json = json =>
            {
                WriteJson(json, periodogram, smoothed, test);
                if (test is not null)
                    WriteTest(json, test, seed, data);
            },
            Table = () => table,
            Charts = () =>
            [
                test is null ? FrequencyCharts.Power(periodogram, smoothed, data) : FrequencyCharts.PowerOverRedNoise(test, data),
            ],
        };
    }

    private RedNoisePeriodogram Test(Job job, SourcedSeries data, PeriodogramOptions grid, bool namesModel, long seed)
    {
        (ProcessModel model, _, TimeSeries series) = namesModel ? ModelOf(job, data) : FitNoise(job, data);
        if (NoiseModelChoice.OwnPeriod(model) is { } period)
        {
            job.Warn(
                "modelHasCycle",
                $"The model has a peak of its own, at period {Durations.Of(period, data)}, which hides any cycle there. " +
                $"To test that cycle, name no model and no order, or give {Named("drw")}.");
        }

        var options = new RedNoiseOptions { Periodogram = grid, Draws = Draws, Threads = Fitting.Threads };
        return RedNoisePeriodogram.Of(series, model, seed, options, job.Cancellation);
    }

    private (ProcessModel, ProcessFit?, TimeSeries) FitNoise(Job job, SourcedSeries data)
    {
        ProcessFit fit = RedNoisePeriodogram.FitNoise(data.Series, Fitting.ForEngine(job, Reading), job.Cancellation);
        job.Note("fitted", $"Fitted {FitText.Brief(fit)}.");

        // The rest is advice on orders and parameters, which the user did not choose and does not ask about.
        FittingOptions.TellOf(job, fit, fit.Warnings.Where(warning => warning.Kind == FitWarningKind.NotConverged));
        return (fit.Model, fit, fit.Series);
    }

    private static void WriteText(
        TextReport report, SourcedSeries data, Periodogram periodogram, RedNoisePeriodogram? test, OptionSpelling spelling)
    {
        report.Line($"Lomb-Scargle periodogram of {data.ValueColumn} in {data.Source}");
        report.Line(
            $"{periodogram.Power.Length} frequencies up to {Figures.Significant(periodogram.Frequencies[^1], 4)}; "
            + "power is the share of the variance that a sinusoid explains");
        if (test is not null)
        {
            PeriodogramText.Peaks(report, test, data);
            report.Line();
            report.Paragraph(PeriodogramText.Verdict(test, data));
            return;
        }

        PeriodogramText.Peaks(report, periodogram, data);
        report.Line();
        report.Paragraph(
            $"White noise passes a power of {Figures.Significant(periodogram.FalseAlarmLevel(0.01), 3)} one time in 100. "
            + "Correlated noise passes it far more often, at low frequencies above all. "
            + Sentence.Of($"Test against that with {Named("red-noise")}.").Spell(spelling));
    }

    private static void WriteJson(Utf8JsonWriter json, Periodogram periodogram, double[]? smoothed, RedNoisePeriodogram? test)
    {
        json.WriteNumbers("frequency", periodogram.Frequencies.AsSpan());
        json.WriteNumbers("power", periodogram.Power.AsSpan());
        if (smoothed is not null)
            json.WriteNumbers("smoothedPower", smoothed);
        json.WriteStartArray("peaks");
        foreach (var (i, peak) in (test?.Peaks.Select(each => each.Peak) ?? periodogram.Peaks).Index())
        {
            json.WriteStartObject();
            json.WriteFinite("frequency", peak.Frequency);
            json.WriteFinite("period", peak.Period);
            json.WriteFinite("power", peak.Power);
            json.WriteFinite("falseAlarmProbability", peak.FalseAlarmProbability);
            if (test is not null)
            {
                json.WriteFinite("expectedPower", test.Peaks[i].ExpectedPower);
                json.WriteFinite("ratio", test.Peaks[i].Ratio);
                json.WriteFinite("redNoiseFalseAlarmProbability", test.Peaks[i].FalseAlarmProbability);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartObject("falseAlarmLevels");
        json.WriteNumbers("probability", Probabilities);
        json.WriteNumbers("power", Array.ConvertAll(Probabilities, periodogram.FalseAlarmLevel));
        json.WriteEndObject();
    }

    private static void WriteTest(Utf8JsonWriter json, RedNoisePeriodogram test, long seed, SourcedSeries data)
    {
        json.WriteNumbers("expectedPower", test.ExpectedPower.AsSpan());
        json.WriteNumber("draws", test.Draws);
        json.WriteNumber("seed", seed);
        json.WritePropertyName("model");
        ModelFile.Write(json, test.Model, data.Axis.UnitName);
    }
}

/// <summary>The result of <see cref="PeriodogramRequest"/>.</summary>
public sealed class PeriodogramResponse : Response
{
    internal PeriodogramResponse(Periodogram periodogram, RedNoisePeriodogram? redNoise)
    {
        Periodogram = periodogram;
        RedNoise = redNoise;
    }

    /// <summary>The power at each frequency, with its peaks.</summary>
    public Periodogram Periodogram { get; }

    /// <summary>The test against red noise; null unless it was asked for.</summary>
    public RedNoisePeriodogram? RedNoise { get; }
}
