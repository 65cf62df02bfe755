using System.Numerics;
using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>Where the searches for CAR models start, and when one start is enough.</summary>
internal sealed class CarSearch(FitSetup setup, Scheduler scheduler)
{
    /// <summary>The most trials in φ, before a search goes on in the factors' own coordinates.</summary>
    public const int MostTrialsInPhi = 40;

    /// <summary>The product of the start's other roots, which lie on a ring: at 0 they would coincide.</summary>
    private const double Ring = 0.1, SmallRing = 0.003;

    /// <summary>
    /// Searches that end at a lesser optimum are those that take long, have few points for each coefficient, or find a
    /// strong cycle faster than the sampling. Those search again, starting from each lower order's fit.
    /// </summary>
    private const int UsualIterations = 12, UsualPointsPerOrder = 15;

    private static readonly MultiStart Race = new() { JoiningDistance = 0.3, Patience = 20, LeastTrials = 6 };

    private readonly List<double> _cycles = [];

    /// <summary>The best fit of one order.</summary>
    public async Job<Optima> Fit(int order)
    {
        if (setup.Options.Search == SearchMode.Local)
            return new Optima(await Finish(Cold(order)));

        LocalSearch? climb = null;
        if (Subsample.Of(setup) is { } part)
        {
            // If the rest of the series moves the optimum far, the subsample was no guide.
            Optima rough = await new CarSearch(part, scheduler).Fit(order);
            if (WasEasy(climb = await Finish(Subsample.Continue(setup, rough.Best, MostTrialsInPhi))))
                return new Optima(climb);
        }

        LocalSearch cold = await Finish(Cold(order));
        climb = climb is null ? cold : LocalSearch.Better(climb, cold);
        if (setup.Options.MaxIterations <= UsualIterations || climb.Outcome?.Reason == StopReason.NoMaximum || !IsDoubtful(climb))
            return new Optima(climb);
        List<Optima> scan = await Scan(order, climb);
        return scan.Count == order ? scan[^1] : await Improve(climb, scan, null);
    }

    /// <summary>
    /// The best fits of orders 1 to some highest, each at least as good as the one before it. They end early at an order
    /// whose likelihood has no maximum.
    /// </summary>
    public async Job<List<Optima>> Scan(int maxOrder, LocalSearch? highest = null)
    {
        bool isLocal = setup.Options.Search == SearchMode.Local;
        Job<List<Optima>>? plain =
            !isLocal && setup.WithoutNoise() is { } noiseFree ? new CarSearch(noiseFree, scheduler).Scan(maxOrder) : null;
        List<Optima>? rough =
            !isLocal && Subsample.Of(setup) is { } part ? await new CarSearch(part, scheduler).Scan(maxOrder) : null;

        // All orders climb at once, but wait for their turn before they use the slow filter.
        var first = new Job<LocalSearch>[maxOrder];
        for (int i = maxOrder - 1; i >= 0; i--)
        {
            LocalSearch climb = i + 1 == maxOrder && highest is not null ? highest
                : i < rough?.Count ? Subsample.Continue(setup, rough[i].Best, MostTrialsInPhi) : Cold(i + 1);
            climb.FallbackBudget = 0;
            first[i] = climb.Run(scheduler, static search => search.FallbackRequests > 0);
        }

        foreach (Job<LocalSearch> job in first)
            await job;
        List<Optima> found = [];
        for (int i = 0; i < maxOrder && (i == 0 || found[^1].Best.Outcome?.Reason != StopReason.NoMaximum); i++)
        {
            LocalSearch climb = first[i].GetResult();
            if (climb.FallbackRequests > 0 && climb != highest)
                climb.Restart();
            climb.FallbackBudget = LocalSearch.UsualFallbackBudget;
            List<Optima>? nested = plain is null ? null : await plain;
            climb = await Finish(climb);
            found.Add(isLocal ? new Optima(climb) : await Improve(climb, found, i < nested?.Count ? nested[i].Best : null));
        }

        return found;
    }

