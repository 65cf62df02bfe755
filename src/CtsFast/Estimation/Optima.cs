namespace CtsFast.Estimation;

/// <summary>Where the climbs from several starts ended.</summary>
internal sealed class Optima
{
    /// <summary>Optima within this of the best log-likelihood are its rivals.</summary>
    public const double RivalRange = 2;

    /// <summary>Climbs that end closer than this in log-likelihood found the same optimum.</summary>
    public const double Agreement = 0.02;

    private readonly (LocalSearch Climb, int Starts)[] _ends;

    /// <summary>Takes the climbs that reached an optimum, each with the number of starts that led to it.</summary>
    public Optima(int starts, params ReadOnlySpan<(LocalSearch Climb, int Starts)> ends)
    {
        // An insertion sort is stable, so that of equal optima the earliest start's is kept.
        (LocalSearch Climb, int Starts)[] ranked = [.. ends];
        for (int i = 1; i < ranked.Length; i++)
        {
            for (int j = i; j > 0 && ranked[j].Climb.Value < ranked[j - 1].Climb.Value; j--)
                (ranked[j], ranked[j - 1]) = (ranked[j - 1], ranked[j]);
        }

        (Starts, Best, _ends) = (starts, ranked[0].Climb, ranked);
        foreach (var (climb, count) in ranked)
        {
            Agreeing += climb.Value < Best.Value + Agreement ? count : 0;
            if (climb.Best.IsUsable && (Distinct.Count == 0 || climb.Value > Distinct[^1].Value + Agreement))
                Distinct.Add(climb);
        }
    }

    public Optima(LocalSearch only)
        : this(1, (only, 1))
    {
    }

    private Optima(Optima other, LocalSearch best)
    {
        (Starts, Agreeing, Best) = (other.Starts, other.Agreeing, best);
        _ends = [(best, other._ends[0].Starts), .. other._ends.AsSpan(1)];
        Distinct = other.Distinct.ConvertAll(climb => climb == other.Best ? best : climb);
    }

    public LocalSearch Best { get; }

    /// <summary>One climb for each optimum, the best first.</summary>
    public List<LocalSearch> Distinct { get; } = [];

    public int Starts { get; }

    /// <summary>The number of starts that led to the best optimum.</summary>
    public int Agreeing { get; }

    /// <summary>The other optima that the data cannot tell from the best. A climb that was dropped on its way is none.</summary>
    public List<LocalSearch> Rivals => Distinct.FindAll(climb => climb != Best && climb.Value <= Best.Value + RivalRange
        && (climb.Outcome is not null || climb.ExpectedGain < 0.5 * Agreement));

    /// <summary>Whether other starts were tried, and none came near the best.</summary>
    public bool IsLonely => Starts > 1 && Agreeing == 1 && (Distinct.Count < 2 || Distinct[1].Value > Best.Value + 0.3);

    /// <summary>The same optima, with a climb that took the best one further.</summary>
    public Optima With(LocalSearch best) => new(this, best);

    /// <summary>These optima and those of a later race, in which the best of these took part.</summary>
    public Optima And(Optima later) => new(
        Starts + later.Starts - 1,
        [.. _ends, .. Array.ConvertAll(later._ends, end => (end.Climb, end.Starts - (end.Climb == Best ? 1 : 0)))]);
}
