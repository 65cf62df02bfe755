using System.Collections.Immutable;
using CtsFast.Estimation;

namespace CtsFast.GreyBox;

/// <summary>The warnings of a fit.</summary>
internal static class SdeAdvice
{
    private const double StrongCorrelation = 0.995;

    public static ImmutableArray<FitWarning> For(SdeFit fit, SdeSearch search, SdeOptimum optimum, SdeUncertainty uncertainty)
    {
        var warnings = new List<FitWarning>();
        var confounded = new List<string>();
        void Warn(FitWarningKind kind, string message) => warnings.Add(new FitWarning(kind, message));

        if (search.LeftStart)
            Warn(
                FitWarningKind.RivalOptima,
                "The starting values have no finite likelihood, so the search began elsewhere. Check them.");
        if (!fit.Converged)
            Warn(FitWarningKind.NotConverged, $"The fit did not converge. {fit.StopMessage}");
        if (search.Misfit is { } misfit)
        {
            Warn(
                FitWarningKind.RivalOptima,
                $"The one-step errors of {misfit.Output} follow each other, with a correlation of "
                + $"{Wording.Exact(Math.Round(misfit.Correlation, 2))}, so the standard errors do not hold. The model lacks "
                + "something, or this optimum is only local: start elsewhere.");
        }

        for (int i = 0; i < fit.Free.Length; i++)
        {
            SdeParameter parameter = fit.Model.Parameters[fit.Free[i]];
            ParameterStatus status = optimum.Identifiability.Status[fit.Free[i]];
            if (status == ParameterStatus.OnBound || optimum.IsHeldByPenalty(fit.Free[i]))
            {
                bool isLower = parameter.Value - parameter.Lower < parameter.Upper - parameter.Value;
                string bound = isLower
                    ? $"lower bound {Wording.Exact(parameter.Lower)}"
                    : $"upper bound {Wording.Exact(parameter.Upper)}";
                string place = status == ParameterStatus.OnBound
                    ? $"is on its {bound}, and has no standard error"
                    : $"presses on its {bound}";
                Warn(FitWarningKind.Boundary, $"{parameter.Name} {place}. Widen the bound, or fix the parameter.");
            }
            else if (status == ParameterStatus.Flat)
            {
                Warn(
                    FitWarningKind.NotIdentified,
                    $"The data do not identify {parameter.Name}: the likelihood is flat in it near "
                    + $"{Wording.Brief(parameter.Value)}, "
                    + $"within its bounds {parameter.Bounds}. Fix it, or remove its term.");
            }
            else if (status == ParameterStatus.Confounded)
            {
                confounded.Add(parameter.Name);
            }

            for (int j = 0; j < i; j++)
            {
                if (Math.Abs(fit.Covariance.Correlation(i, j)) > StrongCorrelation)
                {
                    Warn(
                        FitWarningKind.NotIdentified,
                        $"The data can hardly tell {fit.Estimates[j].Name} and {parameter.Name} apart: their correlation is "
                        + $"{Wording.Exact(Math.Round(fit.Covariance.Correlation(i, j), 5))}. Trust their profiles more "
                        + "than their standard errors.");
                }
            }
        }

        if (confounded.Count > 0)
        {
            Warn(
                FitWarningKind.NotIdentified,
                $"The data cannot tell {string.Join(", ", confounded[..^1])} and {confounded[^1]} apart: only a combination is "
                + "identified, so they have no standard errors. Fix one of them, or give it a prior.");
        }

        if (uncertainty.IsApproximate)
        {
            Warn(
                FitWarningKind.NotIdentified,
                "The Hessian is not positive definite, so the standard errors come from the expected "
                + "information. Check the profiles.");
        }

        return [.. warnings];
    }
}
