using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>A weighted sum of Student's t densities, from which a sampler proposes its moves. Immutable.</summary>
internal sealed class StudentMixture
{
    private readonly double[] _heights;
    private readonly double _logHeight = double.NegativeInfinity;

    /// <summary>The weights need not sum to 1.</summary>
    public StudentMixture(List<(StudentComponent Component, double Weight)> parts)
    {
        (Components, Weights, _heights) = (new StudentComponent[parts.Count], new double[parts.Count], new double[parts.Count]);
        double total = 0;
        foreach (var (component, weight) in parts)
            (total, _logHeight) = (total + weight, Math.Max(_logHeight, -component.LogVolume));
        for (int k = 0; k < Count; k++)
        {
            (Components[k], Weights[k]) = (parts[k].Component, parts[k].Weight / total);
            _heights[k] = Weights[k] * Math.Exp(-Components[k].LogVolume - _logHeight);
        }
    }

    public StudentComponent[] Components { get; }

    public double[] Weights { get; }

    public int Count => Components.Length;

    /// <summary>This mixture with a share of its weight given to another.</summary>
    public StudentMixture Blend(StudentMixture other, double share)
    {
        List<(StudentComponent, double)> parts = [];
        for (int k = 0; k < Count; k++)
            parts.Add((Components[k], (1 - share) * Weights[k]));
        for (int k = 0; k < other.Count; k++)
            parts.Add((other.Components[k], share * other.Weights[k]));
        return new StudentMixture(parts);
    }

    /// <summary>Component k's term of the density, in a unit of the mixture's own, at some closeness to it.</summary>
    public double Term(int k, double closeness) => _heights[k] * Components[k].Falloff(closeness);

    /// <summary>The logarithm of the density, up to a constant that depends on the dimension alone.</summary>
    public double LogDensity(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int k = 0; k < Count; k++)
            sum += Term(k, Components[k].Closeness(x));
        return Math.Log(sum) + _logHeight;
    }

    /// <summary>
    /// A move that is reversible under the mixture. At a size of 1 it is a fresh draw. A smaller one is a step within one
    /// component, which is chosen by its share of the density at x, and so has the local shape.
    /// </summary>
    public void Step(ReadOnlySpan<double> x, double size, SeededRandom random, Span<double> y)
    {
        Span<double> shares = stackalloc double[Count];
        for (int k = 0; k < shares.Length; k++)
            shares[k] = size == 1 ? Weights[k] : Term(k, Components[k].Closeness(x));
        Components[Choose(shares, random)].Step(x, size, random, y);
    }

    /// <summary>An index, drawn in proportion to some weights.</summary>
    public static int Choose(ReadOnlySpan<double> weights, SeededRandom random)
    {
        double left = 0;
        foreach (double weight in weights)
            left += weight;
        left *= random.NextUniform();
        int k = 0;
        while (k < weights.Length - 1 && (left -= weights[k]) >= 0)
            k++;
        return k;
    }
}
