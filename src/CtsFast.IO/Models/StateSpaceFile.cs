using System.Text;
using System.Text.Json;
using CtsFast.StateSpace;

namespace CtsFast.IO;

/// <summary>
/// Reads and writes discrete state-space models as JSON, in R's letters or Kitagawa's. A matrix is a list of rows;
/// a lone number or list is a single entry or row; a list of matrices varies with time.
/// </summary>
public static class StateSpaceFile
{
    private static readonly Sentence Remedy =
        $"{new OptionMention("make-arima:output", "StateSpaceFile.Save")} and " +
        $"{new OptionMention("ar:save", "StateSpaceFile.Write")} write valid model files.";

    // Format 2 adds "diffuse". A model without it is written as format 1.
    private static readonly StoredFormat Format = new(2, ["statespace"], "a 'statespace' model", Remedy);

    private static readonly string[] LettersOfR = ["T", "Z", "h", "V", "a", "P", "Pn", "diffuse"];
    private static readonly string[] LettersOfKitagawa = ["F", "G", "H", "Q", "R", "x0", "V0"];

    /// <summary>Reads a model file, or a JSON document that holds a model under <c>model</c>.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="InvalidFileException">It cannot be opened, is of a newer format, or holds no valid model.</exception>
    public static StateSpaceModel Load(string path)
    {
        using FileStream stream = InputFile.Open(path);
        return Read(stream, path);
    }

