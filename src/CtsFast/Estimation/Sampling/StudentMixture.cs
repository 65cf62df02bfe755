using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>A weighted sum of Student's t densities, from which a sampler proposes its moves. Immutable.</summary>
internal sealed class StudentMixture
{
    private const int Lanes = 4;

    /// <summary>For each four components: every μᵢ followed by row i of L⁻¹, and then the height at the centre.</summary>
    private readonly Vector256<double>[] _table;
    private readonly double _logHeight = double.NegativeInfinity;

    /// <summary>The weights need not sum to 1.</summary>
    public StudentMixture(List<(StudentComponent Component, double Weight)> parts)
    {
        (Components, Weights) = (new StudentComponent[parts.Count], new double[parts.Count]);
        int d = parts[0].Component.Centre.Length, length = (d * (d + 3) / 2) + 1;
        _table = new Vector256<double>[Width / Lanes * length];
        double total = 0;
        foreach (var (component, weight) in parts)
            (total, _logHeight) = (total + weight, Math.Max(_logHeight, -component.LogVolume));
        for (int k = 0; k < Count; k++)
        {
            (Components[k], Weights[k]) = (parts[k].Component, parts[k].Weight / total);
            Span<double> cells = MemoryMarshal.Cast<Vector256<double>, double>(_table.AsSpan(k / Lanes * length))[(k % Lanes)..];
            for (int i = 0, at = 0; i < d; i++)
            {
                cells[Lanes * at++] = Components[k].Centre[i];
                foreach (double entry in Components[k].InverseFactor.Slice(i * (i + 1) / 2, i + 1))
                    cells[Lanes * at++] = entry;
            }

            cells[Lanes * (length - 1)] = Weights[k] * Math.Exp(-Components[k].LogVolume - _logHeight);
        }
    }

    public StudentComponent[] Components { get; }

    public double[] Weights { get; }

    public int Count => Components.Length;

    /// <summary>The number of components, padded to whole vectors with some of no weight.</summary>
    public int Width => (Count + Lanes - 1) & -Lanes;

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

    /// <summary>
    /// Each component's term of the density, in a unit of the mixture's own, and the closeness to it. Both spans have the length
    /// <see cref="Width"/>. If they are one span, it gets the terms.
    /// </summary>
    public void Evaluate(ReadOnlySpan<double> x, Span<double> terms, Span<double> closeness)
    {
        Span<Vector256<double>> offsets = stackalloc Vector256<double>[x.Length];
        ReadOnlySpan<Vector256<double>> table = _table;
        var degrees = Vector256.Create<double>(Components[0].Degrees);
        for (int k = 0, at = 0; k < Width; k += Lanes)
        {
            Vector256<double> square = default;
            for (int i = 0; i < offsets.Length; i++)
            {
                offsets[i] = Vector256.Create(x[i]) - table[at++];
                Vector256<double> z = default;
                foreach (Vector256<double> offset in offsets[..(i + 1)])
                    z += table[at++] * offset;
                square += z * z;
            }

            Vector256<double> near = degrees / (degrees + square), term = table[at++];
            near.CopyTo(closeness[k..]);
            for (int power = x.Length + 3; power > 0; power >>= 1, near *= near)
                term = (power & 1) == 1 ? term * near : term;
            term.CopyTo(terms[k..]);
        }
    }

    /// <summary>The logarithm of the density, up to a constant that depends on the dimension alone.</summary>
    public double LogDensity(ReadOnlySpan<double> x)
    {
        Span<double> terms = stackalloc double[Width];
        Evaluate(x, terms, terms);
        double sum = 0;
        foreach (double term in terms)
            sum += term;
        return Math.Log(sum) + _logHeight;
    }

    /// <summary>
    /// A move that is reversible under the mixture. At a size of 1 it is a fresh draw. A smaller one is a step within one
    /// component, which is chosen by its share of the density at x, and so has the local shape.
    /// </summary>
    public void Step(ReadOnlySpan<double> x, double size, SeededRandom random, Span<double> y)
    {
        Span<double> shares = stackalloc double[Width];
        if (size < 1)
            Evaluate(x, shares, shares);
        Components[Choose(size < 1 ? shares[..Count] : Weights, random)].Step(x, size, random, y);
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
