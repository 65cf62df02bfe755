using System.Text.Json;

namespace CtsFast.IO;

/// <summary>Writes a result as JSON, with null for what does not exist.</summary>
internal sealed class JsonResultWriter(Utf8JsonWriter json) : ResultWriter
{
    public override ResultWriter Key(ReadOnlySpan<byte> name)
    {
        json.WritePropertyName(name);
        return this;
    }

    public override void StartObject() => json.WriteStartObject();

    public override void EndObject() => json.WriteEndObject();

    public override void StartList() => json.WriteStartArray();

    public override void EndList() => json.WriteEndArray();

    public override void Number(double? value) => json.WriteFiniteValue(value ?? double.NaN);

    public override void Count(long value) => json.WriteNumberValue(value);

    public override void Boolean(bool value) => json.WriteBooleanValue(value);

    public override void Text(string? value) => json.WriteStringValue(value);

    public override void Texts(ReadOnlySpan<string> values)
    {
        json.WriteStartArray();
        foreach (string value in values)
            json.WriteStringValue(value);

        json.WriteEndArray();
    }

    public override void Nested(Action<ResultWriter> describe) => describe(this);
}