    /// <summary>Reads a model from a stream, to its end, and leaves the stream open.</summary>
    /// <param name="stream">The JSON.</param>
    /// <param name="source">What messages call it.</param>
    /// <exception cref="InvalidFileException">It is of a newer format, or holds no valid model.</exception>
    public static StateSpaceModel Read(Stream stream, string source)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(source);
        using MemoryStream bytes = StoredDocument.Copy(stream, source, Remedy);
        try
        {
            MatrixChecks.LimitStates(CountStates(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        }
        catch (InvalidInputException fault)
        {
            throw InvalidFileException.At(source, fault);
        }

        return Format.Read(bytes, source, Parse);
    }

    /// <summary>Writes a model to a file in R's letters, whole or not at all.</summary>
    /// <param name="model">The model.</param>
    /// <param name="path">The file, which is replaced if it exists.</param>
    /// <exception cref="InvalidFileException">The file cannot be written.</exception>
    public static void Save(StateSpaceModel model, string path) => StoredFormat.Save(model, path, Write);

    /// <summary>Writes a model to a stream in R's letters, as one line, and leaves the stream open.</summary>
    /// <param name="model">The model.</param>
    /// <param name="stream">Receives the JSON, in UTF-8.</param>
    public static void Write(StateSpaceModel model, Stream stream) => StoredFormat.Write(model, stream, Write);

    /// <summary>Writes a model to a file in Kitagawa's letters, whole or not at all.</summary>
    /// <param name="model">The model.</param>
    /// <param name="path">The file, which is replaced if it exists.</param>
    /// <exception cref="InvalidFileException">The file cannot be written.</exception>
    public static void Save(KitagawaModel model, string path) => StoredFormat.Save(model, path, Write);

    /// <summary>Writes a model to a stream in Kitagawa's letters, as one line, and leaves the stream open.</summary>
    /// <param name="model">The model.</param>
    /// <param name="stream">Receives the JSON, in UTF-8.</param>
    public static void Write(KitagawaModel model, Stream stream) => StoredFormat.Write(model, stream, Write);

    internal static void Write(Utf8JsonWriter json, StateSpaceModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        json.WriteStartObject();
        Format.WriteHeader(json, earlier: model.DiffuseStates.IsEmpty ? 1 : null);
        WriteMatrix(json, "T", model.Transition);
        WriteMatrix(json, "Z", model.Design, leastDepth: 1);
        WriteMatrix(json, "h", model.ObservationNoise, leastDepth: 0);
        WriteMatrix(json, "V", model.StateNoise);
        json.WriteNumbers("a", model.InitialState.AsSpan());
        WriteMatrix(json, "P", model.InitialCovariance);
        WriteMatrix(json, "Pn", model.PredictedCovariance);
        if (!model.DiffuseStates.IsEmpty)
            json.WriteNumbers("diffuse", [.. model.DiffuseStates.Select(state => state + 1.0)]);
        json.WriteEndObject();
    }

    internal static void Write(Utf8JsonWriter json, KitagawaModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        json.WriteStartObject();
        Format.WriteHeader(json, earlier: 1);
        WriteMatrix(json, "F", model.F);
        WriteMatrix(json, "G", model.G);
        WriteMatrix(json, "H", model.H, leastDepth: 1);
        WriteMatrix(json, "Q", model.Q);
        WriteMatrix(json, "R", model.R, leastDepth: 0);
        json.WriteNumbers("x0", model.X0.AsSpan());
        WriteMatrix(json, "V0", model.V0);
        json.WriteEndObject();
    }

    private static StateSpaceModel Parse(StoredDocument file)
    {
        if (file.Has("T") == file.Has("F"))
            throw file.Invalid("a model has either R's letters (T, Z, h, V, a, P, Pn) or Kitagawa's (F, G, H, Q, R, x0, V0)");

        bool isOfR = file.Has("T");
        file.RefuseMisspellings(isOfR ? LettersOfR : LettersOfKitagawa);
        if (Array.Find(isOfR ? LettersOfKitagawa : LettersOfR, file.Has) is { } stray)
            throw file.Invalid($"\"{stray}\" does not belong with {Phrases.List(isOfR ? LettersOfR : LettersOfKitagawa)}");

        SystemMatrix? Optional(string key) => file.Has(key) ? ReadMatrix(file, key) : null;
        SystemMatrix Matrix(string key) => Optional(key) ?? throw file.Invalid($"\"{key}\" is missing");
        double[] Vector(string key) => Optional(key) switch
        {
            null => [],
            { Steps: 1 } and ({ Rows: 1 } or { Columns: 1 }) and var vector => vector.At(0).ToArray(),
            _ => throw file.Invalid($"\"{key}\" must be one list of numbers, with an entry for each state"),
        };
        int State(double number) => number == Math.Floor(number) && number is >= 1 and <= MatrixChecks.MaxStates
            ? (int)number - 1
            : throw file.Invalid("\"diffuse\" must list states by their numbers, counted from 1");
        return isOfR
            ? new StateSpaceModel(Matrix("T"), Matrix("Z"), Matrix("V"), Matrix("h"), Vector("a"), Optional("P"), Optional("Pn"))
                .WithDiffuseStates([.. (file.Has("diffuse") ? file.Numbers("diffuse") : []).Select(State)])
            : new KitagawaModel(Matrix("F"), Matrix("G"), Matrix("H"), Matrix("Q"), Matrix("R"), Vector("x0"), Optional("V0"))
                .ToStateSpaceModel();
    }

    /// <summary>
    /// The length of the first row of T or F, found without building the document, which takes many times the memory of its text.
    /// It is 0 for text that it cannot follow.
    /// </summary>
    private static int CountStates(ReadOnlySpan<byte> text)
    {
        var json = new Utf8JsonReader(
            text.StartsWith(Encoding.UTF8.Preamble) ? text[3..] : text,
            new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        int count = 0;
        try
        {
            while (json.Read() && !(json.TokenType == JsonTokenType.PropertyName && json.ValueSpan is [(byte)'T' or (byte)'F']))
                continue;
            while (json.Read() && json.TokenType is JsonTokenType.StartArray or JsonTokenType.Number)
                count += json.TokenType == JsonTokenType.Number ? 1 : 0;
        }
        catch (JsonException)
        {
            return 0;
        }

        return count;
    }

    /// <summary>Writes lists nested as deep as the matrix needs, and at least <paramref name="leastDepth"/>.</summary>
    private static void WriteMatrix(Utf8JsonWriter json, string name, SystemMatrix matrix, int leastDepth = 2)
    {
        int depth = matrix.Steps > 1 ? 3 : matrix.Rows > 1 ? 2 : leastDepth;
        json.WritePropertyName(name);
        if (depth == 0)
            json.WriteFiniteValue(matrix.At(0)[0]);
        if (depth == 3)
            json.WriteStartArray();
        for (int step = 0; depth > 0 && step < matrix.Steps; step++)
        {
            if (depth > 1)
                json.WriteStartArray();
            for (int i = 0; i < matrix.Rows; i++)
                json.WriteRow(matrix.At(step).Slice(i * matrix.Columns, matrix.Columns));
            if (depth > 1)
                json.WriteEndArray();
        }

        if (depth == 3)
            json.WriteEndArray();
    }

    private static SystemMatrix ReadMatrix(StoredDocument file, string key)
    {
        var lengths = new List<int>();
        for (JsonElement first = file.Find(key); first.ValueKind == JsonValueKind.Array; first = first[0])
        {
            if (first.GetArrayLength() == 0 || lengths.Count == 3)
                throw file.Invalid(
                    $"\"{key}\" must be a number, a row, a list of rows or a list of matrices, with no empty list");
            lengths.Add(first.GetArrayLength());
        }

        var entries = new List<double>();
        Collect(file.Find(key), 0);
        return new SystemMatrix(lengths.Count > 1 ? lengths[^2] : 1, lengths.Count > 0 ? lengths[^1] : 1, entries.ToArray());

        void Collect(JsonElement element, int depth)
        {
            if (depth == lengths.Count)
            {
                bool isNumber = element.ValueKind == JsonValueKind.Number;
                entries.Add(isNumber && element.TryGetDouble(out double number) && double.IsFinite(number)
                    ? number
                    : throw file.Invalid($"\"{key}\" must hold finite numbers, but holds {Phrases.Quote(element.GetRawText())}"));
                return;
            }

            if (element.ValueKind != JsonValueKind.Array || element.GetArrayLength() != lengths[depth])
                throw file.Invalid(
                    $"\"{key}\" has {Phrases.Quote(element.GetRawText())} where a list of {lengths[depth]} belongs");
            foreach (JsonElement item in element.EnumerateArray())
                Collect(item, depth + 1);
        }
    }
}
