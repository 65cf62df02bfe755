using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>From options to searches, and from their optima to results.</summary>
internal static class Fitter
{
    public static ProcessFit Fit(TimeSeries series, FitOptions options, CancellationToken cancellationToken)
    {
        var (kept, clipped) = OutlierClipping.Apply(series, options, cancellationToken);
        return Fit(kept, options, clipped, cancellationToken);
    }

    /// <summary>Fits every point of a series, from which the outliers given are already gone.</summary>
    public static ProcessFit Fit(
        TimeSeries series, FitOptions options, ClippedPoint[] clipped, CancellationToken cancellationToken)
    {
        Optima[] candidates = Search(new FitPlan(series, options, scan: false, cancellationToken));
        return FitBuilder.Build(Best(candidates, options), candidates, clipped);
    }

    public static OrderScan Scan(TimeSeries series, FitOptions options, CancellationToken cancellationToken)
    {
        var (kept, clipped) = OutlierClipping.Apply(series, options, cancellationToken);
        Optima[] candidates = Search(new FitPlan(kept, options, scan: true, cancellationToken));
        Optima best = Best(candidates, options);
        ProcessFit[] fits =
            Array.ConvertAll(candidates, optima => FitBuilder.Build(optima, optima == best ? candidates : [], clipped));
        return new OrderScan([.. fits], fits[Array.IndexOf(candidates, best)]);
    }

    /// <summary>The optima of every order that the plan reports.</summary>
    private static Optima[] Search(FitPlan plan)
    {
        VectorWidth.ThrowIfMisconfigured();
        FitSetup setup = plan.Setup;
        if (!plan.IsScan && setup.Options.Start is { } start)
            return [new Optima([CarSearch.Finish(GivenStart.From(setup, start, plan.Order, plan.MaOrder))])];
        if (plan.IsCar)
        {
            Climb[] climbs = plan.IsScan ? CarSearch.Scan(setup, plan.Order) : [CarSearch.Fit(setup, plan.Order)];
            return Array.ConvertAll(climbs, climb => new Optima([climb]));
        }

        var search = new CarmaSearch(setup);
        List<Optima> grid = [];
        for (int order = plan.LeastOrder; order <= plan.Order; order++)
        {
            for (int maOrder = plan.LeastMaOrder; maOrder <= plan.MaOrder && maOrder < order; maOrder++)
                grid.Add(search.Fit(order, maOrder));
        }

        return [.. grid];
    }

    private static Optima Best(Optima[] candidates, FitOptions options)
    {
        Optima best = candidates[0];
        foreach (Optima candidate in candidates)
            best = candidate.Best.Score(options.Criterion) < best.Best.Score(options.Criterion) ? candidate : best;
        return best;
    }
}
