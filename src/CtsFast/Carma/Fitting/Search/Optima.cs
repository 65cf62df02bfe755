namespace CtsFast.Carma;

/// <summary>Where the climbs of one order ended.</summary>
internal sealed class Optima
{
    /// <summary>Optima within this of the best log-likelihood are its rivals.</summary>
    public const double RivalRange = 2;

    /// <summary>Climbs that end closer than this in log-likelihood found the same optimum.</summary>
    private const double Agreement = 0.02;

    public Optima(Climb[] climbs)
    {
        Starts = climbs.Length;
        Climb[] ranked = climbs.Length == 1 ? climbs : [.. climbs.Order(Comparer<Climb>.Create(Compare))];
        Best = ranked[0];
        foreach (Climb climb in ranked)
        {
            Agreeing += climb.Search.Value < Best.Search.Value + Agreement ? 1 : 0;
            if (double.IsFinite(climb.Search.Value)
                && (Distinct.Count == 0 || climb.Search.Value > Distinct[^1].Search.Value + Agreement))
                Distinct.Add(climb);
        }
    }

    public Climb Best { get; }

    /// <summary>One climb for each optimum, the best first.</summary>
    public List<Climb> Distinct { get; } = [];

    public int Starts { get; }

    /// <summary>The number of starts that led to the best optimum.</summary>
    public int Agreeing { get; }

    private static int Compare(Climb first, Climb second) => first.Search.Value.CompareTo(second.Search.Value);
}
