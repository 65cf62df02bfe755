using CtsFast.StateSpace;

namespace CtsFast.IO;

/// <summary>The one description of ARIMA and structural fits: JSON keys, and so the paths of a batch's columns.</summary>
internal static class DiscreteFitJson
{
    public static void Write(ResultWriter to, ArimaFit fit)
    {
        var (order, seasonal) = (fit.Options.Order, fit.Options.Seasonal);
        WriteSearch(to, fit);
        to.Key("order"u8).Numbers([order.P, order.D, order.Q]);
        to.Key("seasonal"u8).Numbers([seasonal.P, seasonal.D, seasonal.Q]);
        to.Key("period"u8).Number(fit.Options.Period);
        WriteByName(to, "coefficients", fit, fit.Coefficients.AsSpan());
        WriteByName(to, "standardErrors", fit, fit.StandardErrors.AsSpan());
        to.Key("sigma2"u8).Number(fit.Sigma2);
        WriteLikelihood(to, fit);
    }

    public static void Write(ResultWriter to, StructuralFit fit)
    {
        to.Key("type"u8).Text(fit.Options.Type.ToString().ToLowerInvariant());
        to.Key("period"u8).Number(fit.Options.Period);
        WriteSearch(to, fit);
        WriteByName(to, "variances", fit, fit.Estimates.AsSpan(0, fit.VarianceCount));
        WriteByName(to, "standardErrors", fit, fit.StandardErrors.AsSpan(0, fit.VarianceCount));
        to.Key("regression"u8).StartObject();
        for (int i = fit.VarianceCount; i < fit.Estimates.Length; i++)
        {
            to.Key(fit.Covariance.Names[i]).StartObject();
            to.Key("estimate"u8).Number(fit.Estimates[i]);
            to.Key("standardError"u8).Number(fit.StandardErrors[i]);
            to.EndObject();
        }

        to.EndObject();
        WriteLikelihood(to, fit);
    }

    public static void WriteTried(ResultWriter to, AutoArima search)
    {
        to.Key("tried"u8).StartList();
        foreach (ArimaCandidate candidate in search.Tried)
        {
            ArimaOptions options = candidate.Options;
            to.StartObject();
            to.Key("order"u8).Numbers([options.Order.P, options.Order.D, options.Order.Q]);
            to.Key("seasonal"u8).Numbers([options.Seasonal.P, options.Seasonal.D, options.Seasonal.Q]);
            to.Key("constant"u8).Boolean(options.IncludeMean);
            to.Key("score"u8).Number(candidate.Score);
            to.EndObject();
        }

        to.EndList();
    }

    public static void WriteComponents(ResultWriter to, IEnumerable<StructuralComponent> components)
    {
        to.Key("components"u8).StartObject();
        foreach (StructuralComponent component in components)
        {
            to.Key(component.Name).StartObject();
            to.Key("mean"u8).Numbers(component.Mean.AsSpan());
            to.Key("variance"u8).Numbers(component.Variance.AsSpan());
            to.EndObject();
        }

        to.EndObject();
    }

    /// <summary>Writes the keys of a forecast, into an object that has its times.</summary>
    public static void WriteForecast(ResultWriter to, OutputEstimates forecast)
    {
        to.Key("mean"u8).Numbers(forecast.Mean.AsSpan());
        to.Key("se"u8).Numbers([.. forecast.Variance.Select(Math.Sqrt)]);
    }

    private static void WriteSearch(ResultWriter to, FitResult fit)
    {
        to.Key("n"u8).Count(fit.ObservedCount);
        to.Key("converged"u8).Boolean(fit.Converged);
        to.Key("stopReason"u8).Text(FitJson.Name(fit.StopReason));
        to.Key("iterations"u8).Count(fit.Iterations);
    }

    private static void WriteLikelihood(ResultWriter to, FitResult fit)
    {
        to.Key("logLikelihood"u8).Number(fit.LogLikelihood);
        to.Key("aic"u8).Number(fit.Aic);
        to.Key("aicc"u8).Number(fit.Aicc);
        to.Key("bic"u8).Number(fit.Bic);
        to.Key("covariance"u8).StartObject();
        to.Key("order"u8).Texts(fit.Covariance.Names.AsSpan());
        to.Key("matrix"u8).StartList();
        for (int i = 0; i < fit.Covariance.Names.Length; i++)
            to.Numbers([.. fit.Covariance.Names.Select((_, j) => fit.Covariance[i, j])]);
        to.EndList();
        to.EndObject();
        FitJson.WriteWarnings(to, fit);
    }

    private static void WriteByName(ResultWriter to, string key, FitResult fit, ReadOnlySpan<double> values)
    {
        to.Key(key).StartObject();
        for (int i = 0; i < values.Length; i++)
            to.Key(fit.Covariance.Names[i]).Number(values[i]);
        to.EndObject();
    }
}
