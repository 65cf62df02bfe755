using System.Text.Json;

namespace CtsFast.IO;

/// <summary>Reads and writes CAR and CARMA models as JSON, in format 1. Numbers survive the round trip exactly.</summary>
public static class ModelFile
{
    private const int Format = 1;
    private const string Remedy = "'ctsfast fit FILE --save MODEL' writes a valid model file.";

    /// <summary>Reads a model file, or a JSON document that holds a model under <c>model</c>.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="InvalidFileException">The file cannot be opened, or holds no valid CAR or CARMA model.</exception>
    public static ProcessModel Load(string path)
    {
        using FileStream stream = InputFile.Open(path);
        return Read(stream, path);
    }

    /// <summary>Reads a model from a stream, to its end, and leaves the stream open.</summary>
    /// <param name="stream">The JSON.</param>
    /// <param name="source">What messages call it.</param>
    /// <exception cref="InvalidFileException">The stream holds no valid CAR or CARMA model.</exception>
    public static ProcessModel Read(Stream stream, string source)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Read(ReadDocument(stream, source), source);
    }

    internal static StoredDocument ReadDocument(Stream stream, string source) =>
        StoredDocument.Read(stream, source, Format, Remedy);

    internal static ProcessModel Read(StoredDocument document, string source)
    {
        string kind = document.Kind;
        if (kind is not ("car" or "carma"))
            throw document.Invalid($"the model is of kind {Phrases.Quote(kind)}, and a 'car' or 'carma' model is needed");

        document.RefuseMisspellings("scale", "phi", "alpha", "beta", "sigma2", "mean", "noiseVariance", "bands");
        double sigma2 = document.Number("sigma2");
        double mean = document.Number("mean", 0);
        double noise = document.Number("noiseVariance", 0);
        try
        {
            List<Band> bands = document.Objects("bands")
                .ConvertAll(band => new Band(band.Text("name"), band.Number("mean"), band.Number("amplitude")));
            double[] beta = document.Has("beta") ? document.Numbers("beta") : [];
            return kind == "car"
                ? new CarModel(document.Number("scale"), document.Numbers("phi"), sigma2, mean, noise, bands)
                : new CarmaModel(document.Numbers("alpha"), beta, sigma2, mean, noise, bands);
        }
        catch (InvalidInputException fault)
        {
            throw InvalidFileException.At(source, fault);
        }
    }

    /// <summary>Writes a model file, whole or not at all.</summary>
    /// <param name="model">The model.</param>
    /// <param name="path">The file, which is replaced if it exists.</param>
    /// <exception cref="InvalidFileException">The file cannot be written.</exception>
    public static void Save(ProcessModel model, string path) => JsonOutput.Save(path, json => Write(json, model));

    /// <summary>Writes a model as one JSON object.</summary>
    /// <param name="json">A writer that expects a value.</param>
    /// <param name="model">The model.</param>
    public static void Write(Utf8JsonWriter json, ProcessModel model)
    {
        ArgumentNullException.ThrowIfNull(json);
        ArgumentNullException.ThrowIfNull(model);
        json.WriteStartObject();
        json.WriteNumber("format"u8, Format);
        if (model is CarModel car)
        {
            json.WriteString("kind"u8, "car"u8);
            json.WriteFinite("scale", car.Scale);
            json.WriteNumbers("phi", car.Phi.AsSpan());
        }
        else if (model is CarmaModel carma)
        {
            json.WriteString("kind"u8, "carma"u8);
            json.WriteNumbers("alpha", carma.Alpha.AsSpan());
            json.WriteNumbers("beta", carma.Beta.AsSpan());
        }

        json.WriteFinite("sigma2", model.Sigma2);
        json.WriteFinite("mean", model.Mean);
        json.WriteFinite("noiseVariance", model.NoiseVariance);
        WriteBands(json, model.Bands.AsSpan());
        json.WriteEndObject();
    }

    internal static void WriteBands(Utf8JsonWriter json, ReadOnlySpan<Band> bands)
    {
        if (bands.IsEmpty)
            return;

        json.WriteStartArray("bands"u8);
        foreach (Band band in bands)
        {
            json.WriteStartObject();
            json.WriteString("name"u8, band.Name);
            json.WriteFinite("mean", band.Mean);
            json.WriteFinite("amplitude", band.Amplitude);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