    /// <summary>
    /// Climbs to the top. Where roots crowd the unit circle, as for very smooth series or a scale far from the sampling, φ
    /// is too ill-conditioned to get there, and the factors' logarithms take over.
    /// </summary>
    public async Job<LocalSearch> Finish(LocalSearch climb)
    {
        ProcessTrial end = ProcessTrial.Of(await climb.Run(scheduler));
        if (end.Problem.Coordinates is not CarCoordinates || !end.IsUsable
            || climb.Outcome?.Reason is StopReason.Converged or StopReason.NoMaximum
            || climb.Iterations >= setup.Options.MaxIterations)
        {
            return climb;
        }

        var coordinates = new FactorCoordinates(end.Order, null);
        LocalSearch onward =
            setup.ProblemOf(coordinates).Climb(coordinates.PointOf(end.Model, setup.ExtrasOf(end)), end, climb.Number);
        return (await onward.Run(scheduler)).Value <= climb.Value + setup.Options.Tolerance ? onward : climb;
    }

    private static bool WasEasy(LocalSearch climb) => ProcessTrial.Of(climb).Problem.Coordinates is CarCoordinates
        && climb.Outcome is { Reason: StopReason.Converged, Iterations: <= UsualIterations };

    private bool IsDoubtful(LocalSearch climb) =>
        !WasEasy(climb) || setup.Options.Effort > 1 || setup.Options.EstimateNoise
        || setup.Series.Count < UsualPointsPerOrder * ProcessTrial.Of(climb).Order
        || HasAliasedCycle(ProcessTrial.Of(climb).Model)
        || (ProcessTrial.Of(climb).Order > 1 && SpectralPeaks.LeavesCycle(ProcessTrial.Of(climb)));

    /// <summary>
    /// Races a finished climb against those from the models nested in it, from resonances added to the fit two orders down, from
    /// the caller's model, and from a design.
    /// </summary>
    private async Job<Optima> Improve(LocalSearch climb, List<Optima> below, LocalSearch? noiseFree)
    {
        ProcessTrial end = ProcessTrial.Of(climb);
        if (climb.Outcome?.Reason == StopReason.NoMaximum)
            return new Optima(climb);

        List<LocalSearch> field = [climb];
        if (below is [.., { Best.Best: ProcessTrial { IsUsable: true } lower }])
            field.Add(Above(lower, end.Order));
        if (noiseFree?.Best is ProcessTrial { IsUsable: true } plain)
        {
            ProcessProblem noisy = setup.ProblemOf(plain.Problem.Coordinates);
            field.Add(noisy.Climb(setup.WithZeroNoise(plain), plain, field.Count, MostTrialsInPhi));
        }

        if (setup.Options.Start is { } start && start.Order == end.Order)
            field.Add(GivenStart.From(setup, start, end.Order, 0));
        for (int i = 0; i < 8 * (setup.Options.Effort - 1); i++)
            field.Add(FromDesign(end, i, field.Count));
        List<double> cycles = below.Count == end.Order - 1 && below is [.., { Best.Best.IsUsable: true }]
            ? await AddResonances(field, below)
            : [];
        if (field.Count == 1)
            return new Optima(climb);

        Optima optima = await Race.Run(scheduler, field);
        if (optima.Best != climb)
            optima = optima.With(await Finish(optima.Best));
        return await AliasSearch.Run(optima, [.. cycles], Race, scheduler);
    }

    /// <summary>
    /// Where the order below leaves a significant cycle in its residuals, or already holds a sharp one, φ is a poor guide. Those
    /// starts add a resonance to the fit two orders down, or a real root to the fit one down. It returns the cycles seen so far.
    /// </summary>
    private async Job<List<double>> AddResonances(List<LocalSearch> field, List<Optima> below)
    {
        ProcessTrial one = ProcessTrial.Of(below[^1].Best), two = ProcessTrial.Of(below[Math.Max(0, below.Count - 2)].Best);
        SpectralPeaks peaks = SpectralPeaks.OfResiduals(two, 8 * setup.Options.Effort);
        bool sharp = Array.Exists(one.Model.Ar, SpectralPeaks.IsSharp);
        if (peaks.Significant == 0 && !sharp)
            return _cycles;
        foreach (double cycle in peaks.Cycles)
        {
            if (!_cycles.Exists(known => Math.Abs(known - cycle) * setup.Series.Span * setup.Rate < 1))
                _cycles.Add(cycle);
        }

        var starts = new FactorStarts(setup.ProblemOf(new FactorCoordinates(one.Order + 1, null)), scheduler);
        FactoredModel rest = one.Order == 1 ? new FactoredModel(0, 0) : two.Model;
        double[] frequencies =
            [.. sharp ? peaks.Frequencies : peaks.Cycles, .. SpectralPeaks.Harmonics(rest)];
        starts.AddResonance(rest, setup.ExtrasOf(two), frequencies, (sharp ? 5 : 3) * setup.Options.Effort, atPeaksOnly: true);
        if (sharp)
            starts.AddRealRoots(one, 2);
        await starts.Climbs(one, field);
        return _cycles;
    }

