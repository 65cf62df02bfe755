using CtsFast.GreyBox;

namespace CtsFast.IO;

/// <summary>The one description of grey-box likelihoods and fits: JSON keys, and so the paths of a batch's columns.</summary>
internal static class SdeFitJson
{
    public static void WriteLikelihood(ResultWriter to, SdeLikelihood likelihood)
    {
        to.Key("logLikelihood"u8).Number(likelihood.LogLikelihood);
        to.Key("nll"u8).Number(likelihood.Nll);
        to.Key("objective"u8).Number(likelihood.Objective);
        to.Key("priorTerm"u8).Number(likelihood.Prior);
        to.Key("penalty"u8).Number(likelihood.Penalty);
    }

    public static void WriteResults(ResultWriter to, SdeFit fit)
    {
        to.Key("converged"u8).Boolean(fit.Converged);
        to.Key("stopReason"u8).Text(FitJson.Name(fit.StopReason));
        to.Key("iterations"u8).Count(fit.Iterations);
        to.Key("n"u8).Count(fit.ObservedCount);
        to.Key("parameterCount"u8).Count(fit.ParameterCount);
        to.Key("degreesOfFreedom"u8).Count(fit.DegreesOfFreedom);
        WriteLikelihood(to, fit.Likelihood);
        to.Key("aic"u8).Number(fit.Aic);
        to.Key("aicc"u8).Number(fit.Aicc);
        to.Key("bic"u8).Number(fit.Bic);
        to.Key("estimates"u8).StartObject();
        foreach (SdeParameter parameter in fit.Model.Parameters)
            to.Key(parameter.Name).Number(parameter.Value);
        to.EndObject();
        WriteByName(to, "standardErrors", fit, estimate => estimate.StandardError);
        WriteByName(to, "tValues", fit, estimate => estimate.IfDetermined(estimate.TValue));
        WriteByName(to, "pValues", fit, estimate => estimate.IfDetermined(estimate.PValue));
        WriteByName(to, "dFDPar", fit, estimate => estimate.ObjectiveSlope);
        WriteByName(to, "dPenDPar", fit, estimate => estimate.PenaltySlope);
        WriteCorrelation(to, fit);
        FitJson.WriteWarnings(to, fit);
    }

    public static void WriteTexts(ResultWriter to, string key, IEnumerable<string> texts) => to.Key(key).Texts([.. texts]);

    private static void WriteByName(ResultWriter to, string key, SdeFit fit, Func<SdeEstimate, double> figure)
    {
        to.Key(key).StartObject();
        foreach (SdeEstimate estimate in fit.Estimates)
            to.Key(estimate.Name).Number(figure(estimate));
        to.EndObject();
    }

    private static void WriteCorrelation(ResultWriter to, SdeFit fit)
    {
        to.Key("correlation"u8).StartObject();
        WriteTexts(to, "order", fit.Covariance.Names);
        to.Key("matrix"u8).StartList();
        for (int i = 0; i < fit.Estimates.Length; i++)
        {
            to.StartList();
            for (int j = 0; j < fit.Estimates.Length; j++)
                to.Number(fit.Covariance.Correlation(i, j));
            to.EndList();
        }

        to.EndList();
        to.EndObject();
    }
}
