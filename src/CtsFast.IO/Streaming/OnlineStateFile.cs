using System.Globalization;
using System.Text;
using System.Text.Json;

namespace CtsFast.IO;

/// <summary>Reads and writes the state of an online filter, with its model and a checksum, as JSON.</summary>
public static class OnlineStateFile
{
    private static readonly StoredFormat Format = new(
        2, ["online-state"], "the state of an online filter", "Use an earlier copy of the state, or filter the points again.");

    /// <summary>Reads a state file.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="InvalidFileException">It cannot be opened, is of a newer format, or holds no intact state.</exception>
    public static OnlineState Load(string path) => Format.Load(path, Parse);

    /// <summary>Reads a state from a stream, to its end, and leaves the stream open.</summary>
    /// <param name="stream">The JSON.</param>
    /// <param name="source">What messages call it.</param>
    /// <exception cref="InvalidFileException">It is of a newer format, or holds no intact state.</exception>
    public static OnlineState Read(Stream stream, string source) => Format.Read(stream, source, Parse);

    /// <summary>Writes a state to a file, whole or not at all.</summary>
    /// <param name="state">The state.</param>
    /// <param name="path">The file, which is replaced if it exists.</param>
    /// <exception cref="InvalidFileException">The file cannot be written.</exception>
    public static void Save(OnlineState state, string path) => StoredFormat.Save(state, path, Write);

    /// <summary>Writes a state to a stream, as one line, and leaves the stream open.</summary>
    /// <param name="state">The state.</param>
    /// <param name="stream">Receives the JSON, in UTF-8.</param>
    public static void Write(OnlineState state, Stream stream) => StoredFormat.Write(state, stream, Write);

    /// <summary>Whether the parameters are the same, whatever unit of time each model records.</summary>
    internal static bool AreSame(ProcessModel first, ProcessModel second) => Hash(first) == Hash(second);

    private static OnlineState Parse(StoredDocument document)
    {
        double count = document.Number("count");
        if (!document.Has("model") || count != Math.Floor(count))
            throw document.Invalid("the state is damaged: \"model\" is missing, or \"count\" is not a whole number");

        using var model = new MemoryStream(Encoding.UTF8.GetBytes(document.Find("model").GetRawText()));
        var state = new OnlineState(
            ModelFile.Read(model, $"The model in {document.Source}"),
            (long)count,
            document.Has("lastTime") ? document.Number("lastTime") : null,
            document.Find("lastTimeIsExact").ValueKind == JsonValueKind.True,
            document.Number("logLikelihood"),
            document.Numbers("mean"),
            document.Numbers("covarianceRoot"))
        {
            RobustPart = RobustStateJson.Read(document),
        };
        return document.Text("checksum") == Checksum(state)
            ? state
            : throw document.Invalid("the state is damaged or was edited, as its checksum does not match");
    }

    private static void Write(Utf8JsonWriter json, OnlineState state)
    {
        ArgumentNullException.ThrowIfNull(state);
        json.WriteStartObject();
        Format.WriteHeader(json, earlier: state.RobustPart is null ? 1 : null);
        json.WritePropertyName("model"u8);
        ModelFile.Write(json, state.Model);
        json.WriteNumber("count"u8, state.Count);
        json.WriteFinite("lastTime", state.LastTime);
        json.WriteBoolean("lastTimeIsExact"u8, state.LastTimeIsExact);
        json.WriteFinite("logLikelihood", state.LogLikelihood);
        json.WriteNumbers("mean", state.Mean.AsSpan());
        json.WriteNumbers("covarianceRoot", state.CovarianceRoot.AsSpan());
        if (state.RobustPart is { } robust)
            RobustStateJson.Write(json, robust);
        json.WriteString("checksum"u8, Checksum(state));
        json.WriteEndObject();
    }

    // It covers the numbers rather than the text, so a store that reformats JSON does no harm.
    private static string Checksum(OnlineState state)
    {
        ulong hash = Mix(Hash(state.Model), state.Count, state.LastTime ?? 0, state.LastTimeIsExact ? 1 : 0, state.LogLikelihood);
        foreach (char letter in state.Model.TimeUnitName ?? "")
            hash = Mix(hash, letter);
        if (state.RobustPart is { } robust)
            hash = Mix(hash, RobustStateJson.AllNumbers(robust));

        return Mix(Mix(hash, state.Mean.AsSpan()), state.CovarianceRoot.AsSpan()).ToString("x16", CultureInfo.InvariantCulture);
    }

    private static ulong Hash(ProcessModel model)
    {
        ulong hash = Mix(0xCBF29CE484222325, model.Order, model.Sigma2, model.Mean, model.NoiseVariance);
        if (model is CarModel car)
            hash = Mix(Mix(hash, 1, car.Scale), car.Phi.AsSpan());
        else if (model is CarmaModel carma)
            hash = Mix(Mix(Mix(hash, 2), carma.Alpha.AsSpan()), carma.Beta.AsSpan());

        foreach (Band band in model.Bands)
        {
            hash = Mix(hash, band.Mean, band.Amplitude);
            hash = band.NoiseVariance > 0 ? Mix(hash, band.NoiseVariance) : hash;
            foreach (char letter in band.Name)
                hash = Mix(hash, letter);
        }

        return Mix(hash, RegressionJson.AllNumbers(model));
    }

    // 64-bit FNV-1a over the bytes of each number, lowest first, with −0 as 0.
    internal static ulong Mix(ulong hash, params ReadOnlySpan<double> numbers)
    {
        foreach (double number in numbers)
        {
            ulong bits = number == 0 ? 0 : BitConverter.DoubleToUInt64Bits(number);
            for (int shift = 0; shift < 64; shift += 8)
                hash = (hash ^ (byte)(bits >> shift)) * 0x100000001B3;
        }

        return hash;
    }
}
