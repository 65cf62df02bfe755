using System.Numerics;
using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>The likelihood on a grid over the whole range of one lag, with the other parameters held.</summary>
internal sealed class LagSurvey
{
    /// <summary>The grid's lags times the series' points, at an effort of 1.</summary>
    private const double Budget = 6e6;

    private const int FewestLags = 60, UsualLags = 400, MostLags = 20_000;

    private LagSurvey(double spacing, double[][] lags, double[] values) => (Spacing, Lags, Values) = (spacing, lags, values);

    public double Spacing { get; }

    /// <summary>The lags of all bands at each place of the grid, by the rising lag of this one.</summary>
    public double[][] Lags { get; }

    public double[] Values { get; }

    /// <summary>Surveys a band's lag. At each place, some other lags either stay or move along with it, as fits better.</summary>
    public static async Job<LagSurvey> Run(LagSurface surface, LagPoint from, int band, int[] others)
    {
        LagRanges ranges = surface.Ranges;
        var (lower, upper, effort) = (ranges[band].Lower, ranges[band].Upper, surface.Options.Effort);
        double needed = (upper - lower) / Resolution(from.Trial, ranges.Gaps[band]) * effort;
        double allowed = Math.Clamp(Budget / ranges.Series.Count, FewestLags, MostLags) * effort;
        int count = (int)Math.Min(Math.Max(needed, UsualLags), allowed);
        double spacing = (upper - lower) / count;

        // The odd offset keeps evenly sampled bands from meeting, which a model without noise cannot explain.
        List<double> grid = [lower, .. Enumerable.Range(0, count).Select(i => lower + ((i + 0.381966) * spacing)), upper];
        if (needed > 1.5 * allowed)
            grid.AddRange(CrossCorrelation.Peaks(ranges, band, 4 * effort));
        grid.Sort();

        double[][] lags = [.. grid.Select(lag => LagSurface.With(from.Lags, band, lag))];
        double[] values = await surface.Values(from, lags);
        if (others.Length > 0)
        {
            double[][] along = Array.ConvertAll(lags, each => surface.Moved(each, others, each[band] - from.Lags[band]));
            double[] theirs = await surface.Values(from, along);
            for (int i = 0; i < lags.Length; i++)
                (lags[i], values[i]) = theirs[i] < values[i] ? (along[i], theirs[i]) : (lags[i], values[i]);
        }

        return new LagSurvey(spacing, lags, values);
    }

    /// <summary>The places of the local minima of some values, the lowest first.</summary>
    public static IEnumerable<int> Minima(double[] values) => Enumerable.Range(0, values.Length)
        .Where(i => double.IsFinite(values[i]) && (i == 0 || values[i] < values[i - 1])
            && (i + 1 == values.Length || values[i] <= values[i + 1]))
        .OrderBy(i => values[i]);

    /// <summary>The highest peaks. One that is narrow for the grid ranks by the parabola through its neighbours, too.</summary>
    public IEnumerable<double[]> Peaks(int count)
    {
        int[] minima = [.. Minima(Values)];
        return minima.Take(count).Union(minima.OrderBy(Vertex).Take(count / 2)).Select(i => Lags[i]);
    }

    /// <summary>The best place in each of some equal stretches, so that a profile drawn through them misses no peak.</summary>
    public IEnumerable<double[]> Thinned(int count) => Enumerable.Range(0, Values.Length)
        .GroupBy(i => (long)i * count / Values.Length)
        .Select(stretch => Lags[stretch.MinBy(i => Values[i])])
        .Union([Lags[0], Lags[^1]]);

    /// <summary>A step that passes over no peak: a part of the gap, of the longest time scale, and of any cycle.</summary>
    private static double Resolution(ProcessTrial trial, double gap)
    {
        Complex[] roots = trial.Model.Poles();
        double rate = roots.Min(root => -2 * root.Real);
        foreach (Complex root in roots)
            rate = root.Imaginary > -3 * root.Real ? Math.Max(rate, 8 * root.Imaginary / Math.Tau) : rate;
        return Math.Clamp(1 / (rate * trial.Setup.Rate), gap / 200, gap / 3);
    }

    private double Vertex(int i)
    {
        if (i == 0 || i + 1 == Values.Length || !double.IsFinite(Values[i - 1] + Values[i + 1]))
            return Values[i];
        double before = Values[i - 1] - Values[i], after = Values[i + 1] - Values[i];
        return Values[i] - ((after - before) * (after - before) / (8 * (before + after)));
    }
}
