using System.Globalization;
using System.Text;
using System.Text.Json;
using CtsFast.StateSpace;

namespace CtsFast.IO;

/// <summary>Reads and writes the state of a <see cref="DiscreteFilter"/>, with its model and a checksum, as JSON.</summary>
public static class DiscreteStateFile
{
    private static readonly StoredFormat Format = new(
        1,
        ["statespace-state"],
        "the state of a discrete filter",
        "Use an earlier copy of the state, or filter the points again.");

    /// <summary>Reads a state file.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="InvalidFileException">It cannot be opened, is of a newer format, or holds no intact state.</exception>
    public static DiscreteState Load(string path) => Format.Load(path, Parse);

    /// <summary>Reads a state from a stream, to its end, and leaves the stream open.</summary>
    /// <param name="stream">The JSON.</param>
    /// <param name="source">What messages call it.</param>
    /// <exception cref="InvalidFileException">It is of a newer format, or holds no intact state.</exception>
    public static DiscreteState Read(Stream stream, string source) => Format.Read(stream, source, Parse);

    /// <summary>Writes a state to a file, whole or not at all.</summary>
    /// <param name="state">The state.</param>
    /// <param name="path">The file, which is replaced if it exists.</param>
    /// <exception cref="InvalidFileException">The file cannot be written.</exception>
    public static void Save(DiscreteState state, string path) => StoredFormat.Save(state, path, Write);

    /// <summary>Writes a state to a stream, as one line, and leaves the stream open.</summary>
    /// <param name="state">The state.</param>
    /// <param name="stream">Receives the JSON, in UTF-8.</param>
    public static void Write(DiscreteState state, Stream stream) => StoredFormat.Write(state, stream, Write);

    private static DiscreteState Parse(StoredDocument document)
    {
        double count = document.Number("count");
        if (!document.Has("model") || count != Math.Floor(count))
            throw document.Invalid("the state is damaged: \"model\" is missing, or \"count\" is not a whole number");

        using var model = new MemoryStream(Encoding.UTF8.GetBytes(document.Find("model").GetRawText()));
        var state = new DiscreteState(
            StateSpaceFile.Read(model, $"The model in {document.Source}"),
            (long)count,
            document.Number("logLikelihood"),
            [.. document.Numbers("mean")],
            [.. document.Numbers("covariance")],
            [.. document.Numbers("start")]);
        return document.Text("checksum") == Checksum(state)
            ? state
            : throw document.Invalid("the state is damaged or was edited, as its checksum does not match");
    }

    private static void Write(Utf8JsonWriter json, DiscreteState state)
    {
        ArgumentNullException.ThrowIfNull(state);
        json.WriteStartObject();
        Format.WriteHeader(json);
        json.WritePropertyName("model"u8);
        StateSpaceFile.Write(json, state.Model);
        json.WriteNumber("count"u8, state.Count);
        json.WriteFinite("logLikelihood", state.LogLikelihood);
        json.WriteNumbers("mean", state.Mean.AsSpan());
        json.WriteNumbers("covariance", state.Covariance.AsSpan());
        json.WriteNumbers("start", state.Start.AsSpan());
        json.WriteString("checksum"u8, Checksum(state));
        json.WriteEndObject();
    }

    // It covers the numbers rather than the text. The model's first covariances are left out: reading makes them symmetric.
    private static string Checksum(DiscreteState state)
    {
        StateSpaceModel model = state.Model;
        ulong hash = OnlineStateFile.Mix(0xCBF29CE484222325, state.Count, state.LogLikelihood);
        foreach (SystemMatrix matrix in
            (SystemMatrix[])[model.Transition, model.Design, model.StateNoise, model.ObservationNoise])
            hash = OnlineStateFile.Mix(hash, matrix.Entries);
        return OnlineStateFile.Mix(hash, [.. state.Mean, .. state.Covariance, .. state.Start])
            .ToString("x16", CultureInfo.InvariantCulture);
    }
}
