using System.Text.Json;
using CtsFast.StateSpace;

namespace CtsFast.IO;

/// <summary>The JSON keys of the discrete models' results. The enclosing object is the caller's.</summary>
internal static class StateSpaceJson
{
    private const int FlushBytes = 1 << 16;

    public static void WriteKeys(Utf8JsonWriter json, KalmanResult result, bool fullCovariances)
    {
        KalmanLikelihood likelihood = result.Likelihood;
        StateEstimates smoothed = result.Smoothed!;
        json.WriteNumber("n", likelihood.ObservedCount);
        json.WriteFinite("lik", likelihood.Lik);
        json.WriteFinite("s2", likelihood.S2);
        json.WriteFinite("logLikelihood", likelihood.LogLikelihood);
        json.WriteFinite("unscaledLogLikelihood", likelihood.UnscaledLogLikelihood);
        json.WriteOutputs("residuals", result.Residuals.AsSpan(), result.Model.OutputCount);
        json.WriteSteps("states", smoothed.Count, step => json.WriteRow(result.Filtered.Mean(step)));
        WriteStates(json, smoothed, fullCovariances);
    }

    /// <summary>The smoothed states, their variances, and perhaps their whole covariances.</summary>
    public static void WriteStates(Utf8JsonWriter json, StateEstimates smoothed, bool fullCovariances)
    {
        json.WriteSteps("smooth", smoothed.Count, step => json.WriteRow(smoothed.Mean(step)));
        var diagonal = new double[smoothed.StateCount];
        json.WriteSteps("smoothVarianceDiagonal", smoothed.Count, step =>
        {
            for (int i = 0; i < diagonal.Length; i++)
                diagonal[i] = smoothed.Variance(step, i);
            json.WriteRow(diagonal);
        });
        if (fullCovariances)
        {
            json.WriteSteps("smoothCovariance", smoothed.Count, step =>
            {
                json.WriteStartArray();
                for (int i = 0; i < smoothed.StateCount; i++)
                    json.WriteRow(smoothed.Covariance(step).Slice(i * smoothed.StateCount, smoothed.StateCount));
                json.WriteEndArray();
            });
        }
    }

    public static void WriteKeys(Utf8JsonWriter json, ArFit fit)
    {
        json.WriteNumber("maxOrder", fit.Parcor.Length);
        json.WriteNumber("order", fit.Order);
        json.WriteFinite("dataMean", fit.DataMean);
        json.WriteNumbers("aic", fit.AicByOrder.AsSpan());
        json.WriteNumbers("sigma2", fit.Sigma2ByOrder.AsSpan());
        json.WriteNumbers("coefficients", fit.Coefficients.AsSpan());
        json.WriteNumbers("parcor", fit.Parcor.AsSpan());
        json.WritePropertyName("model");
        StateSpaceFile.Write(json, fit.Model);
    }

    public static void WriteKeys(Utf8JsonWriter json, SmoothedSeries smoothed)
    {
        json.WriteFinite("dataMean", smoothed.DataMean);
        json.WriteFinite("logLikelihood", smoothed.LogLikelihood);
        json.WriteFinite("aic", smoothed.Aic);
        json.WriteNumbers("mean", smoothed.Mean.AsSpan());
        json.WriteNumbers("variance", smoothed.Variance.AsSpan());
        json.WriteNumbers("estimationError", smoothed.EstimationError.AsSpan());
    }

    /// <summary>A number for each step, or with several outputs a list for each.</summary>
    public static void WriteOutputs(this Utf8JsonWriter json, string name, ReadOnlySpan<double> values, int outputs)
    {
        if (outputs == 1)
        {
            json.WriteNumbers(name, values);
            return;
        }

        json.WriteStartArray(name);
        for (int start = 0; start < values.Length; start += outputs)
            json.WriteRow(values.Slice(start, outputs));
        json.WriteEndArray();
    }

    public static void WriteRow(this Utf8JsonWriter json, ReadOnlySpan<double> values)
    {
        json.WriteStartArray();
        foreach (double value in values)
            json.WriteFiniteValue(value);
        json.WriteEndArray();
        if (json.BytesPending > FlushBytes)
            json.Flush();
    }

    private static void WriteSteps(this Utf8JsonWriter json, string name, int count, Action<int> writeStep)
    {
        json.WriteStartArray(name);
        for (int step = 0; step < count; step++)
            writeStep(step);
        json.WriteEndArray();
    }
}
