namespace CtsFast.Carma;

/// <summary>
/// The global search for CARMA models. It works up through the orders, since the best starts for one are the optima of
/// those below. Every start is climbed roughly, and only those that end near the best are climbed to the top.
/// </summary>
internal sealed class CarmaSearch(FitSetup setup)
{
    /// <summary>The most climbs of one order that are finished with the standard filter.</summary>
    private const int MostDearClimbs = 2;

    /// <summary>Rough optima within this of the best are finished. It leaves room beyond the rivals' range.</summary>
    private const double Contention = Optima.RivalRange + 1;

    private readonly Dictionary<(int Order, int MaOrder), Optima> _found = [];
    private CarmaStarts? _starts;

    /// <summary>The optima of one order. Those of all orders below it are found on the way, and kept.</summary>
    public Optima Fit(int order, int maOrder)
    {
        if (!_found.TryGetValue((order, maOrder), out Optima? optima))
            _found[(order, maOrder)] = optima = order == 1 ? FirstOrderSearch.Run(setup) : Search(order, maOrder);
        return optima;
    }

    private Optima Search(int order, int maOrder)
    {
        Climb first = Fit(1, 0).Best;
        List<Start> starts = Starts(order, maOrder, first);
        var climbs = new Climb[starts.Count];
        ForEach(climbs.Length, i => climbs[i] = starts[i].ToSeed(setup, first.Means, i).Begin().RunRoughly());
        double best = climbs.Min(climb => climb.Search.Value);
        int dear = 0;
        Climb[] contenders =
        [
            .. climbs.OrderBy(climb => climb.Search.Value)
                .Where(climb => climb.Search.Value < best + Contention + (10 * climb.Search.ExpectedGain))
                .Where(climb => !climb.Objective.NeededStandard || dear++ < MostDearClimbs * setup.Options.Effort),
        ];
        ForEach(contenders.Length, i => contenders[i].Run());
        return new Optima(climbs);
    }

    private List<Start> Starts(int order, int maOrder, Climb first)
    {
        _starts ??= new CarmaStarts(setup, SpectralPeaks.Find(first));
        int effort = setup.Options.Effort;
        List<Start> starts = [];
        foreach (var (p, q) in (ReadOnlySpan<(int, int)>)[(order, maOrder - 1), (order - 1, maOrder - 1), (order - 1, maOrder)])
        {
            if (q < 0 || q >= p)
                continue;
            Optima smaller = Fit(p, q);
            if (double.IsFinite(smaller.Best.Search.Value))
                starts.Add(_starts.Holding(smaller.Best, order, maOrder));
            foreach (Climb optimum in smaller.Distinct.Take(1 + effort))
                starts.AddRange(_starts.WithRealRoots(optimum, order, maOrder, optimum == smaller.Best ? 2 : 1));
        }

        if (order == 2)
            starts.AddRange(_starts.WithResonance(new Shape(0, 0), first.Extras, maOrder, 3 * effort));
        for (int q = Math.Max(0, maOrder - 2); q <= maOrder && q < order - 2; q++)
        {
            foreach (Climb optimum in Fit(order - 2, q).Distinct.Take(effort))
                starts.AddRange(_starts.WithResonance(optimum.BestShape(), optimum.Extras, maOrder, q == maOrder - 2 ? 6 : 2));
        }

        starts.AddRange(_starts.FromDesign(order, maOrder, first.Extras, (order + maOrder) * effort));
        if (setup.Options.Start is CarmaModel given && given.Order == order && given.Beta.Length == maOrder)
            starts.Add(GivenStart.Of(setup, given, order, maOrder));
        if (starts.Count == 0)
            starts.Add(GivenStart.Padded(first.BestShape(), [.. first.Extras], order, maOrder));
        return starts;
    }

    private void ForEach(int count, Action<int> piece) => Numerics.Work.ForEach(count, setup.Options.Threads, piece);
}
