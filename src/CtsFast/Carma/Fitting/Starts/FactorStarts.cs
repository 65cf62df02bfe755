using System.Numerics;
using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Gathers the starts for one order in factor coordinates: from the optima of smaller models, from spectral peaks, and from a
/// fixed design. Each kind is scored in the lanes, and only its best few are climbed.
/// </summary>
/// <param name="problem">The series and the order.</param>
/// <param name="scheduler">Scores the starts.</param>
internal sealed class FactorStarts(ProcessProblem problem, Scheduler scheduler)
{
    private readonly FactorCoordinates _coordinates = (FactorCoordinates)problem.Coordinates;
    private readonly List<double[]> _given = [];
    private readonly List<Job<List<Trial>>> _scored = [];

    /// <summary>The rates of the whole span and of the typical short gap, as logarithms.</summary>
    private readonly double _logSlow = Math.Log(0.5 / (problem.Setup.Series.Span * problem.Setup.Rate));
    private readonly double _logFast = Math.Log(4 / Math.Min(1, problem.Setup.Series.MedianGap * problem.Setup.Rate));

    private int Order => _coordinates.Order;

    private int MaOrder => _coordinates.MaOrder ?? 0;

    /// <summary>A start that is climbed whatever its score.</summary>
    public void Add(double[] point) => _given.Add(point);

    /// <summary>
    /// Starts at the very process of a smaller model, or at its limit, so that the larger cannot score below it.
    /// </summary>
    public void Hold(ProcessTrial smaller)
    {
        double fastest = 1 / (problem.Setup.Series.Sampling.SmallestGap * problem.Setup.Rate);
        Complex[] poles = smaller.Model.Poles();
        foreach (Complex pole in poles)
            fastest = Math.Max(fastest, pole.Magnitude);
        Add(smaller.Order == Order ? Extend(smaller.Model, [], [-1e5 * fastest], smaller.Extras)
            : smaller.MaOrder == MaOrder ? Extend(smaller.Model, [-1e4 * fastest], [], smaller.Extras)
            : Extend(smaller.Model, [-LoneliestRate(poles)], [-LoneliestRate(poles)], smaller.Extras));
    }

    /// <summary>Starts that add one real pole, one real zero or both to a smaller model, at rates all over the range.</summary>
    public void AddRealRoots(ProcessTrial smaller, int count)
    {
        const int Rates = 8;
        double[] extras = problem.Setup.ExtrasOf(smaller);
        List<double[]> points = [];
        for (int i = 0; i < Rates; i++)
        {
            double root = -Rate((i + 0.5) / Rates);
            if (smaller.Order == Order)
                points.Add(Extend(smaller.Model, [], [root], extras));
            else if (smaller.MaOrder == _coordinates.MaOrder)
                points.Add(Extend(smaller.Model, [root], [], extras));
            else
                points.AddRange(
                    Extend(smaller.Model, [root], [1.6 * root], extras), Extend(smaller.Model, [root], [root / 1.6], extras));
        }

        _scored.Add(Choose(points, null, count));
    }

    /// <summary>Starts that add a resonance to a model two orders down, at each spectral peak and over the range.</summary>
    public void AddResonance(
        FactoredModel factored, ReadOnlySpan<double> extras, ReadOnlySpan<double> peaks, int count, bool atPeaksOnly)
    {
        List<double[]> points = [];
        List<int> ends = [];
        for (int i = 0; i < peaks.Length + (atPeaksOnly ? 0 : 12); i++)
        {
            double frequency = i < peaks.Length ? peaks[i] : Rate((i - peaks.Length + 2.5) / 14);
            if (frequency > 1.5 * problem.Setup.HighestFrequency)
                continue;
            double narrowest = Math.Min(0.2 * frequency, Math.Exp(_logSlow));
            ReadOnlySpan<double> widths = i < peaks.Length
                ? [narrowest, Math.Sqrt(narrowest * 0.2 * frequency), 0.2 * frequency]
                : [0.25 * frequency];
            foreach (double width in widths)
            {
                // Zeros beside the poles keep the rest of the spectrum as it is, and set the height of the peak.
                int zeros = _coordinates.MaOrder is null ? 0 : MaOrder - factored.MaOrder;
                foreach (double height in ((ReadOnlySpan<double>)[2.5, 12])[..(zeros == 0 ? 1 : 2)])
                {
                    double wide = Math.Min(height * width, 2 * frequency);
                    points.Add(Extend(
                        factored,
                        [new(-width, frequency), new(-width, -frequency)],
                        zeros == 2 ? [new(-wide, frequency), new(-wide, -frequency)]
                            : zeros == 1 ? [-frequency * (height < 5 ? 0.5 : 2.4)] : [],
                        extras));
                }
            }

            ends.Add(points.Count);
        }

        _scored.Add(Choose(points, ends, count));
    }

