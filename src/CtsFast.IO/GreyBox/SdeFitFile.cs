using System.Text.Json;
using CtsFast.GreyBox;

namespace CtsFast.IO;

/// <summary>Reads and writes grey-box fits as JSON, without their data.</summary>
public static class SdeFitFile
{
    private static readonly StoredFormat Format = new(
        1, ["sde-fit"], "a saved grey-box fit", $"Write the file with {new OptionMention("sde fit:save", "SdeFitFile.Save")}.");

    /// <summary>Reads a saved fit.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="InvalidFileException">It cannot be opened, is of a newer format, or holds no grey-box fit.</exception>
    public static SavedSdeFit Load(string path) => Format.Load(path, Parse);

    /// <summary>Reads a fit from a stream, to its end, and leaves the stream open.</summary>
    /// <param name="stream">The JSON.</param>
    /// <param name="source">What messages call it.</param>
    /// <exception cref="InvalidFileException">It is of a newer format, or holds no grey-box fit.</exception>
    public static SavedSdeFit Read(Stream stream, string source) => Format.Read(stream, source, Parse);

    /// <summary>Writes a fit to a file, whole or not at all.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="path">The file, which is replaced if it exists.</param>
    /// <exception cref="InvalidFileException">The file cannot be written.</exception>
    public static void Save(SdeFit fit, string path) => StoredFormat.Save(fit, path, Write);

    /// <summary>Writes a fit to a stream, as one line, and leaves the stream open.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="stream">Receives the JSON, in UTF-8.</param>
    public static void Write(SdeFit fit, Stream stream) => StoredFormat.Write(fit, stream, Write);

    internal static void WriteKeys(Utf8JsonWriter json, SdeFit fit)
    {
        Format.WriteHeader(json);
        SdeFitJson.WriteResults(json, fit);
        json.WriteFinite("huberThreshold", fit.Options.HuberThreshold);
        json.WriteFinite("boundsPenalty", fit.Options.BoundsPenalty);
        json.WriteString("dataDigest", fit.Summarize().DataDigest);
        json.WriteString("modelText", fit.Model.Text);
    }

    private static void Write(Utf8JsonWriter json, SdeFit fit)
    {
        ArgumentNullException.ThrowIfNull(fit);
        json.WriteStartObject();
        WriteKeys(json, fit);
        json.WriteEndObject();
    }

    private static SavedSdeFit Parse(StoredDocument document) => new(document);
}
