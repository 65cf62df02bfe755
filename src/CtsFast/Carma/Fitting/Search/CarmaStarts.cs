using System.Numerics;
using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The starts for one order (p,q): from the optima of smaller models, from spectral peaks, and from a fixed design.
/// </summary>
/// <param name="setup">The series.</param>
/// <param name="peaks">Dimensionless angular frequencies at which the periodogram peaks.</param>
internal sealed class CarmaStarts(FitSetup setup, double[] peaks)
{
    /// <summary>The rates of the whole span and of the typical short gap, as logarithms.</summary>
    private readonly double _logSlow = Math.Log(0.5 / (setup.Series.Span * setup.Rate));
    private readonly double _logFast = Math.Log(4 / Math.Min(1, setup.Series.MedianGap * setup.Rate));

    /// <summary>
    /// Starts at the very process of a smaller model, or at its limit, so that the larger cannot score below it.
    /// </summary>
    public Start Holding(Climb smaller, int order, int maOrder)
    {
        Shape shape = smaller.BestShape();
        Complex[] poles = shape.Poles();
        double fastest = Math.Max(poles.Max(pole => pole.Magnitude), 1 / (setup.Series.Sampling.SmallestGap * setup.Rate));
        Shape larger = shape.Order == order ? Extend(shape, [], [-1e5 * fastest])
            : shape.MaOrder == maOrder ? Extend(shape, [-1e4 * fastest], [])
            : Extend(shape, [-LoneliestRate(poles)], [-LoneliestRate(poles)]);
        return new Start(larger, [.. smaller.Extras]);
    }

    /// <summary>Starts that add one real pole, one real zero or both to a smaller model, at rates all over the range.</summary>
    public List<Start> WithRealRoots(Climb smaller, int order, int maOrder, int count)
    {
        Shape shape = smaller.BestShape();
        List<Shape> shapes = [];
        for (int i = 0; i < 16; i++)
        {
            double root = -Rate((i + 0.5) / 16);
            if (shape.Order == order)
                shapes.Add(Extend(shape, [], [root]));
            else if (shape.MaOrder == maOrder)
                shapes.Add(Extend(shape, [root], []));
            else
                shapes.AddRange(Extend(shape, [root], [1.6 * root]), Extend(shape, [root], [root / 1.6]));
        }

        return Best(shapes, smaller.Extras, count);
    }

    /// <summary>Starts that add a resonance to a model two orders down, at each spectral peak and over the range.</summary>
    public List<Start> WithResonance(Shape shape, ReadOnlySpan<double> extras, int maOrder, int count)
    {
        List<Shape> shapes = [];
        List<int> groups = [];
        double[] frequencies = [.. peaks, .. Enumerable.Range(0, 12).Select(i => Rate((i + 2.5) / 14))];
        for (int i = 0; i < frequencies.Length; i++)
        {
            double frequency = frequencies[i];
            double narrowest = Math.Min(0.2 * frequency, Math.Exp(_logSlow));
            double[] widths = i < peaks.Length
                ? [narrowest, Math.Sqrt(narrowest * 0.2 * frequency), 0.2 * frequency]
                : [0.25 * frequency];
            foreach (double width in widths)
            {
                // Zeros beside the poles keep the rest of the spectrum as it is, and set the height of the peak.
                foreach (double height in (ReadOnlySpan<double>)[2.5, 12])
                {
                    Complex[] zeros = (maOrder - shape.MaOrder) switch
                    {
                        2 => Pair(Math.Min(height * width, 2 * frequency), frequency),
                        1 => [-frequency * height / 5],
                        _ => [],
                    };
                    shapes.Add(Extend(shape, Pair(width, frequency), zeros));
                    groups.Add(i);
                }
            }
        }

        // Only the best at each frequency competes, so that one peak does not take all the places.
        Start[] scored = Screen.Score(setup, shapes, extras);
        IEnumerable<Start> winners = scored.Zip(groups)
            .GroupBy(pair => pair.Second, pair => pair.First)
            .Select(group => group.MinBy(start => start.Value)!);
        return Lowest(winners, count);
    }

    /// <summary>The best few of a fixed design that fills the range of rates and dampings.</summary>
    public List<Start> FromDesign(int order, int maOrder, ReadOnlySpan<double> extras, int count)
    {
        var design = new SpaceFilling(order + maOrder);
        List<Shape> shapes = [];
        for (int i = 0; i < 12 * count; i++)
        {
            double[] unit = design.Point(i);
            shapes.Add(Shape.Of(Roots(unit.AsSpan(..order)), Roots(unit.AsSpan(order))));
        }

        return Best(shapes, extras, count);
    }

    private static Factor Oscillator(double frequency, double damping) =>
        Factor.OfCoefficients(2 * damping * frequency, frequency * frequency);

    private static Complex[] Pair(double width, double frequency) => [new(-width, frequency), new(-width, -frequency)];

    private static Shape Extend(Shape shape, Complex[] poles, Complex[] zeros) =>
        Shape.Of([.. shape.Poles(), .. poles], [.. shape.Zeros(), .. zeros]);

    private static List<Start> Lowest(IEnumerable<Start> starts, int count) =>
        [.. starts.Where(start => double.IsFinite(start.Value)).OrderBy(start => start.Value).Take(count)];

    private List<Start> Best(List<Shape> shapes, ReadOnlySpan<double> extras, int count) =>
        Lowest(Screen.Score(setup, shapes, extras), count);

    private double Rate(double share) => Math.Exp(_logSlow + (share * (_logFast - _logSlow)));

    /// <summary>The rate within the range that is farthest from any of some poles.</summary>
    private double LoneliestRate(Complex[] poles) => Enumerable.Range(2, 13)
        .Select(i => Rate(i / 16.0))
        .MaxBy(rate => poles.Min(pole => Math.Abs(Math.Log(pole.Magnitude / rate))));

    /// <summary>Roots from numbers in [0, 1]: for each pair, a natural frequency and a damping ratio from 0.03 to 10.</summary>
    private Complex[] Roots(ReadOnlySpan<double> unit)
    {
        var roots = new Complex[unit.Length];
        for (int i = 0; i < unit.Length; i += 2)
        {
            double rate = Rate(unit[i]);
            if (i + 1 == unit.Length)
                roots[i] = -rate;
            else
                (roots[i], roots[i + 1]) = Oscillator(rate, 0.03 * Math.Pow(333, unit[i + 1])).Roots;
        }

        return roots;
    }
}
