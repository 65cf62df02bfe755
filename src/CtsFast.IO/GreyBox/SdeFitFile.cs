using System.Text.Json;
using CtsFast.GreyBox;

namespace CtsFast.IO;

/// <summary>A grey-box fit as it was saved: the values of its parameters, and what it takes to compare it. Immutable.</summary>
public sealed class SdeFitFile
{
    private const int Format = 1;
    private const string Kind = "sde-fit";
    private const string Remedy = "Write the file with 'sde fit --save'.";

    private readonly StoredDocument _document;

    private SdeFitFile(StoredDocument document)
    {
        _document = document;
        if (document.Kind != Kind)
            throw document.Invalid($"its kind is {Phrases.Quote(document.Kind)}, not '{Kind}'");
        if (document.Find("estimates") is not { ValueKind: JsonValueKind.Object } estimates)
            throw document.Invalid("\"estimates\" must be an object of numbers");

        var values = new Dictionary<string, double>(StringComparer.Ordinal);
        foreach (JsonProperty entry in estimates.EnumerateObject())
        {
            values[entry.Name] = entry.Value.ValueKind == JsonValueKind.Number && entry.Value.TryGetDouble(out double value)
                ? value
                : throw document.Invalid($"the estimate of {Phrases.Quote(entry.Name)} is not a number");
        }

        Values = values.AsReadOnly();
    }

    /// <summary>The value of every parameter, estimated or fixed.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }

    /// <summary>Writes a fit as one JSON document, whole or not at all.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="path">The file.</param>
    public static void Save(SdeFit fit, string path) => JsonOutput.Save(path, json =>
    {
        json.WriteStartObject();
        WriteKeys(json, fit);
        json.WriteEndObject();
    });

    /// <summary>Reads a saved fit.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="InvalidFileException">It is not a saved fit, or is of a newer format.</exception>
    public static SdeFitFile Load(string path)
    {
        using FileStream stream = InputFile.Open(path);
        return Read(stream, path);
    }

    /// <summary>What <see cref="LikelihoodRatioTest"/> compares.</summary>
    /// <exception cref="InvalidFileException">The file lacks it.</exception>
    public SdeFitSummary Summarize() => new(
        _document.Number("nll"),
        (int)_document.Number("estimateCount"),
        (int)_document.Number("n"),
        _document.Has("huberThreshold") ? _document.Number("huberThreshold") : null,
        _document.Text("dataDigest"));

    /// <summary>A model with the saved value of every parameter that has one.</summary>
    /// <param name="model">The model that was fitted, or one like it.</param>
    /// <exception cref="InvalidInputException">A saved value is outside the model's bounds.</exception>
    public SdeModel ApplyTo(SdeModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        foreach (SdeParameter parameter in model.Parameters)
        {
            if (Values.TryGetValue(parameter.Name, out double value))
                model = model.With(parameter.Name, value);
        }

        return model;
    }

    internal static SdeFitFile Read(Stream stream, string source) => new(StoredDocument.Read(stream, source, Format, Remedy));

    internal static void WriteKeys(Utf8JsonWriter json, SdeFit fit)
    {
        ArgumentNullException.ThrowIfNull(fit);
        json.WriteNumber("format", Format);
        json.WriteString("kind", Kind);
        SdeFitJson.WriteResults(json, fit);
        json.WriteFinite("huberThreshold", fit.Options.HuberThreshold);
        json.WriteFinite("boundsPenalty", fit.Options.BoundsPenalty);
        json.WriteString("dataDigest", SdeFitSummary.Of(fit).DataDigest);
        json.WriteString("modelText", fit.Model.Text);
    }
}
