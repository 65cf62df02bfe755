using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>The 95% profile-likelihood interval for the time scale of a model of order 1.</summary>
internal static class TimeScaleInterval
{
    /// <summary>
    /// An estimated mean soaks up slow change, so the likelihood always falls at long time scales. For 95% of random walks
    /// the upper end is beyond a fifth of the span, and an end that far out bounds nothing.
    /// </summary>
    private const double BoundedShareOfSpan = 0.2;

    public static async Job<Estimate> Find(ProcessTrial top, Scheduler scheduler)
    {
        FitSetup setup = top.Setup;
        Trial start = top;
        if (top.Problem.Coordinates is CarCoordinates)
        {
            var coordinates = new FactorCoordinates(1, 0);
            start = setup.ProblemOf(coordinates).NewTrial();
            start.AllowsFallback = true;
            await scheduler.Evaluate(start.Ask(coordinates.PointOf(top.Model, setup.ExtrasOf(top)), Wanted.Information, top));
        }

        double longest = Math.Log(setup.Series.Span * setup.Rate * (setup.Marginalized ? 1e3 : BoundedShareOfSpan));
        double shortest = Math.Log(0.05 * setup.Series.Sampling.SmallestGap * setup.Rate);
        Job<double> lower = Profile.End(scheduler, start, Profile.Coordinate(0), -1, top.Value + Profile.Drop95, shortest);
        Job<double> upper = Profile.End(scheduler, start, Profile.Coordinate(0), 1, top.Value + Profile.Drop95, longest);
        return new Estimate(
            Math.Exp(start.Point[0]) / setup.Rate, Math.Exp(await lower) / setup.Rate, Math.Exp(await upper) / setup.Rate);
    }
}
