using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Runs the climbs of many series in step, so that each round of trials goes through <see cref="PackedPass"/>. Every climb
/// takes the same path as it would alone.
/// </summary>
internal static class PackedClimbs
{
    /// <summary>Whether packing pays for a search: its own lanes must leave half of a vector empty.</summary>
    public static bool Suits(FitSetup setup, int shapeParameters) =>
        setup.Bands == 1 && 2 * (1 + shapeParameters + setup.Extras) <= LaneDispatch.Count;

    /// <summary>Climbs from each seed for up to some number of trials. The seeds are of one family and order.</summary>
    public static Climb[] Run(List<Seed> seeds, int iterations)
    {
        // Neighbours in a pack should be alike in length, since the shorter wait for the longest.
        List<int> waiting = [.. Enumerable.Range(0, seeds.Count)];
        int Size(int i) => seeds[i].Objective.Setup.Series.Count;
        waiting.Sort((a, b) =>
            seeds[a].Point.Length != seeds[b].Point.Length ? seeds[a].Point.Length - seeds[b].Point.Length : Size(a) - Size(b));

        var climbs = new Climb[seeds.Count];
        var requests = new PassRequest[LaneDispatch.Count];
        using Workspace workspace = Workspace.Rent();
        while (waiting.Count > 0)
        {
            for (int first = 0, count; first < waiting.Count; first += count)
            {
                int dimension = seeds[waiting[first]].Point.Length;
                count = 1;
                while (count < requests.Length && first + count < waiting.Count
                    && seeds[waiting[first + count]].Point.Length == dimension)
                    count++;

                // A pack costs a vector for each perturbation, so a few series are quicker alone.
                workspace.Mark = default;
                int packed = 0;
                for (int k = first; k < first + count && count > dimension + 1; k++)
                {
                    int i = waiting[k];
                    ReadOnlySpan<double> point = climbs[i] is { } climb ? climb.Search.NextPoint() : seeds[i].Point;
                    if (seeds[i].Objective.Prepare(point, workspace) is { } request)
                        requests[packed++] = request;
                }

                if (packed > 0)
                    PackedPass.Run(requests.AsSpan(0, packed), workspace);
                for (int k = first; k < first + count; k++)
                    climbs[waiting[k]] = climbs[waiting[k]] is { } climb
                        ? climb.Run(climb.Search.Iterations + 1)
                        : seeds[waiting[k]].Begin();
            }

            waiting.RemoveAll(i => climbs[i].Search.Outcome is not null || climbs[i].Search.Iterations >= iterations);
        }

        return climbs;
    }
}
