using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace CtsFast.IO;

/// <summary>The cells of one row of JSON. A nested key is "outer.inner", and an unnamed cell's key starts with NUL.</summary>
internal sealed class JsonRecord
{
    public List<(string Key, string Text)> Cells { get; } = [];

    public static string TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Null => "",
        JsonValueKind.Array or JsonValueKind.Object => "[...]",
        _ => Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8Value(value)),
    };

    /// <summary>Adds the members of an object, the items of an array under any names given, or a lone value.</summary>
    public JsonRecord AddRow(JsonElement row, string[]? names = null)
    {
        if (row.ValueKind != JsonValueKind.Array)
            return Add(row.ValueKind == JsonValueKind.Object ? "" : names is [var only] ? only : "\0", row);

        int place = 0;
        foreach (JsonElement item in row.EnumerateArray())
        {
            Cells.Add((place < names?.Length ? names[place] : $"\0{place}", TextOf(item)));
            place++;
        }

        return this;
    }

    public JsonRecord Add(string key, JsonElement value)
    {
        if (value.ValueKind != JsonValueKind.Object)
            return Add(key, TextOf(value));

        foreach (JsonProperty property in value.EnumerateObject())
            Add(key.Length == 0 ? property.Name : $"{key}.{property.Name}", property.Value);

        return this;
    }

    public JsonRecord Add(string key, string text)
    {
        Cells.Add((key, text));
        return this;
    }
}
