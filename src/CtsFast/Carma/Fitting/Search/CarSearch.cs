using System.Numerics;
using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>Where the searches for CAR models start, and when one start is enough.</summary>
internal static class CarSearch
{
    /// <summary>The most trials in φ, before a search goes on in the roots' own coordinates.</summary>
    public const int PatienceInPhi = 40;

    /// <summary>The product of the start's other roots, which lie on a ring: at 0 they would coincide.</summary>
    private const double Ring = 0.1;

    /// <summary>
    /// Searches that end at a lesser optimum are those that take long, have few points for each coefficient, or find a
    /// strong cycle faster than the sampling. Those get a second opinion from the orders below.
    /// </summary>
    private const int UsualIterations = 12, UsualPointsPerOrder = 15;

    /// <summary>The best fit of one order.</summary>
    public static Climb Fit(FitSetup setup, int order)
    {
        if (Rehearsal.Begin(setup, part => [Fit(part, order)]) is not [var rehearsed])
            return Fit(Cold(setup, order).Begin());

        // If the rest of the series moves the optimum far, its first part was no guide.
        rehearsed = Finish(rehearsed);
        return WasEasy(rehearsed) ? rehearsed : Climb.Better(rehearsed, Fit(Cold(setup, order).Begin()));
    }

    /// <summary>The best fit of one order, from a climb that began at <see cref="Cold"/>.</summary>
    public static Climb Fit(Climb cold)
    {
        var (setup, order) = (cold.Setup, cold.Order);
        Climb climb = Finish(cold);
        bool doubtful = !WasEasy(climb)
            || setup.Series.Count < UsualPointsPerOrder * order
            || setup.Options.Effort > 1
            || HasAliasedCycle(climb);
        if (!doubtful || setup.Options.MaxIterations <= UsualIterations)
            return climb;
        climb = Explore(climb);
        return order == 1 ? climb : Above(Scan(setup, order - 1)[^1]).Challenge(climb);
    }

    /// <summary>The best fits of orders 1 to some highest. Each is at least as good as the one before it.</summary>
    public static Climb[] Scan(FitSetup setup, int maxOrder)
    {
        Climb[]? rehearsed = Rehearsal.Begin(setup, part => Scan(part, maxOrder));
        var climbs = new Climb[maxOrder];
        Work.ForEach(maxOrder, setup.Options.Threads, i =>
        {
            int order = maxOrder - i;
            climbs[order - 1] = Explore(Finish(rehearsed?[order - 1] ?? Cold(setup, order).Begin()));
        });
        for (int i = 0; i < maxOrder; i++)
        {
            if (setup.Options.Start is { } start && start.Order == i + 1)
                climbs[i] = GivenStart.From(setup, start, i + 1, 0).Challenge(climbs[i]);
            if (i > 0 && double.IsFinite(climbs[i - 1].Search.Value))
                climbs[i] = Above(climbs[i - 1]).Challenge(climbs[i]);
        }

        return climbs;
    }

    /// <summary>
    /// Climbs to the top. Where roots crowd the unit circle, as for very smooth series or a scale far from the sampling, φ
    /// is too ill-conditioned to get there, and the factors' logarithms take over.
    /// </summary>
    public static Climb Finish(Climb climb)
    {
        if (climb.Objective.Coordinates is not CarCoordinates)
            return climb.Run();
        StopReason? reason = climb.Run(PatienceInPhi).Search.Outcome?.Reason;
        if (reason is StopReason.Converged or StopReason.IterationLimit || !double.IsFinite(climb.Search.Value))
            return climb;
        var coordinates = new FactorCoordinates(climb.Setup, climb.Order, null);
        double[] point = [.. coordinates.PointOf(climb.BestShape()), .. climb.Extras];
        Climb onward = new Climb(climb.Setup, coordinates, point, climb.Means, climb.Number).Run();
        return onward.Search.Value <= climb.Search.Value ? onward : climb.Run();
    }

    private static bool WasEasy(Climb climb) => climb.Objective.Coordinates is CarCoordinates
        && climb.Search.Outcome is { Reason: StopReason.Converged, Iterations: <= UsualIterations };

    /// <summary>Whether much of the variance is in cycles faster than half the mean sampling rate.</summary>
    private static bool HasAliasedCycle(Climb climb)
    {
        double nyquist = Math.PI * (climb.Setup.Series.Count - 1) / (climb.Setup.Series.Span * climb.Setup.Rate);
        Shape shape = climb.Objective.Coordinates.Shape;
        if (!Array.Exists(shape.Ar, factor => factor.W > nyquist * nyquist))
            return false;
        var modes = new Modes(shape);
        double share = 0;
        for (int k = 0; k < modes.Roots.Length; k++)
            share += Math.Abs(modes.Roots[k].Imaginary) > nyquist ? modes.Weights[k].Real : 0;
        return share > 0.3;
    }

    /// <summary>A start at the same process one order up: φ with a zero appended.</summary>
    private static Climb Above(Climb below)
    {
        double[] phi = [.. below.ShapePoint, 0];
        if (below.Objective.Coordinates is not CarCoordinates)
            CarMap.ToPhi(below.BestShape().Poles(), phi.AsSpan(..^1));
        return new Climb(below.Setup, new CarCoordinates(phi.Length), [.. phi, .. below.Extras], below.Means, 1);
    }

    /// <summary>A start near the process of order 1 that makes steps of the size seen.</summary>
    public static Seed Cold(FitSetup setup, int order)
    {
        double step = Math.Clamp(setup.Moments.StepVariance, 1e-6, 0.9);
        double rate = -Math.Log(1 - step) * (setup.Series.Count - 1) / (setup.Series.Span * setup.Rate);
        Span<Complex> roots = stackalloc Complex[order];
        double radius = Math.Pow(Ring, 1.0 / Math.Max(order - 1, 2));
        for (int k = 0; k + 2 < order; k += 2)
        {
            roots[k] = Complex.FromPolarCoordinates(radius, Math.PI * (k + 1) / (order - 1));
            roots[k + 1] = Complex.Conjugate(roots[k]);
        }

        double w = Math.Clamp((1 - rate) / (1 + rate), -0.999, 0.999999);
        if (order % 2 == 0)
            roots[^2] = -radius;
        roots[^1] = w;
        var coordinates = new CarCoordinates(order);
        double[] point = [.. coordinates.PhiOf(roots), .. setup.ExtrasFor(1 - (w * w), 0.3 * step)];
        return new Seed(new FitObjective(setup, coordinates, setup.Moments.Means), point, 0);
    }

    /// <summary>Tries the further starts that the effort pays for: a fixed design in φ's partial autocorrelations.</summary>
    private static Climb Explore(Climb best)
    {
        FitSetup setup = best.Setup;
        var design = new SpaceFilling(best.Order);
        for (int start = 0; start < 8 * (setup.Options.Effort - 1); start++)
        {
            double[] phi = design.Point(start);
            for (int k = 0; k < phi.Length; k++)
            {
                // Levinson's recursion, which keeps the roots inside the circle.
                phi[k] = 1.8 * (phi[k] - 0.5);
                for (int i = 0, j = k - 1; i <= j; i++, j--)
                    (phi[i], phi[j]) = (phi[i] + (phi[k] * phi[j]), phi[j] + (phi[k] * phi[i]));
            }

            best = new Climb(setup, new CarCoordinates(best.Order), [.. phi, .. best.Extras], best.Means, start + 2)
                .Challenge(best);
        }

        return best;
    }
}
