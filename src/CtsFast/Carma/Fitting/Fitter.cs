namespace CtsFast.Carma;

/// <summary>From options to searches, and from their optima to results.</summary>
internal static class Fitter
{
    public static ProcessFit Fit(TimeSeries series, FitOptions options, CancellationToken cancellationToken)
    {
        var plan = new FitPlan(series, options, scan: false, cancellationToken);
        if (plan.IsScan)
        {
            Climb[] climbs = Climbs(plan);
            return FitBuilder.Build(Best(climbs, options), climbs);
        }

        Climb climb = options.Start is { } start
            ? GivenStart.From(plan.Setup, start, plan.Order, plan.MaOrder).Run()
            : CarSearch.Fit(plan.Setup, plan.Order);
        return FitBuilder.Build(climb, [climb]);
    }

    public static OrderScan Scan(TimeSeries series, FitOptions options, CancellationToken cancellationToken)
    {
        Climb[] climbs = Climbs(new FitPlan(series, options, scan: true, cancellationToken));
        Climb best = Best(climbs, options);
        ProcessFit[] fits = Array.ConvertAll(climbs, climb => FitBuilder.Build(climb, climb == best ? climbs : []));
        return new OrderScan([.. fits], fits[Array.IndexOf(climbs, best)]);
    }

    private static Climb[] Climbs(FitPlan plan) => CarSearch.Scan(plan.Setup, plan.Order);

    private static Climb Best(Climb[] climbs, FitOptions options) => climbs.MinBy(climb => climb.Score(options.Criterion))!;
}
