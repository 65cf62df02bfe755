using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>Whether a model fits better than a special case of it by more than its further parameters would by chance.</summary>
/// <param name="Statistic">Twice the fall in the negative log-likelihood. Below 0, the larger fit has missed its optimum.</param>
/// <param name="DegreesOfFreedom">How many more parameters the larger model estimates.</param>
public sealed record LikelihoodRatioTest(double Statistic, int DegreesOfFreedom)
{
    /// <summary>The upper tail of χ² at the statistic.</summary>
    public double PValue => Distributions.ChiSquaredTail(Statistic, DegreesOfFreedom);

    /// <summary>
    /// Tests two fits, in either order. That one model is a special case of the other is for the caller to know.
    /// </summary>
    /// <param name="first">One fit.</param>
    /// <param name="second">The other, of the same data under the same objective.</param>
    /// <exception cref="InvalidInputException">The fits cannot be compared, or estimate equally many parameters.</exception>
    public static LikelihoodRatioTest Of(SdeFitSummary first, SdeFitSummary second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        if (first.ObservedCount != second.ObservedCount || first.DataDigest != second.DataDigest)
            throw Refusal("The two fits are not of the same observations.", "Fit both models to the same data.");
        if (first.HuberThreshold != second.HuberThreshold)
            throw Refusal("The two fits have different Huber thresholds.", "Fit both with the same objective.");
        if (first.EstimateCount == second.EstimateCount)
            throw Refusal(
                "The two fits estimate equally many parameters, so neither is a special case of the other.",
                "Compare their AIC.");

        (SdeFitSummary small, SdeFitSummary large) = first.EstimateCount < second.EstimateCount
            ? (first, second)
            : (second, first);
        return new LikelihoodRatioTest(2 * (small.Nll - large.Nll), large.EstimateCount - small.EstimateCount);
    }

    private static InvalidInputException Refusal(string cause, string remedy) => new(InputProblem.InvalidOption, cause, remedy);
}
