using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// Finds the maximum of an <see cref="ArimaLikelihood"/>. Moving averages give it several, so it climbs from white noise, from
/// the Yule-Walker autoregression and from starts spread over the invertible region, and finishes the best.
/// </summary>
internal sealed class ArimaSearch(ArimaShape shape, ArimaLikelihood likelihood, CancellationToken cancellation)
{
    public const double Tolerance = 1e-8;

    private const int MaxIterations = 300;

    /// <summary>About how many multiplications the spread starts may cost, for each trial that all of them make.</summary>
    private const double Budget = 5e7;

    public (double[] Point, SearchOutcome Outcome) Run()
    {
        if (shape.Count == 0)
            return ([], new SearchOutcome(StopReason.Converged, 0, 0));

        bool quick = !likelihood.HasGaps;
        Summit best = Climb(new double[shape.Count], quick, 1e-5);
        foreach (double[] start in Starts(quick))
        {
            Summit other = Climb(start, quick, 1e-5);
            best = other.Value < best.Value - 1e-3 ? other : best;
        }

        if (!double.IsFinite(best.Value))
            throw new ComputationException("No start has a finite likelihood. Use fewer differences, or rescale the values.");

        // R's prior on the start moves the optimum a little, the more so the further the series lies from 0.
        Summit last = Climb(best.Point, quick && (shape.States > 200 || shape.Delta.Length == 0), Tolerance);
        last = double.IsFinite(last.Value) ? last : best;
        return (last.Point, last.Outcome with { Iterations = best.Outcome.Iterations + last.Outcome.Iterations });
    }

    private List<double[]> Starts(bool quick)
    {
        var starts = new List<double[]>();
        double[] partials = Levinson.YuleWalker(likelihood.Differences, shape.Ar.End.Value, cancellation).Partials;
        if (partials.Length > 0 && Array.TrueForAll(partials, partial => Math.Abs(partial) < 1))
            starts.Add([.. Array.ConvertAll(partials, Math.Atanh), .. new double[shape.Count - partials.Length]]);

        double cost = (shape.Count + 1.0) * likelihood.Values.Length * (shape.States + 10) * (quick ? 4 : shape.States);
        int wanted = shape.HasMa ? Math.Min(8 * shape.ArmaCount, 48) : likelihood.HasGaps ? 4 : 0;
        var sequence = new SpaceFilling(shape.ArmaCount);
        for (int index = 0; shape.ArmaCount > 0 && index < Math.Min(wanted, Budget / cost); index++)
        {
            double[] start = [.. sequence.Point(index), .. new double[shape.Count - shape.ArmaCount]];
            for (int i = 0; i < shape.ArmaCount; i++)
            {
                // The cosine puts more of them near the edge, where the narrow optima are.
                double partial = 0.97 * Math.Cos(Math.PI * start[i]);
                start[i] = shape.IsAr(i) ? Math.Atanh(partial) : partial;
            }

            foreach (Range block in (ReadOnlySpan<Range>)[shape.Ma, shape.SeasonalMa])
            {
                Levinson.FromPartials(start.AsSpan(block));
                Dense.Scale(start.AsSpan(block), -1);
            }

            starts.Add(start);
        }

        return starts;
    }

    /// <summary>The moving averages are free to cross the edge of invertibility, and are reflected back between rounds.</summary>
    private Summit Climb(double[] start, bool quick, double tolerance)
    {
        var upper = new double[shape.Count];
        for (int i = 0; i < upper.Length; i++)
            upper[i] = shape.IsAr(i) ? ArimaShape.Edge : double.PositiveInfinity;

        var problem = new DifferencedProblem(
            (point, innovations, variances) => likelihood.Evaluate(shape.Coefficients(point), quick, innovations, variances),
            likelihood.Values.Length,
            Array.ConvertAll(upper, bound => -bound),
            upper);
        if (tolerance == Tolerance)
            problem.Refine();

        for (int iterations = 0; ;)
        {
            var search = new ScoringSearch(problem, start, tolerance, MaxIterations - iterations);
            bool reflected = false;
            while (search.Outcome is null && !reflected)
            {
                cancellation.ThrowIfCancellationRequested();
                search.Step();
                reflected = search.Iterations % 15 == 0 && search.Outcome is null && shape.Invert(start = search.Point.ToArray());
            }

            iterations += search.Iterations;
            if (search.Outcome is { } outcome)
            {
                shape.Invert(start = search.Point.ToArray());
                return new Summit(start, search.Value, outcome with { Iterations = iterations });
            }
        }
    }

    private sealed record Summit(double[] Point, double Value, SearchOutcome Outcome);
}
