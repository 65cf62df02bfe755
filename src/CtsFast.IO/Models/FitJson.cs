using System.Numerics;
using System.Text.Json;

namespace CtsFast.IO;

/// <summary>Writes a fit as JSON. What does not exist, or is not finite, is null.</summary>
internal static class FitJson
{
    /// <summary>Writes a fit as one JSON object. The source gives the unit of dates, and the lines of clipped points.</summary>
    public static void Write(Utf8JsonWriter json, ProcessFit fit, SourcedSeries? source = null)
    {
        json.WriteStartObject();
        WriteProperties(json, fit, source);
        json.WriteEndObject();
    }

    /// <summary>Writes the keys of a fit into an object that the caller has opened.</summary>
    internal static void WriteProperties(Utf8JsonWriter json, ProcessFit fit, SourcedSeries? source = null)
    {
        string? timeUnit = source?.Axis.UnitName;
        json.WritePropertyName("model"u8);
        ModelFile.Write(json, fit.Model, timeUnit);
        json.WriteNumber("n"u8, fit.Series.Count);
        json.WriteBoolean("converged"u8, fit.Converged);
        json.WriteString("stopReason"u8, Name(fit.StopReason));
        json.WriteNumber("iterations"u8, fit.Iterations);
        json.WriteFinite("logLikelihood", fit.LogLikelihood);
        json.WriteFinite("aic", fit.Aic);
        json.WriteFinite("aicc", fit.Aicc);
        json.WriteFinite("bic", fit.Bic);
        json.WriteFinite("sumOfSquares", fit.SumOfSquares);
        json.WriteFinite("ctsAic", fit.CtsAic);
        json.WriteFinite("ctsBic", fit.CtsBic);
        WriteStandardErrors(json, fit.Model, fit.StandardErrors);
        if (fit.TStatistics.IsEmpty)
        {
            json.WriteNull("tStatistics"u8);
        }
        else
        {
            json.WriteNumbers("tStatistics", fit.TStatistics.AsSpan());
        }

        json.WriteStartArray("roots"u8);
        foreach (Complex root in fit.Model.Roots.AsSpan())
        {
            json.WriteStartArray();
            json.WriteFiniteValue(root.Real);
            json.WriteFiniteValue(root.Imaginary);
            json.WriteEndArray();
        }

        json.WriteEndArray();
        json.WriteNumbers("frequencies", fit.Model.Frequencies.AsSpan());
        if (HasFamiliar(fit))
            FamiliarJson.Write(json, fit.Describe());
        if (fit.Search is { } search)
            WriteSearch(json, search, timeUnit);
        if (fit.Options.ClipThreshold is not null)
            WriteClipped(json, fit, source);
        json.WriteStartArray("warnings"u8);
        foreach (FitWarning warning in fit.Warnings)
            json.WriteStringValue(warning.Message);

        json.WriteEndArray();
    }

    /// <summary>Whether a fit's account includes its familiar parameters. A higher CAR model is read by its roots.</summary>
    internal static bool HasFamiliar(ProcessFit fit) => fit.Model is CarmaModel || fit.Model.Order == 1;

    private static void WriteSearch(Utf8JsonWriter json, SearchSummary search, string? timeUnit)
    {
        json.WriteStartObject("search"u8);
        json.WriteNumber("starts"u8, search.Starts);
        json.WriteNumber("agreeing"u8, search.Agreeing);
        json.WriteStartArray("rivals"u8);
        foreach (RivalOptimum rival in search.Rivals)
        {
            json.WriteStartObject();
            json.WriteFinite("logLikelihood", rival.LogLikelihood);
            json.WritePropertyName("model"u8);
            ModelFile.Write(json, rival.Model, timeUnit);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteClipped(Utf8JsonWriter json, ProcessFit fit, SourcedSeries? source)
    {
        json.WriteStartArray("clipped"u8);
        foreach (ClippedPoint point in fit.Clipped)
        {
            json.WriteStartObject();
            json.WriteFinite("line", source?.Lines[point.SourceIndex]);
            json.WriteTime(source?.Axis ?? TimeAxis.Numbers, point.Time);
            json.WriteFinite("value", point.Value);
            json.WriteFinite("residual", point.Residual);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    internal static string Name(StopReason reason) => reason switch
    {
        StopReason.Converged => "converged",
        StopReason.Plateau => "plateau",
        StopReason.IterationLimit => "iterationLimit",
        StopReason.NoMaximum => "noMaximum",
        _ => "stalled",
    };

    private static void WriteStandardErrors(Utf8JsonWriter json, ProcessModel model, ModelStandardErrors errors)
    {
        json.WriteStartObject("standardErrors"u8);
        if (model is CarModel)
        {
            json.WriteNumbers("phi", errors.Phi.AsSpan());
        }
        else
        {
            json.WriteNumbers("alpha", errors.Alpha.AsSpan());
            json.WriteNumbers("beta", errors.Beta.AsSpan());
        }

        json.WriteFinite("sigma2", errors.Sigma2);
        json.WriteFinite("mean", errors.Mean);
        json.WriteFinite("noiseVariance", errors.NoiseVariance);
        Band[] bands = model.Bands.IsEmpty ? [] : new Band[model.Bands.Length];
        for (int i = 0; i < bands.Length; i++)
        {
            double mean = errors.BandMeans.IsEmpty ? double.NaN : errors.BandMeans[i];
            bands[i] = new Band(model.Bands[i].Name, mean, errors.BandAmplitudes[i]);
        }

        ModelFile.WriteBands(json, bands);
        json.WriteEndObject();
    }
}
