using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>
/// A few stretches of a long series, spread over its span. A search wanders on them at a fraction of the cost, and the whole
/// series needs only the last few steps.
/// </summary>
internal static class Subsample
{
    private const int LeastLength = 30_000, Share = 12, Stretches = 6;

    /// <summary>The setup of the stretches, in the units of the whole, so that a point means the same in both; or null.</summary>
    public static FitSetup? Of(FitSetup setup)
    {
        TimeSeries series = setup.Series;
        if (series.Count < LeastLength || setup.Bands > 1)
            return null;

        int length = series.Count / (Share * Stretches);
        var positions = new int[length * Stretches];
        for (int i = 0; i < positions.Length; i++)
            positions[i] = (int)((long)(i / length) * (series.Count - length) / (Stretches - 1)) + (i % length);
        TimeSeries part = series.Take(positions);
        FitSetup result = setup.With(setup.Options with { Trace = null }, part);

        // The stretches may be constant, say, or lack the errors, where the whole does not.
        return result.Concentrated == setup.Concentrated && part.Span > 0
            && part.Values.AsSpan().ContainsAnyExcept(part.Values[0]) && (setup.Terms == 0 || Series.Design.HasFullRank(part))
            ? result
            : null;
    }

    /// <summary>A climb on the whole series, from where one on the stretches ended.</summary>
    public static LocalSearch Continue(FitSetup whole, LocalSearch climb, int mostIterations = int.MaxValue) =>
        whole.ProblemOf(ProcessTrial.Of(climb).Problem.Coordinates).Climb(climb.Point, climb.Best, climb.Number, mostIterations);
}
