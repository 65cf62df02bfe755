using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>
/// What is known of a posterior before any draw: the breadth of its priors, and the place and curvature of each mode. A narrow
/// mode, such as that of a sharp cycle, would never be met by chance.
/// </summary>
internal static class FirstProposal
{
    private const int MostModes = 12;

    /// <summary>A mode that holds less than e⁻³⁰ of the best one's mass, by its curvature, is left out.</summary>
    private const double LogMassRange = 30;

    /// <summary>The spread, in u, of a parameter whose prior is improper and of which the data say nothing.</summary>
    private const double FlatSpread = 3;

    private static readonly SearchLimits Limits = new(Tolerance: 0.01, MaxIterations: 30);

    /// <summary>Climbs from some starts, and gives a component for each mode, and one as broad as the priors.</summary>
    /// <exception cref="ComputationException">No start has a likelihood.</exception>
    public static async Job<(StudentMixture Modes, StudentMixture Broad)> Find(
        SamplingTarget target, IReadOnlyList<double[]> starts, Scheduler scheduler)
    {
        var climbs = new List<Job<LocalSearch>>();
        foreach (double[] start in starts)
            climbs.Add(new LocalSearch(target.Problem, start, Limits).Run(scheduler));

        (double Centre, double Spread)?[] extents = [.. target.Axes.ConvertAll(axis => axis.Extent())];
        List<(StudentComponent Component, double Weight)> modes = [];
        foreach (Job<LocalSearch> climb in climbs)
        {
            Trial top = (await climb).Best;
            if (!top.IsUsable)
                continue;
            double[] point = target.Settle(top);
            top = target.Problem.NewTrial().Ask(point, Wanted.Information, null);
            top.AllowsFallback = true;
            await scheduler.Evaluate(top);
            if (top.IsUsable && Laplace(target, top, extents) is var (mode, logMass)
                && !modes.Exists(known => known.Component.Closeness(mode.Centre) > 0.95))
            {
                modes.Insert(modes.FindLastIndex(known => known.Weight >= logMass) + 1, (mode, logMass));
            }
        }

        if (modes.Count == 0)
            throw new ComputationException("The likelihood cannot be worked out within the priors. Widen them, or the bounds.");

        // The curvature gives a mode's mass only roughly, so each keeps a fair share of the proposals.
        double best = modes[0].Weight;
        modes = modes.GetRange(0, Math.Min(MostModes, modes.FindLastIndex(mode => mode.Weight > best - LogMassRange) + 1));
        return (new(modes.ConvertAll(mode => (mode.Component, 0.2 + Math.Exp(mode.Weight - best)))),
            Broad(modes[0].Component, extents));
    }

    private static StudentMixture Broad(StudentComponent best, (double Centre, double Spread)?[] extents)
    {
        int d = extents.Length;
        double[] centre = new double[d], scale = new double[d * d];
        for (int i = 0; i < d; i++)
        {
            (centre[i], double spread) =
                extents[i] ?? (best.Centre[i], Math.Min(3 * Math.Sqrt(best.Scale[i * (d + 1)]), FlatSpread));
            scale[i * (d + 1)] = spread * spread;
        }

        return new StudentMixture([(StudentComponent.Of(centre, scale) ?? best, 1)]);
    }

    /// <summary>The component that has a mode's curvature and the priors', and the logarithm of the mass under it.</summary>
    private static (StudentComponent, double)? Laplace(
        SamplingTarget target, Trial top, (double Centre, double Spread)?[] extents)
    {
        int d = target.Axes.Count, n = top.Point.Length;
        double[] centre = new double[d], slopes = new double[d], scale = new double[d * d];
        double jacobian = 1, logJacobian = 0;
        for (int i = 0; i < d; i++)
        {
            // Against a bound, the mass lies as far inside as the slope and the curvature allow.
            int at = target.Axes[i].Index;
            double margin = 1 / (1 + Math.Abs(top.Gradient[at]) + (2 * Math.Sqrt(Math.Abs(top.Information[at * (n + 1)]))));
            (centre[i], slopes[i]) = target.Axes[i].Near(top.Point[at], margin);
            target.Axes[i].CoordinateAt(centre[i], ref jacobian, ref logJacobian);
            for (int j = 0; j <= i; j++)
                scale[(i * d) + j] = scale[(j * d) + i] =
                    slopes[i] * slopes[j] * top.Information[(at * n) + target.Axes[j].Index];
            scale[i * (d + 1)] += Math.Pow(extents[i]?.Spread ?? FlatSpread, -2);
        }

        Cholesky.InvertInformation(scale, d);
        return StudentComponent.Of(centre, scale) is { } mode && double.IsFinite(Dense.Norm(centre))
            ? (mode, mode.LogVolume + Math.Log(jacobian) + logJacobian - top.Value)
            : null;
    }
}
