namespace CtsFast.Carma;

internal static class InformationCriteria
{
    public static double Score(InformationCriterion criterion, double logLikelihood, int parameters, int points) =>
        (-2 * logLikelihood) + (parameters * criterion switch
        {
            InformationCriterion.Aic => 2,
            InformationCriterion.Aicc => 2.0 * points / (points - parameters - 1),
            _ => Math.Log(points),
        });
}