    /// <summary>Starts that move one cycle of a fit of this order to a spectral peak, as sharp as it is or sharper.</summary>
    public void AddRetuned(ProcessTrial fit, ReadOnlySpan<double> peaks, int count)
    {
        double[] extras = problem.Setup.ExtrasOf(fit);
        Complex[] poles = fit.Model.Poles(), zeros = _coordinates.MaOrder is null ? [] : fit.Model.Zeros();
        List<double[]> points = [];
        List<int> ends = [];
        foreach (Complex cycle in Array.FindAll(poles, IsCycle))
        {
            double sharpest = Math.Min(-cycle.Real, Math.Exp(_logSlow));
            foreach (double peak in peaks)
            {
                bool isThere = Math.Abs(peak - cycle.Imaginary) - cycle.Real < 4 * Math.Exp(_logSlow);
                if (isThere || peak > problem.Setup.HighestFrequency)
                    continue;
                foreach (double width in (ReadOnlySpan<double>)[sharpest, Math.Sqrt(-cycle.Real * sharpest), -cycle.Real])
                {
                    // The zeros beside a cycle move with it.
                    Complex Moved(Complex root) => Math.Abs(root.Imaginary) == cycle.Imaginary
                        ? new(-width, Math.CopySign(peak, root.Imaginary))
                        : root;
                    Complex Beside(Complex root) => Math.Abs((Math.Abs(root.Imaginary) / cycle.Imaginary) - 1) < 0.2
                        ? new(root.Real, root.Imaginary * peak / cycle.Imaginary)
                        : root;
                    var moved = FactoredModel.Of(Array.ConvertAll(poles, Moved), Array.ConvertAll(zeros, Beside));
                    points.Add(_coordinates.PointOf(moved, extras));
                }

                ends.Add(points.Count);
            }
        }

        _scored.Add(Choose(points, ends, count));
    }

    /// <summary>Whether a root is the upper one of a pair that rings for most of a cycle.</summary>
    public static bool IsCycle(Complex root) => root.Imaginary > -4 * root.Real;

    /// <summary>An oscillator that rings through half a cycle in the span, which a periodogram cannot show.</summary>
    public void AddSlowCycle(ReadOnlySpan<double> extras)
    {
        double frequency = Math.Tau * Math.Exp(_logSlow), width = 0.05 * frequency;
        Add(Extend(new FactoredModel(0, 0), [new(-width, frequency), new(-width, -frequency)], [-width], extras));
    }

    /// <summary>
    /// The best few of a fixed design: for each factor, a rate in the range and a damping ratio from 0.03 to 10.
    /// </summary>
    public void AddDesign(ReadOnlySpan<double> extras, int count)
    {
        var design = new SpaceFilling(Order + MaOrder);
        List<double[]> points = [];
        for (int i = 0; i < 6 * count; i++)
        {
            double[] point = [.. design.Point(i), .. extras];
            for (int k = 0; k < Order + MaOrder; k++)
            {
                double logRate = _logSlow + (point[k] * (_logFast - _logSlow));
                point[k] = (k < Order ? k : k - Order) % 2 == 1 ? -3.5 + (5.8 * point[k])
                    : k + 1 == Order || k + 1 == Order + MaOrder ? -logRate : logRate;
            }

            points.Add(point);
        }

        _scored.Add(Choose(points, null, count));
    }

    /// <summary>A climb from every start that was chosen, numbered on from those in the list, to which they are added.</summary>
    public async Job<List<LocalSearch>> Climbs(ProcessTrial near, List<LocalSearch> climbs)
    {
        foreach (Job<List<Trial>> job in _scored)
        {
            foreach (Trial trial in await job)
                Add(trial.Point);
        }

        foreach (double[] point in _given)
            climbs.Add(problem.Climb(point, near.IsUsable ? near : null, climbs.Count));
        return climbs;
    }

    /// <summary>
    /// The best of some points. If they come in runs, only the best of each competes, so that none takes all places.
    /// </summary>
    private async Job<List<Trial>> Choose(List<double[]> points, List<int>? ends, int count)
    {
        Trial[] scored = await MultiStart.Score(scheduler, problem, points);
        List<Trial> winners = [];
        for (int i = 0; i < ends?.Count; i++)
            winners.AddRange(MultiStart.Best(scored.AsSpan((i == 0 ? 0 : ends[i - 1])..ends[i]), 1));
        return MultiStart.Best(ends is null ? scored : [.. winners], count);
    }

    private double[] Extend(
        FactoredModel factored, ReadOnlySpan<Complex> poles, ReadOnlySpan<Complex> zeros, ReadOnlySpan<double> extras)
    {
        Span<Complex> roots = stackalloc Complex[Order + MaOrder];
        Polynomial.Ungroup(factored.Ar, roots[..factored.Order]);
        poles.CopyTo(roots[factored.Order..]);
        if (_coordinates.MaOrder is not null)
            Polynomial.Ungroup(factored.Ma, roots.Slice(Order, factored.MaOrder));
        zeros.CopyTo(roots[^zeros.Length..]);
        return _coordinates.PointOf(FactoredModel.Of(roots[..Order], roots[Order..]), extras);
    }

    private double Rate(double share) => Math.Exp(_logSlow + (share * (_logFast - _logSlow)));

    /// <summary>The rate within the range that is farthest from any of some poles.</summary>
    private double LoneliestRate(Complex[] poles)
    {
        (double best, double farthest) = (0, -1);
        for (int i = 2; i < 15; i++)
        {
            double rate = Rate(i / 16.0), nearest = 1;
            foreach (Complex pole in poles)
                nearest = Math.Min(nearest, Polynomial.Distance(pole.Magnitude, rate));
            (best, farthest) = nearest > farthest ? (rate, nearest) : (best, farthest);
        }

        return best;
    }
}
