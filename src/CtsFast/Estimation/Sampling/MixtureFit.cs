using System.Runtime.InteropServices;
using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>
/// Fits a mixture to weighted points by expectation and maximisation, starting from an earlier one. It drops the components that
/// matter least and splits the heaviest, to keep as many as the points can bear.
/// </summary>
internal sealed class MixtureFit(int dimension)
{
    private const int MostComponents = 24;

    /// <summary>A component with less than this share of the weight is dropped.</summary>
    private const double LeastShare = 0.003;

    private readonly List<double> _points = [], _weights = [];

    /// <summary>For each point, a row over the components: the share of each, and the closeness to it.</summary>
    private double[] _shares = [], _closeness = [];

    public int Count => _weights.Count;

    /// <summary>Adds a point, and gives its number.</summary>
    public int Add(ReadOnlySpan<double> point, double weight)
    {
        _points.AddRange(point);
        _weights.Add(weight);
        return Count - 1;
    }

    /// <summary>
    /// Counts a point once more. A chain that stays put adds weight to its point, but nothing to know a shape by.
    /// </summary>
    public void Repeat(int number, double weight) => _weights[number] += weight;

    /// <summary>The standard deviation of the points along each axis, without their weights.</summary>
    public void MeasureSpreads(Span<double> spreads)
    {
        for (int axis = 0; axis < dimension; axis++)
        {
            double mean = 0, squares = 0;
            for (int i = 0; i < Count; i++)
                mean += PointAt(i)[axis] / Count;
            for (int i = 0; i < Count; i++)
                squares += (PointAt(i)[axis] - mean) * (PointAt(i)[axis] - mean);
            spreads[axis] = Math.Sqrt(squares / Count);
        }
    }

    /// <summary>Fits the points that were added, and forgets them.</summary>
    public StudentMixture Run(StudentMixture start, int iterations)
    {
        int most = Math.Min(dimension * (dimension + 1), MostComponents);
        int wanted = Math.Clamp(Count / (15 + (3 * dimension * (dimension + 3) / 2)), 1, most);
        StudentMixture mixture = Split(Improve(start, wanted), wanted);
        for (int i = 1; i < iterations; i++)
            mixture = Improve(mixture, wanted);
        _points.Clear();
        _weights.Clear();
        return mixture;
    }

    private static StudentMixture Split(StudentMixture mixture, int wanted)
    {
        List<(StudentComponent Component, double Weight)> parts = [];
        for (int k = 0; k < mixture.Count; k++)
            parts.Add((mixture.Components[k], mixture.Weights[k]));
        while (parts.Count < Math.Min(wanted, 2 * mixture.Count))
        {
            int heaviest = 0;
            for (int k = 1; k < parts.Count; k++)
                heaviest = parts[k].Weight > parts[heaviest].Weight ? k : heaviest;
            if (parts[heaviest].Component.Split() is not var (first, second))
                break;
            parts[heaviest] = (first, 0.5 * parts[heaviest].Weight);
            parts.Add((second, parts[heaviest].Weight));
        }

        return new StudentMixture(parts);
    }

    private ReadOnlySpan<double> PointAt(int i) => CollectionsMarshal.AsSpan(_points).Slice(i * dimension, dimension);

    private StudentMixture Improve(StudentMixture mixture, int wanted)
    {
        int count = mixture.Count;
        if (_shares.Length < (Count * count) + mixture.Width)
            (_shares, _closeness) = (new double[(Count + 4) * mixture.Width], new double[(Count + 4) * mixture.Width]);

        // Each row's padding is overwritten by the next row.
        for (int i = 0; i < Count; i++)
            mixture.Evaluate(PointAt(i), _shares.AsSpan(i * count), _closeness.AsSpan(i * count));

        double[] masses = Prune(count, wanted);
        List<(StudentComponent, double)> parts = [];
        for (int k = 0; k < count; k++)
        {
            if (masses[k] > 0)
                parts.Add((Refit(mixture.Components[k], k, count), masses[k]));
        }

        return parts.Count == 0 ? mixture : new StudentMixture(parts);
    }

    /// <summary>Shares each point among the components that are kept, and gives the weight that each then holds.</summary>
    private double[] Prune(int count, int wanted)
    {
        double[] masses = new double[count], losses = new double[count], kept = new double[count];
        Array.Fill(kept, 1);
        for (int left = count; ;)
        {
            Array.Clear(masses);
            Array.Clear(losses);
            double total = 0;
            for (int i = 0; i < Count; i++)
            {
                // Without component k, a point's log density falls by −log(1 − share), which passes its share by about this.
                Span<double> shares = _shares.AsSpan(i * count, count);
                double unit = 1 / (Dense.Dot(shares, kept) + 1e-300), weight = _weights[i];
                total += weight;
                for (int k = 0; k < count; k++)
                {
                    double share = shares[k] *= kept[k] * unit, square = share * share;
                    masses[k] += weight * share;
                    losses[k] += weight * square * (1 + (8 * square * square));
                }
            }

            int before = left, least = -1;
            for (int k = 0; k < count; k++)
            {
                if (kept[k] > 0 && masses[k] < LeastShare * total && left > 1)
                    (kept[k], left) = (0, left - 1);
                else if (kept[k] > 0 && (least < 0 || losses[k] < losses[least]))
                    least = k;
            }

            if (left > wanted)
                (kept[least], left) = (0, left - 1);
            if (left == before)
                return masses;
        }
    }

    /// <summary>The old scale counts as d + 2 points, which keeps a component with few from collapsing.</summary>
    private StudentComponent Refit(StudentComponent old, int k, int count)
    {
        int d = dimension;
        double[] centre = [.. old.Centre], scale = new double[d * d];
        Span<double> shift = stackalloc double[d], offset = stackalloc double[d];
        shift.Clear();
        double mass = 0, squares = 0, pull = 0;
        for (int i = 0; i < Count; i++)
        {
            double weight = _weights[i] * _shares[(i * count) + k];
            if (_shares[(i * count) + k] < 0.01)
                continue;

            // A t discounts a far point, by (ν + d)/(ν + Q).
            double discounted = weight * _closeness[(i * count) + k] * ((2 * d) + 6) / (d + 6);
            (mass, squares, pull) = (mass + weight, squares + (weight * weight), pull + discounted);
            ReadOnlySpan<double> point = PointAt(i);
            for (int row = 0; row < d; row++)
            {
                double weighted = discounted * (offset[row] = point[row] - centre[row]);
                shift[row] += weighted;
                for (int column = 0; column <= row; column++)
                    scale[(row * d) + column] += weighted * offset[column];
            }
        }

        double points = mass * mass / squares, trust = points / (points + d + 2);
        for (int row = 0; row < d; row++)
        {
            centre[row] += shift[row] / pull;
            for (int column = 0; column <= row; column++)
            {
                double own = (scale[(row * d) + column] - (shift[row] * shift[column] / pull)) / mass;
                scale[(row * d) + column] = scale[(column * d) + row] =
                    (trust * own) + ((1 - trust) * old.Scale[(row * d) + column]);
            }
        }

        return StudentComponent.Of(centre, scale) ?? old;
    }
}
