using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>A familiar quantity as a function of factor coordinates, with the range in which the data can bound it.</summary>
/// <param name="Log">Its logarithm, in dimensionless time and in the setup's unit of values.</param>
/// <param name="Unit">What turns that into the series' units.</param>
/// <param name="Least">A lower end below this logarithm bounds nothing.</param>
/// <param name="Most">Likewise an upper end above this one.</param>
internal sealed record FamiliarQuantity(Quantity Log, double Unit, double Least, double Most)
{
    /// <summary>
    /// An estimated mean soaks up slow change, so the likelihood always falls at long time scales. For 95% of random walks
    /// the upper end is beyond a fifth of the span, and an end that far out bounds nothing.
    /// </summary>
    private const double BoundedShareOfSpan = 0.2;

    /// <summary>The quantities of a fit, in the order of <see cref="FamiliarValues.Of"/>. A real root's centre is null.</summary>
    public static List<FamiliarQuantity?> Of(ProcessTrial top, ParameterSpace space)
    {
        FitSetup setup = top.Setup;
        double span = setup.Series.Span * setup.Rate, fast = Math.Log(20 / (setup.Series.Sampling.SmallestGap * setup.Rate));
        double slow = Math.Log(setup.SlowestDecay > 0 ? 1.01 * setup.SlowestDecay : 1 / (BoundedShareOfSpan * span));
        double cycles = setup.Rate / Math.Tau, slowCycle = Math.Log(0.3 / span);

        // A rule that bounds a parameter holds wherever it lies.
        FamiliarQuantity Named(int index, double least, double most)
        {
            Parameter parameter = space[index];
            foreach (ParameterRule rule in setup.Options.Rules)
            {
                bool names = rule.Name == parameter.Name, isProper = rule.Prior is { IsFlat: false };
                least = names && (isProper || rule.Lower > 0) ? double.NegativeInfinity : least;
                most = names && (isProper || double.IsFinite(rule.Upper)) ? double.PositiveInfinity : most;
            }

            return new FamiliarQuantity(Linear(index, 1 / parameter.Stretch, 0), parameter.Unit, least, most);
        }

        List<FamiliarQuantity?> all = [Named(top.ModelPoint.Length, Math.Log(1e-3), Math.Log(30))];
        if (top.Order == 1)
            return [all[0], Named(0, -fast, -slow)];
        if (top.Order == 2)
        {
            double undamped = Math.Log(Math.Min(1e-3, 0.02 / (span * Math.Sqrt(top.Model.Ar[0].B))));
            all.AddRange(Named(0, slowCycle, fast), Named(1, undamped, Math.Log(300)));
        }

        foreach (var (factor, side) in SlowestFirst(top.Model))
        {
            bool isPair = side == 0 && factor < top.Order / 2;
            all.Add(isPair ? new FamiliarQuantity(Frequency(2 * factor), cycles, slowCycle, fast) : null);
            Quantity decay = factor < top.Order / 2 ? Decay(2 * factor, side) : Linear(2 * factor, -1, 0);
            all.Add(new FamiliarQuantity(decay, 2 * cycles, isPair ? Math.Log(0.02 / span) : slow, fast));
        }

        return all;
    }

    public double At(ReadOnlySpan<double> point) => Log(point, stackalloc double[point.Length]);

    /// <summary>Each Lorentzian's factor, and −1 or 1 if it is the slower or the faster of two real roots there.</summary>
    private static List<(int Factor, int Side)> SlowestFirst(FactoredModel factored)
    {
        List<(int Factor, int Side, double Decay)> roots = [];
        for (int i = 0; i < factored.Ar.Length; i++)
        {
            var (first, second) = factored.Ar[i].Roots;
            bool isTwo = first.Imaginary == 0 && i < factored.Order / 2;
            roots.Add((i, isTwo ? -1 : 0, -first.Real));
            if (isTwo)
                roots.Add((i, 1, -second.Real));
        }

        roots.Sort((a, b) => a.Decay.CompareTo(b.Decay));
        return roots.ConvertAll(root => (root.Factor, root.Side));
    }

    private static Quantity Linear(int index, double slope, double constant) => (point, gradient) =>
        ((gradient[index] = slope) * point[index]) + constant;

    /// <summary>log |Re r|: that of ζω for a pair, and of ω·exp(±acosh ζ) for two real roots.</summary>
    private static Quantity Decay(int index, int side) => (point, gradient) =>
    {
        double logRatio = point[index + 1], ratio = Math.Exp(logRatio);
        bool isReal = side != 0 && ratio > 1;
        (gradient[index], gradient[index + 1]) = (1, isReal ? side * ratio / Math.Sqrt(Math.Max(0.05, (ratio * ratio) - 1)) : 1);
        return point[index] + (isReal ? side * Math.Acosh(ratio) : logRatio);
    };

    /// <summary>log |Im r| = log ω + ½·log(1 − ζ²), which falls out of any range as the pair turns real.</summary>
    private static Quantity Frequency(int index) => (point, gradient) =>
    {
        double square = Math.Exp(2 * point[index + 1]), rest = Math.Max(1e-100, 1 - square);
        (gradient[index], gradient[index + 1]) = (1, -Math.Min(square, 1) / Math.Max(rest, 0.05));
        return point[index] + (0.5 * Math.Log(rest));
    };
}
