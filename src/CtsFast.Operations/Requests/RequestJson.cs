using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Turns the keys of a JSON object into the texts and inputs of a request's options.</summary>
internal static class RequestJson
{
    public static RequestBuilder AddTo(RequestBuilder request, string json, bool allowFiles)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            if (document.RootElement.ValueKind != JsonValueKind.Object)
                throw new UsageException("A request is a JSON object. Give the options' names as its keys.", "invalidJson");
            foreach (JsonProperty property in document.RootElement.EnumerateObject())
                Add(request, request.Find(property.Name), property.Value, allowFiles);
            return request;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException)
        {
            // The last two stand for a string that holds half a surrogate pair.
            throw new UsageException($"The request is not valid JSON. {fault.Message}", "invalidJson");
        }
    }

    private static void Add(RequestBuilder request, VerbOption option, JsonElement value, bool allowFiles)
    {
        if (value.ValueKind == JsonValueKind.Null)
            return;

        IEnumerable<JsonElement> values =
            option.IsRepeatable && value.ValueKind == JsonValueKind.Array ? value.EnumerateArray() : [value];
        foreach (JsonElement each in values)
        {
            bool isPath = option.FileUse == FileUse.Written
                || (option.Type == OptionType.Input && each.ValueKind == JsonValueKind.String);
            if (isPath && !allowFiles)
            {
                string remedy = option.Type == OptionType.Input ? "Give its content, as an object." : "Leave it out.";
                throw new UsageException(
                    $"{Named(option.Name)} names a file, which this request may not do. {remedy}", "filesNotAllowed");
            }

            if (option.Type == OptionType.Input && !isPath)
                request.Add(option.Name, InputOf(option, each));
            else if (each.ValueKind == JsonValueKind.Object && option.IsRepeatable && option.ValueName!.Contains('='))
                AddPairs(request, option, each);
            else
                request.Add(option.Name, Text(option, each));
        }
    }

    private static void AddPairs(RequestBuilder request, VerbOption option, JsonElement pairs)
    {
        foreach (JsonProperty pair in pairs.EnumerateObject())
            request.Add(option.Name, $"{pair.Name}={Text(option, pair.Value)}");
    }

    private static string Text(VerbOption option, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Number => value.GetRawText(),
        JsonValueKind.True or JsonValueKind.False when option.Type == OptionType.Switch => value.GetRawText(),
        JsonValueKind.Array => string.Join(',', value.EnumerateArray().Select(item => Text(option, item))),
        _ => throw new OptionText(option).Wrong(option.ValueName ?? "true or false", value.GetRawText()),
    };

    /// <summary>A list is a column of times, and an object is the text of a file, columns, or a stored document.</summary>
    private static Input InputOf(VerbOption option, JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Array)
            return Input.FromColumns([ColumnOf(option, "time", value)], option.Name);
        if (value.ValueKind != JsonValueKind.Object)
            throw new OptionText(option).Wrong("an object of columns, a model or a path", value.GetRawText());

        JsonProperty[] keys = [.. value.EnumerateObject()];
        if (keys is [{ Name: "text", Value.ValueKind: JsonValueKind.String } text])
            return Input.FromText(text.Value.GetString()!, option.Name);
        return keys.Length > 0 && Array.TrueForAll(keys, key => key.Value.ValueKind == JsonValueKind.Array)
            ? Input.FromColumns([.. keys.Select(key => ColumnOf(option, key.Name, key.Value))], option.Name)
            : Input.FromText(value.GetRawText(), option.Name);
    }

    private static Column ColumnOf(VerbOption option, string name, JsonElement list)
    {
        JsonElement[] cells = [.. list.EnumerateArray()];
        if (Array.TrueForAll(cells, cell => cell.ValueKind is JsonValueKind.Number or JsonValueKind.Null))
        {
            // A number past the range of a double reads as infinite, which the reader refuses with its row.
            return Column.Of(
                name, Array.ConvertAll(cells, cell => cell.ValueKind == JsonValueKind.Null ? double.NaN : cell.GetDouble()));
        }

        return Column.Of(name, Array.ConvertAll(cells, cell => cell.ValueKind switch
        {
            JsonValueKind.Null => null,
            JsonValueKind.String => cell.GetString(),
            JsonValueKind.Array or JsonValueKind.Object => throw new UsageException(
                $"The column {Phrases.Quote(name)} of {Named(option.Name)} holds a list or an object. " +
                $"Give one number or text for each row."),
            _ => cell.GetRawText(),
        }));
    }
}
