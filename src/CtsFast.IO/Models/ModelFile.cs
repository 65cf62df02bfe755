using System.Text.Json;

namespace CtsFast.IO;

/// <summary>Reads and writes CAR and CARMA models as JSON. Numbers survive the round trip exactly.</summary>
public static class ModelFile
{
    internal static readonly StoredFormat Format = new(
        2,
        ["car", "carma"],
        "a 'car' or 'carma' model",
        $"{new OptionMention("fit:save", "ModelFile.Save")} writes a valid model file.");

    /// <summary>Reads a model file, or a JSON document that holds a model under <c>model</c>.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="InvalidFileException">It cannot be opened, is of a newer format, or holds no valid model.</exception>
    public static ProcessModel Load(string path) => Format.Load(path, Parse);

    /// <summary>Reads a model from a stream, to its end, and leaves the stream open.</summary>
    /// <param name="stream">The JSON.</param>
    /// <param name="source">What messages call it.</param>
    /// <exception cref="InvalidFileException">It is of a newer format, or holds no valid model.</exception>
    public static ProcessModel Read(Stream stream, string source) => Format.Read(stream, source, Parse);

    /// <summary>Writes a model to a file, whole or not at all.</summary>
    /// <param name="model">The model.</param>
    /// <param name="path">The file, which is replaced if it exists.</param>
    /// <exception cref="InvalidFileException">The file cannot be written.</exception>
    public static void Save(ProcessModel model, string path) => StoredFormat.Save(model, path, Write);

    /// <summary>Writes a model to a stream, as one line, and leaves the stream open.</summary>
    /// <param name="model">The model.</param>
    /// <param name="stream">Receives the JSON, in UTF-8.</param>
    public static void Write(ProcessModel model, Stream stream) => StoredFormat.Write(model, stream, Write);

    /// <summary>The unit in which a model counts dates; null if it records none. Read its data in that unit.</summary>
    /// <param name="model">A model that was read from a file or a state, or came from <see cref="WithTimeUnit"/>.</param>
    public static TimeUnit? GetTimeUnit(this ProcessModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return TimeAxis.UnitNamed(model.TimeUnitName);
    }

    /// <summary>The same model, which records the unit of the dates that it was fitted to. Nothing is rescaled.</summary>
    /// <param name="model">The model.</param>
    /// <param name="unit">The unit, which its files and its filter's states then keep; null for none.</param>
    /// <exception cref="InvalidInputException">The unit is not one of the named values.</exception>
    public static ProcessModel WithTimeUnit(this ProcessModel model, TimeUnit? unit)
    {
        ArgumentNullException.ThrowIfNull(model);
        return model.WithTimeUnitName(unit is { } known ? TimeAxis.Dates(known).UnitName : null);
    }

    internal static ProcessModel Parse(StoredDocument document)
    {
        document.RefuseMisspellings(
            "scale", "phi", "alpha", "beta", "sigma2", "mean", "noiseVariance", "bands", "timeUnit", "regression", "transform");
        double sigma2 = document.Number("sigma2");
        double mean = document.Number("mean", 0);
        double noise = document.Number("noiseVariance", 0);
        List<Band> bands = document.Objects("bands").ConvertAll(BandJson.Parse);
        double[] beta = document.Has("beta") ? document.Numbers("beta") : [];
        ProcessModel model = document.Kind == "car"
            ? new CarModel(document.Number("scale"), document.Numbers("phi"), sigma2, mean, noise, bands)
            : new CarmaModel(document.Numbers("alpha"), beta, sigma2, mean, noise, bands);
        return RegressionJson.AddTo(model, document).WithTimeUnit(document.TimeUnit);
    }

    internal static void Write(Utf8JsonWriter json, ProcessModel model) => Write(json, model, null);

    /// <summary>Writes a model with the unit of the dates that it was just fitted to or, if that is null, its own.</summary>
    /// <remarks>A fit's options have its lags and band noises written even where all of them came out as zero.</remarks>
    internal static void Write(ResultWriter to, ProcessModel model, string? timeUnit, FitOptions? fitted = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        int version = IsExtended(model) ? 2 : 1;
        to.StartObject();
        if (model is CarModel car)
        {
            Format.WriteHeader(to, "car", version);
            to.Key("scale"u8).Number(car.Scale);
            to.Key("phi"u8).Numbers(car.Phi.AsSpan());
        }
        else if (model is CarmaModel carma)
        {
            Format.WriteHeader(to, "carma", version);
            to.Key("alpha"u8).Numbers(carma.Alpha.AsSpan());
            to.Key("beta"u8).Numbers(carma.Beta.AsSpan());
        }

        to.Key("sigma2"u8).Number(model.Sigma2);
        to.Key("mean"u8).Number(model.Mean);
        to.Key("noiseVariance"u8).Number(model.NoiseVariance);
        BandJson.Write(to, model, fitted);
        RegressionJson.Write(to, model);
        if ((timeUnit ?? model.TimeUnitName) is { } name)
            to.Key("timeUnit"u8).Text(name);

        to.EndObject();
    }

    /// <summary>Whether a model has a part that a reader of format 1 would pass over, and so misread it.</summary>
    private static bool IsExtended(ProcessModel model) => model.HasLags || model.HasBandNoise || !model.IsPlain;
}
