using System.Numerics;
using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>Looks for white noise in a series whose model has no term for it.</summary>
internal static class WhiteNoiseCheck
{
    /// <summary>Up to this order the fit is tried with noise. Higher orders imitate noise with a fast root instead.</summary>
    private const int HighestTriedOrder = 3;

    /// <summary>Half the 1% point of χ² with one degree of freedom.</summary>
    private const double SignificantGain = 3.3;

    /// <summary>A root is fast if it decays by more than e³ over the median gap.</summary>
    private const double FastDecay = 3;

    /// <summary>The warning, if there is cause for one. The candidates are the fits that this one was chosen from.</summary>
    public static async Job<string?> Describe(Optima optima, List<Optima> candidates, ProcessModel model, Scheduler scheduler)
    {
        ProcessTrial top = ProcessTrial.Of(optima.Best);
        FitOptions options = top.Setup.Options;
        if (options.EstimateNoise || optima.Best.Outcome?.Reason == StopReason.NoMaximum)
            return null;

        foreach (Optima candidate in candidates)
        {
            ProcessTrial plain = ProcessTrial.Of(candidate.Best);
            if (plain.Order > Math.Min(top.Order, HighestTriedOrder) || !plain.IsUsable
                || await WithNoise(plain, scheduler) is not { } noisy)
                continue;

            double gain = noisy.LogLikelihood - plain.LogLikelihood;
            if (gain > SignificantGain && (plain == top || noisy.Score(options.Criterion) < top.Score(options.Criterion)))
            {
                double sd = noisy.Setup.Unit * Math.Sqrt(noisy.Setup.Noise(noisy.Extras) * noisy.Factor);
                return $"The series seems to hold white noise of sd about {Wording.Rough(sd)}, "
                    + $"which the model takes for signal: at order {plain.Order}, a noise term raises the log-likelihood by "
                    + $"{Wording.Brief(Math.Round(gain, 1))}.";
            }
        }

        return FastRoot(model, top.Setup.Series) is { } timeScale
            ? $"A root with time scale {Wording.Brief(timeScale)} is too fast for the sampling to follow, so it acts as white "
                + "noise, which a noise term may describe better."
            : null;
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

    /// <summary>The time scale of a fast root that carries a fair share of the change between neighbouring points.</summary>
    private static double? FastRoot(ProcessModel model, TimeSeries series)
    {
        // The median gap is at most twice the mean, which rules out most models without sorting the gaps.
        double meanGap = series.Span / (series.Count - 1 - series.RepeatedTimeCount);
        if (-model.Roots[^1].Real * 2 * meanGap < FastDecay)
            return null;

        Modes modes = model.Outline.Modes;
        double gap = series.MedianGap * model.Outline.Rate;
        double change = 0;
        double fastChange = 0;
        double fastest = 0;
        for (int k = 0; k < modes.Roots.Length; k++)
        {
            double part = (modes.Weights[k] * (1 - Complex.Exp(modes.Roots[k] * gap))).Real;
            change += part;
            fastChange += -modes.Roots[k].Real * gap > FastDecay ? part : 0;
            fastest = Math.Max(fastest, -modes.Roots[k].Real);
        }

        return fastChange > 0.2 * change ? 1 / (fastest * model.Outline.Rate) : null;
    }
}
