using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>
/// Finds spikes that hold much of a series' variance. A flexible model can make a fast cycle of such a spike, and then predicts
/// it well. A damped random walk cannot, so it is the judge here.
/// </summary>
internal static class DominantSpikes
{
    /// <summary>A spike that breaks a fit is far past this, and clipping at it drops next to no good points.</summary>
    private const double SureThreshold = 5;

    /// <summary>A trial's model. If no coefficients can hold it and the series has such a spike, the fault names that.</summary>
    public static async Job<ProcessModel> ModelOrBlame(ProcessTrial trial, Scheduler scheduler)
    {
        try
        {
            return FittedModel.Of(trial);
        }
        catch (ComputationException)
        {
            if (await Find(trial.Setup, SureThreshold, scheduler) is not [_, ..] spikes)
                throw;
            ClippedPoint worst = OutlierSearch.Describe(trial.Setup.Data, spikes.MaxBy(spike => Math.Abs(spike.Residual)));
            OptionMention clip = new OptionMention("clip", nameof(FitOptions.ClipThreshold)).Is("5", "5");
            throw InvalidInputException.Advising(
                InputProblem.NotStationary,
                $"The value {Wording.Brief(worst.Value)} is so far from the others that order {trial.Order} cannot be fitted.",
                $"If it is a bad reading, correct it or try {clip}.",
                worst.SourceIndex);
        }
    }

    /// <summary>Empty unless the most extreme value is such a spike. One pass over the values settles most series.</summary>
    public static async Job<List<Outlier>> Find(FitSetup setup, double threshold, Scheduler scheduler)
    {
        if (MostExtreme(setup, threshold - OutlierCheck.ScreenMargin) is not { } extreme)
            return [];

        try
        {
            FitSetup simple = setup.With(setup.Options with { Rules = [], Start = null, Trace = null, Effort = 1 });
            ProcessTrial walk = Uncertainty.Usable((await new CarSearch(simple, scheduler).Fit(1)).Best);
            var search = new OutlierSearch(FittedModel.Of(walk), walk.Problem.ParameterCount, threshold, scheduler.Cancellation);
            List<Outlier> found = search.Run(setup.Data).Found.FindAll(outlier => outlier.JumpAt is null);
            return found.Exists(outlier => outlier.Point == setup.Series.ObservedIndex(extreme)) ? found : [];
        }
        catch (Exception failure) when (failure is ComputationException or InvalidInputException)
        {
            return [];
        }
    }

    /// <summary>
    /// The point that stands out most from its band by Grubbs's test, if one dominates it and passes a threshold.
    /// </summary>
    private static int? MostExtreme(FitSetup setup, double threshold)
    {
        ReadOnlySpan<double> values = setup.Series.Values.AsSpan();
        ReadOnlySpan<int> bands = setup.Series.BandIndices.AsSpan();
        int? extreme = null;
        for (int band = 0; band < setup.Bands; band++)
        {
            (int point, double largest, double mean) = (0, 0, setup.Moments.Means[band]);
            for (int i = 0; i < values.Length; i++)
            {
                if (Math.Abs(values[i] - mean) > largest && (bands.IsEmpty || bands[i] == band))
                    (point, largest) = (i, Math.Abs(values[i] - mean));
            }

            int count = bands.IsEmpty ? values.Length : bands.Count(band);
            double size = largest / setup.Moments.BandSds[band], share = Math.Min(size * size / count, 1);
            double score = share > OutlierSearch.DominantShare ? OutlierSearch.AsNormal(share, 1 - share, count - 2) : 0;
            if (score > Math.Max(threshold, 0))
                (extreme, threshold) = (point, score);
        }

        return extreme;
    }
}
