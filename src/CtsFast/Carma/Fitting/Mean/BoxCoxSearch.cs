using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>Estimates the power of a Box-Cox transform, by Newton's method on its profile likelihood.</summary>
internal static class BoxCoxSearch
{
    private const double Step = 0.02, Reach = 2, Precision = 1e-3;
    private const int MostSteps = 12;

    /// <summary>Where value^λ is below e to minus this, the 1 in value^λ − 1 swallows too many of its digits.</summary>
    private const double MostShrinking = 12;

    /// <summary>The order is chosen under the logarithm, and then again under the power that it gave.</summary>
    public static async Job<ValueTransform> Find(TimeSeries series, FitOptions options, Scheduler scheduler)
    {
        options = options with
        {
            Trace = null,
            Transform = ValueTransform.BoxCox(0),
            Mean = options.Mean == MeanMode.Marginalize ? MeanMode.Estimate : options.Mean,
        };
        for (int round = 0; round < 2; round++)
        {
            var (plan, candidates, _) = await OutlierClipping.Search(series, options, scan: false, scheduler);
            double before = options.Transform!.Lambda!.Value;
            options = options with { Transform = await Climb(Uncertainty.Usable(plan.Choose(candidates).Best), scheduler) };
            if (Math.Abs(options.Transform.Lambda!.Value - before) < 0.1)
                break;
        }

        return options.Transform!;
    }

    private static async Job<ValueTransform> Climb(ProcessTrial near, Scheduler scheduler)
    {
        Series.Design design = near.Setup.Series.Design!;
        double typical = design.Original.Values.Average(Math.Log), limit = Math.Min(Reach, MostShrinking / Math.Abs(typical));
        var (lowest, highest) = typical > 0 ? (-limit, Reach) : (-Reach, limit);
        double lambda = design.Transform!.Lambda!.Value, curvature = 0;
        Job<ProcessTrial> At(double power) =>
            FittedMean.Refit(near, near.Setup.Options with { Transform = ValueTransform.BoxCox(power) }, scheduler);
        for (int step = 0; step < MostSteps; step++)
        {
            near = await At(lambda);
            double below = (await At(lambda - Step)).LogLikelihood, above = (await At(lambda + Step)).LogLikelihood;
            double slope = (above - below) / (2 * Step);
            curvature = ((2 * near.LogLikelihood) - above - below) / (Step * Step);
            if (!double.IsFinite(slope + curvature))
                break;

            // The slope's sign brackets the top, and a step that would leave the bracket halves it instead.
            (lowest, highest) = slope > 0 ? (lambda, highest) : (lowest, lambda);
            double next = lambda + (slope / curvature), last = lambda;
            lambda = curvature > 0 && next >= lowest && next <= highest ? next : 0.5 * (lowest + highest);
            if (Math.Abs(lambda - last) < Precision)
                break;
        }

        double error = curvature is > 0 and < double.PositiveInfinity ? 1 / Math.Sqrt(curvature) : double.PositiveInfinity;
        return ValueTransform.BoxCox(Math.Round(lambda, 3) + 0.0) with { LambdaError = error };
    }
}