    /// <summary>Whether much of the variance is in cycles faster than half the mean sampling rate.</summary>
    private bool HasAliasedCycle(FactoredModel factored)
    {
        double nyquist = Math.PI * (setup.Series.Count - 1) / (setup.Series.Span * setup.Rate);
        if (!Array.Exists(factored.Ar, factor => factor.W > nyquist * nyquist))
            return false;

        var modes = new Modes(factored);
        double share = 0;
        for (int k = 0; k < modes.Roots.Length; k++)
            share += Math.Abs(modes.Roots[k].Imaginary) > nyquist ? modes.Weights[k].Real : 0;
        return share > 0.3;
    }

    /// <summary>A start at the same process at a higher order: φ with zeros appended.</summary>
    private LocalSearch Above(ProcessTrial below, int order)
    {
        double[] phi = new double[order], extras = [.. below.Extras];
        below.Problem.Coordinates.Coefficients(below.ModelPoint, setup.Rate).AsSpan(0, below.Order).CopyTo(phi);
        if (below.Problem.Coordinates is not CarCoordinates)
            setup.Rescale(extras, 1 / (below.Model.CarIntensity() * StandardForm.Variance(below.Model)));
        return setup.CarProblem(order).Climb([.. phi, .. extras], below, 1, MostTrialsInPhi);
    }

    /// <summary>
    /// A start near the process of order 1 that makes steps of the size seen. A local search takes cts's φ = 0.
    /// </summary>
    private LocalSearch Cold(int order)
    {
        double step = Math.Clamp(setup.Moments.StepVariance, 1e-6, 0.9);
        double rate = -Math.Log(1 - step) * (setup.Series.Count - 1) / (setup.Series.Span * setup.Rate);
        bool isLocal = setup.Options.Search == SearchMode.Local;
        double w = isLocal ? 0 : Math.Clamp((1 - rate) / (1 + rate), -0.999, 0.999999);
        double radius = Math.Pow(isLocal ? SmallRing : Ring, 1.0 / Math.Max(order - 1, 2));
        Span<Complex> roots = stackalloc Complex[order];
        for (int k = 0; k + 2 < order; k += 2)
        {
            roots[k] = Complex.FromPolarCoordinates(radius, Math.PI * (k + 1) / (order - 1));
            roots[k + 1] = Complex.Conjugate(roots[k]);
        }

        if (order % 2 == 0)
            roots[^2] = -radius;
        roots[^1] = w;

        // The start knows its roots, so that placing it needs no eigenvalues.
        ProcessProblem problem = setup.CarProblem(order);
        var known = new ProcessTrial(problem);
        setup.FirstMeans.CopyTo(known.Means, 0);
        double[] point = [.. CarCoordinates.PhiOf(roots, known.Model), .. setup.ExtrasFor(1 - (w * w), 0.3 * step)];
        return problem.Climb(point, known, 0, MostTrialsInPhi);
    }

    /// <summary>One of the further starts that the effort pays for: a fixed design in φ's partial autocorrelations.</summary>
    private LocalSearch FromDesign(ProcessTrial best, int index, int number)
    {
        double[] phi = new SpaceFilling(best.Order).Point(index);
        for (int k = 0; k < phi.Length; k++)
        {
            // Levinson's recursion, which keeps the roots inside the circle.
            phi[k] = 1.8 * (phi[k] - 0.5);
            for (int i = 0, j = k - 1; i <= j; i++, j--)
                (phi[i], phi[j]) = (phi[i] + (phi[k] * phi[j]), phi[j] + (phi[k] * phi[i]));
        }

        return setup.CarProblem(best.Order).Climb([.. phi, .. best.Extras], null, number, MostTrialsInPhi);
    }
}
