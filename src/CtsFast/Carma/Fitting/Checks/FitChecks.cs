using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>What the checks of a chosen fit found.</summary>
internal sealed class FitChecks
{
    private static readonly FitChecks None = new();

    /// <summary>The points that look like outliers, in time order.</summary>
    public ClippedPoint[] Suspects { get; private init; } = [];

    /// <summary>Warnings about the data. They come first, since the others may only be their symptoms.</summary>
    public FitWarning? Outliers { get; private init; }

    public FitWarning? Clipping { get; private init; }

    public FitWarning? WhiteNoise { get; private init; }

    public FitWarning? HighestOrder { get; private init; }

    /// <summary>Checks the best of some candidates. A fit that was not chosen has no candidates, and gets no checks.</summary>
    public static async Job<FitChecks> Run(
        Optima optima, List<Optima> candidates, ProcessModel model, ClippedPoint[] clipped, Scheduler scheduler)
    {
        ProcessTrial top = ProcessTrial.Of(optima.Best);
        if (candidates.Count == 0 || optima.Best.Outcome?.Reason == StopReason.NoMaximum)
            return None;

        (ClippedPoint[] suspects, FitWarning? outliers) = await OutlierCheck.Run(top, model, scheduler);
        ProcessTrial? noisy = await WhiteNoiseCheck.BetterFit(top, candidates, scheduler);

        // To a model without its noise term, points that are close in time and far apart in value look like outliers.
        if (outliers is not null && noisy is not null && FittedModel.OrNull(noisy) is { } noisyModel)
            (suspects, outliers) = await OutlierCheck.Run(noisy, noisyModel, scheduler);

        // A noise term or a higher order would only take in such spikes, and hide them.
        bool isSpoilt = OutlierCheck.AreDecisive(suspects, top.Setup.Series.Count);
        return new FitChecks
        {
            Suspects = suspects,
            Outliers = outliers,
            Clipping = clipped.Length == 0 ? null : CountData.AfterClipping(top.Setup.Data, clipped),
            WhiteNoise = isSpoilt || noisy is null ? null : WhiteNoiseCheck.Warning(top, noisy),
            HighestOrder = isSpoilt ? null : HighestOrderCheck.Run(top, candidates),
        };
    }
}
