using System.Numerics;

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
    public static string? Describe(Climb climb, Optima[] candidates, ProcessModel model)
    {
        if (climb.Setup.Options.EstimateNoise)
            return null;
        InformationCriterion criterion = climb.Setup.Options.Criterion;
        foreach (Optima candidate in candidates)
        {
            Climb plain = candidate.Best;
            if (plain.Order > Math.Min(climb.Order, HighestTriedOrder) || WithNoise(plain) is not { } noisy)
                continue;
            double gain = noisy.LogLikelihood - plain.LogLikelihood;
            if (gain > SignificantGain && (plain == climb || noisy.Score(criterion) < climb.Score(criterion)))
            {
                double sd = noisy.Setup.Unit * Math.Sqrt(noisy.Setup.Noise(noisy.Extras) * noisy.Objective.Best.Factor);
                return $"The series seems to hold white noise of sd about {Wording.Rough(sd)}, "
                    + $"which the model takes for signal: at order {plain.Order}, a noise term raises the log-likelihood by "
                    + $"{Wording.Brief(Math.Round(gain, 1))}.";
            }
        }

        return FastRoot(model, climb.Setup.Series) is { } timeScale
            ? $"A root with time scale {Wording.Brief(timeScale)} is too fast for the sampling to follow, so it acts as white "
                + "noise, which a noise term may describe better."
            : null;
    }

    /// <summary>The same fit with noise, roughly; null if the score test at zero noise sees none.</summary>
    private static Climb? WithNoise(Climb plain)
    {
        if (!double.IsFinite(plain.Search.Value))
            return null;
        FitSetup setup = plain.Setup.WithNoise();
        int at = plain.ShapePoint.Length + setup.NoiseIndex;
        double[] point = [.. plain.Search.Point[..at], 0, .. plain.Search.Point[at..]];
        var noisy = new Climb(setup, plain.Objective.Coordinates.Fresh(), point, plain.Means, 0);
        return noisy.Search.Outcome is null && noisy.Search.UndampedGain() > 0.5 * SignificantGain ? noisy.RunRoughly() : null;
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
