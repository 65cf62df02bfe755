using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The global search for a damped random walk: a grid of time scales across the lanes, and a climb from each hill in it.
/// </summary>
internal static class FirstOrderSearch
{
    /// <summary>Hills lower than this below the highest are left alone. The grid's levels are rough, so it is generous.</summary>
    private const double Contention = 5;

    public static Optima Run(FitSetup setup) => new([.. Seeds(setup).ConvertAll(seed => seed.Begin().Run())]);

    public static List<Seed> Seeds(FitSetup setup)
    {
        int count = 16 * Math.Min(setup.Options.Effort, 16);
        double logSlow = Math.Log(0.3 / (setup.Series.Span * setup.Rate));
        double logFast =
            Math.Log(1 / (Math.Max(setup.Series.Sampling.SmallestGap, 1e-3 * setup.Series.MedianGap) * setup.Rate)) + 1;
        var shapes = new List<Shape>(count);
        for (int i = 0; i < count; i++)
        {
            shapes.Add(new Shape(1, 0));
            shapes[i].Ar[0] = Factor.Linear(-Math.Exp(logSlow + ((logFast - logSlow) * i / (count - 1))));
        }

        Start[] grid = Screen.Score(setup, shapes, setup.ExtrasFor(1, 0.3 * Math.Min(1, setup.Moments.StepVariance)));
        double best = double.PositiveInfinity;
        foreach (Start start in grid)
            best = Math.Min(best, start.Value);

        List<Seed> seeds = [];
        for (int i = 0; i < count; i++)
        {
            double value = grid[i].Value;
            if (value < best + Contention && (i == 0 || value < grid[i - 1].Value)
                && (i + 1 == count || value <= grid[i + 1].Value))
                seeds.Add(grid[i].ToSeed(setup, setup.Moments.Means, seeds.Count));
        }

        return seeds.Count > 0 ? seeds : [grid[count / 2].ToSeed(setup, setup.Moments.Means, 0)];
    }
}
