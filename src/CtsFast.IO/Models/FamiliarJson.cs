using System.Text.Json;

namespace CtsFast.IO;

/// <summary>
/// A model's familiar parameters as JSON. Each is a value with a lower and an upper limit, and a limit that does not exist
/// is null.
/// </summary>
internal static class FamiliarJson
{
    public static void Write(Utf8JsonWriter json, FamiliarParameters parameters)
    {
        json.WriteStartObject("familiar"u8);
        Write(json, "timeScale"u8, parameters.TimeScale);
        Write(json, "sd"u8, parameters.Sd);
        Write(json, "structureFunctionLimit"u8, parameters.StructureFunctionLimit);
        Write(json, "naturalFrequency"u8, parameters.NaturalFrequency);
        Write(json, "dampingRatio"u8, parameters.DampingRatio);
        Write(json, "qualityFactor"u8, parameters.QualityFactor);
        json.WriteStartArray("lorentzians"u8);
        foreach (Lorentzian lorentzian in parameters.Lorentzians)
        {
            json.WriteStartObject();
            Write(json, "centre"u8, lorentzian.Centre);
            Write(json, "width"u8, lorentzian.Width);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, ReadOnlySpan<byte> name, Estimate? estimate)
    {
        if (estimate is null)
            return;
        json.WriteStartObject(name);
        json.WriteFinite("value", estimate.Value);
        json.WriteFinite("lower", estimate.Lower);
        json.WriteFinite("upper", estimate.Upper);
        json.WriteEndObject();
    }
}
