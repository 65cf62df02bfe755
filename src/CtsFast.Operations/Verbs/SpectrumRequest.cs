using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Give the spectral density of a model, with its peaks.</summary>
[Verb("spectrum", HasCharts = true)]
public sealed partial class SpectrumRequest : ModelRequest<SpectrumResponse>
{
    private const string Convention = "two-sided, in cycles per unit of time: the integral over all frequencies is the variance";

    /// <summary>Data to fit. A fit or its JSON gives a 95% band.</summary>
    [Option("FILE", IsOperand = true)]
    public Input? Data { get; init; }

    /// <summary>The number of frequencies.</summary>
    [Option("N", Lowest = 1, Highest = PredictRequest.MostTimes)]
    public int Count { get; init; } = 500;

    /// <summary>In cycles per unit of time. Default: the scale, or from the roots.</summary>
    [Option("F", IsPositive = true)]
    public double? MaxFrequency { get; init; }

    /// <summary>Default: 0, or with <see cref="Log"/> well below the slowest root.</summary>
    [Option("F", IsPositive = true)]
    public double? MinFrequency { get; init; }

    /// <summary>Space the frequencies evenly in their logarithm.</summary>
    [Option]
    public bool Log { get; init; }

    private protected override Response Respond(Job job)
    {
        SavedFit? saved = Model?.Read(SavedFit.Read);
        if (saved is not null)
            job.Units.SawModel(saved.Model.GetTimeUnit(), Model!.Name);
        SourcedSeries? data = Data is null ? null
            : saved is null ? ReadSeries(job, Data)
            : job.ReadSeries(Data, Reading, saved.Model.Regression?.Regressors);
        ProcessFit? fit = saved is null ? FitModel(job, data) : null;
        ProcessModel model = saved?.Model ?? fit!.Model;
        double[] frequencies = Frequencies(model, data);
        Spectrum spectrum = saved?.Spectrum(frequencies, data?.Series) ?? fit!.Spectrum(frequencies);
        if (spectrum.Lower.IsEmpty && data is null && saved?.Covariance is not null)
            job.Note("noBand", $"This fit is at the limit of its family, where a band needs the data. Give {Named("data")} too.");
        ResultTable table = new ResultTable().Add("frequency", frequencies).Add("density", [.. spectrum.Density]);
        if (!spectrum.Lower.IsEmpty)
            table.Add("lower", [.. spectrum.Lower]).Add("upper", [.. spectrum.Upper]);
        return new SpectrumResponse(spectrum, model, fit)
        {
            Text = report =>
            {
                report.Line($"Spectral density of a {FitText.ModelName(model)} model");
                report.Line($"It is {Convention}.");
                WritePeaks(report, spectrum);
                report.Heading(spectrum.Lower.IsEmpty ? "Density" : "Density, with its 95% band");
                report.Table(table);
            },
            Json = json => WriteJson(json, spectrum),
            Table = () => table,
            Charts = () => [FrequencyCharts.Density(spectrum, data, Log)],
        };
    }

    private double[] Frequencies(ProcessModel model, SourcedSeries? data)
    {
        // On a logarithmic axis the density should be seen to level off below the slowest root, and to fall above the fastest.
        double[] corners = [.. model.Roots.Select(root => root.Magnitude / Math.Tau)];
        double highest =
            MaxFrequency ?? (Log ? 0.5 / data?.Series.MedianGap ?? 30 * corners.Max() : HighestFrequency(model, data));
        double slowest = Math.Max(corners.Min() / 30, 0.1 / data?.Series.Span ?? 0);
        double lowest = MinFrequency ?? (Log ? Math.Min(slowest, highest / 100) : 0);
        if (lowest >= highest)
        {
            throw new UsageException(
                $"{Named("min-frequency")} is not below the highest frequency, {Figures.Significant(highest, 4)}. " +
                $"Lower it, or raise {Named("max-frequency")}.");
        }

        return Log ? SeriesCharts.LogGrid(lowest, highest, Count) : SeriesCharts.Grid(lowest, highest, Count);
    }

    /// <summary>A CARMA model has no scale: its largest root stands in, unless the sampling cannot see that far.</summary>
    private static double HighestFrequency(ProcessModel model, SourcedSeries? data) => model is CarModel car
        ? car.Scale
        : Math.Min(model.Roots.Max(root => root.Magnitude), 1 / data?.Series.MedianGap ?? double.PositiveInfinity);

    private static void WritePeaks(TextReport report, Spectrum spectrum)
    {
        report.Heading(spectrum.Peaks.IsEmpty ? "It has no peak above frequency 0." : "Peaks");
        if (spectrum.Peaks.IsEmpty)
            return;

        report.Table(new ResultTable()
            .Add("frequency", [.. spectrum.Peaks.Select(peak => peak.Frequency)])
            .Add("period", [.. spectrum.Peaks.Select(peak => peak.Period)])
            .Add("density", [.. spectrum.Peaks.Select(peak => peak.Density)]));
    }

    private static void WriteJson(Utf8JsonWriter json, Spectrum spectrum)
    {
        json.WriteString("convention", Convention);
        json.WriteNumbers("frequency", spectrum.Frequencies.AsSpan());
        json.WriteNumbers("density", spectrum.Density.AsSpan());
        foreach (var (name, end) in new[] { ("lower", spectrum.Lower), ("upper", spectrum.Upper) })
        {
            if (end.IsEmpty)
                json.WriteNull(name);
            else
                json.WriteNumbers(name, end.AsSpan());
        }

        json.WriteStartArray("peaks");
        foreach (SpectralPeak peak in spectrum.Peaks)
        {
            json.WriteStartObject();
            json.WriteFinite("frequency", peak.Frequency);
            json.WriteFinite("period", peak.Period);
            json.WriteFinite("density", peak.Density);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}

/// <summary>The result of <see cref="SpectrumRequest"/>.</summary>
public sealed class SpectrumResponse : Response
{
    internal SpectrumResponse(Spectrum spectrum, ProcessModel model, ProcessFit? fit)
    {
        Spectrum = spectrum;
        Model = model;
        Fit = fit;
    }

    /// <summary>The density, with its peaks and any band.</summary>
    public Spectrum Spectrum { get; }

    /// <summary>The model, as given or as fitted.</summary>
    public ProcessModel Model { get; }

    /// <summary>The fit; null if the model was given.</summary>
    public ProcessFit? Fit { get; }
}
