using System.Text.Json;

namespace CtsFast.IO;

/// <summary>
/// A JSON object with a <c>format</c> and a <c>kind</c>, read from a file where it stands alone or under <c>model</c>.
/// Every accessor names the file and the key when the content is wrong.
/// </summary>
internal sealed class StoredDocument
{
    private const int LargestBytes = 256 << 20;

    private readonly JsonElement _root;
    private readonly string _source;
    private readonly Sentence _remedy;

    private StoredDocument(JsonElement root, string source, Sentence remedy)
    {
        _root = root;
        _source = source;
        _remedy = remedy;
    }

    /// <summary>The object that holds this one under <c>model</c>; this one itself where it stands alone.</summary>
    private JsonElement Outer { get; init; }

    public string Source => _source;

    /// <summary>The unit in which the dates that were fitted are counted; null if the document records none.</summary>
    public TimeUnit? TimeUnit => Has("timeUnit")
        ? TimeAxis.UnitNamed(Text("timeUnit")) ?? throw Invalid("\"timeUnit\" must be seconds, minutes, hours, days or years")
        : null;

    public string Kind => Text("kind");

    /// <summary>Reads a document. <paramref name="remedy"/> is the sentence that ends a message about bad content.</summary>
    public static StoredDocument Read(Stream stream, string source, int newestFormat, Sentence remedy)
    {
        JsonElement root = Unwrap(Parse(stream, source, remedy), "best");
        var document = new StoredDocument(Unwrap(root, "model"), source, remedy) { Outer = root };
        if (document._root.ValueKind != JsonValueKind.Object)
            throw document.Invalid("it does not hold a JSON object");

        double format = document.Number("format", fallback: 1);
        if (format < 1 || format != Math.Floor(format))
            throw document.Invalid("\"format\" must be a whole number from 1");

        return format <= newestFormat
            ? document
            : throw new InvalidFileException(
                FileProblem.NewerFormat,
                $"{source} has format {format}, and this version reads up to format {newestFormat}. Update CtsFast.");
    }

    /// <summary>The value of a key, or an undefined element where it is absent or null.</summary>
    public JsonElement Find(string key) =>
        _root.TryGetProperty(key, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : default;

    /// <summary>An object that stands beside the model in the JSON of a fit; null if there is none.</summary>
    public StoredDocument? Beside(string key) =>
        Outer.TryGetProperty(key, out JsonElement value) && value.ValueKind == JsonValueKind.Object
            ? new StoredDocument(value, _source, _remedy)
            : null;

    /// <summary>An object within this one; null where the key is absent.</summary>
    public StoredDocument? Within(string key) => Find(key).ValueKind switch
    {
        JsonValueKind.Undefined => null,
        JsonValueKind.Object => new StoredDocument(Find(key), _source, _remedy),
        _ => throw Invalid($"\"{key}\" must be an object"),
    };

    public bool Has(string key) => Find(key).ValueKind != JsonValueKind.Undefined;

    public string Text(string key)
    {
        JsonElement value = Has(key) ? Find(key) : throw Missing(key);
        try
        {
            return value.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Invalid($"\"{key}\" must be text, but holds {Phrases.Quote(value.GetRawText())}");
        }
    }

    /// <summary>A list of objects; empty where the key is absent.</summary>
    public List<StoredDocument> Objects(string key)
    {
        var objects = new List<StoredDocument>();
        JsonElement list = Find(key);
        for (int i = 0; list.ValueKind == JsonValueKind.Array && i < list.GetArrayLength(); i++)
        {
            objects.Add(new StoredDocument(list[i], _source, _remedy));
        }

        bool valid = list.ValueKind is JsonValueKind.Array or JsonValueKind.Undefined
            && objects.TrueForAll(item => item._root.ValueKind == JsonValueKind.Object);
        return valid ? objects : throw Invalid($"\"{key}\" must be a list of objects");
    }

    public double Number(string key) => Has(key) ? ToNumber(Find(key), key, "a finite number") : throw Missing(key);

    public double Number(string key, double fallback) => Has(key) ? Number(key) : fallback;

    /// <summary>A list of numbers. A lone number is a list of one, which is how R writes it.</summary>
    public double[] Numbers(string key)
    {
        const string Expected = "a list of finite numbers";
        JsonElement list = Has(key) ? Find(key) : throw Missing(key);
        if (list.ValueKind != JsonValueKind.Array)
            return [ToNumber(list, key, Expected)];

        var numbers = new double[list.GetArrayLength()];
        int count = 0;
        foreach (JsonElement item in list.EnumerateArray())
            numbers[count++] = ToNumber(item, key, Expected);

        return numbers;
    }

    /// <summary>Refuses a misspelt key, which would otherwise leave its parameter at the default unnoticed.</summary>
    public void RefuseMisspellings(params string[] keys)
    {
        foreach (JsonProperty property in _root.EnumerateObject())
        {
            string plain = property.Name.Replace("_", "", StringComparison.Ordinal);
            string? meant = Array.Find(keys, key => key.Equals(plain, StringComparison.OrdinalIgnoreCase));
            if (meant is not null && !keys.Contains(property.Name))
                throw Invalid($"\"{property.Name}\" must be spelt \"{meant}\"");
        }
    }

    public InvalidFileException Invalid(string cause) => new(FileProblem.InvalidContent, $"{_source}: {cause}. {_remedy}");

    /// <summary>All of a stream, if it is not too large for a document.</summary>
    public static MemoryStream Copy(Stream stream, string source, Sentence remedy)
    {
        var bytes = new MemoryStream(stream.CanSeek ? (int)Math.Min(stream.Length, LargestBytes) : 0);
        var block = new byte[1 << 14];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            bytes.Write(block, 0, count);
            if (bytes.Length > LargestBytes)
            {
                throw new InvalidFileException(
                    FileProblem.OverLimit, $"{source} is over {LargestBytes >> 20} MB, too large for such a file. {remedy}");
            }
        }

        bytes.Position = 0;
        return bytes;
    }

    private static JsonElement Parse(Stream stream, string source, Sentence remedy)
    {
        // Decoding honours a byte-order mark: Windows PowerShell redirects output to UTF-16.
        using var reader = new StreamReader(Copy(stream, source, remedy));
        try
        {
            var options = new JsonDocumentOptions
            {
                AllowTrailingCommas = true,
                AllowDuplicateProperties = false,
                CommentHandling = JsonCommentHandling.Skip,
            };
            return JsonElement.Parse(reader.ReadToEnd(), options);
        }
        catch (JsonException cause)
        {
            string problem = cause.LineNumber is { } line
                ? $", line {line + 1}, column {cause.BytePositionInLine + 1}: this is not valid JSON."
                : $": {cause.Message}";
            throw new InvalidFileException(FileProblem.InvalidContent, $"{source}{problem} {remedy}", cause);
        }
    }

    private static JsonElement Unwrap(JsonElement outer, string key) =>
        outer.ValueKind == JsonValueKind.Object
        && !outer.TryGetProperty("kind", out _)
        && outer.TryGetProperty(key, out JsonElement inner)
            ? inner
            : outer;

    private double ToNumber(JsonElement value, string key, string expected) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) && double.IsFinite(number)
            ? number
            : throw Invalid($"\"{key}\" must be {expected}, but holds {Phrases.Quote(value.GetRawText())}");

    private InvalidFileException Missing(string key) => Invalid($"\"{key}\" is missing");
}
