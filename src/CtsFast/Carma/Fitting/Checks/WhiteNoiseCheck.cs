using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>
/// Advises a noise term where a fit with one was tried, and is better by the criterion than the fit that was chosen.
/// </summary>
internal static class WhiteNoiseCheck
{
    /// <summary>
    /// Up to this order every candidate is tried with noise. Above it, only the two that the chosen fit is nearest to.
    /// </summary>
    private const int HighestUsualOrder = 3;

    /// <summary>Half the 1% point of χ² with one degree of freedom.</summary>
    private const double SignificantGain = 3.3;

    /// <summary>A criterion that is lower by less than this is no reason to fit again.</summary>
    private const double LeastImprovement = 2;

    /// <summary>A fit with noise that beats this one, or null. The candidates are the fits that it was chosen from.</summary>
    public static async Job<ProcessTrial?> BetterFit(ProcessTrial top, List<Optima> candidates, Scheduler scheduler)
    {
        InformationCriterion criterion = top.Setup.Options.Criterion;
        if (top.Setup.Options.EstimateNoise)
            return null;

        foreach (Optima candidate in candidates)
        {
            // A lone fit of a high order is quick, and has a fast root to stand in for any noise.
            ProcessTrial plain = ProcessTrial.Of(candidate.Best);
            bool isTried = plain.Order <= HighestUsualOrder || (candidates.Count > 1 && plain.Order >= top.Order - 1);
            if (!isTried || plain.Order > top.Order || !plain.IsUsable || await WithNoise(plain, scheduler) is not { } noisy)
                continue;

            double improvement = top.Score(criterion) - noisy.Score(criterion);
            if (noisy.LogLikelihood - plain.LogLikelihood > SignificantGain && improvement > LeastImprovement)
                return noisy;
        }

        return null;
    }

    public static FitWarning Warning(ProcessTrial top, ProcessTrial noisy)
    {
        InformationCriterion criterion = top.Setup.Options.Criterion;
        string name = criterion == InformationCriterion.Aicc ? "AICc" : criterion.ToString().ToUpperInvariant();
        double sd = noisy.Setup.Unit * Math.Sqrt(noisy.Setup.Noise(noisy.Extras) * noisy.Factor);
        double improvement = Math.Round(top.Score(criterion) - noisy.Score(criterion), 1);
        return new FitWarning(
            FitWarningKind.WhiteNoise,
            $"The series seems to hold white noise of sd about {Wording.Rough(sd)}, which the model takes for signal: order "
            + $"{noisy.Order} with a noise term lowers the {name} by {Wording.Brief(improvement)}.");
    }

    /// <summary>The same fit with noise, roughly; null if the score test at zero noise sees none.</summary>
    private static async Job<ProcessTrial?> WithNoise(ProcessTrial plain, Scheduler scheduler)
    {
        FitSetup setup = plain.Setup.With(plain.Setup.Options with { EstimateNoise = true, Trace = null });
        LocalSearch noisy = setup.ProblemOf(plain.Problem.Coordinates).Climb(setup.WithZeroNoise(plain), plain, 0, 25);
        noisy.FallbackBudget = 1;
        await noisy.Run(scheduler, static _ => true);
        return noisy.Outcome is null && noisy.GainWithin(double.MaxValue) > 0.5 * SignificantGain
            ? ProcessTrial.Of(await noisy.Run(scheduler, static climb => climb is { ExpectedGain: < 3e-3, Damping: 0 }))
            : null;
    }
}
