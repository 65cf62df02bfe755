using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// The first predicted state as a + Aδ + ε, where δ holds what is diffuse or very uncertain, and ε has a covariance of the size
/// of the noise. Filtering ε and regressing on δ subtracts no large variances (de Jong, 1991). Immutable.
/// </summary>
internal sealed class WideStart
{
    /// <summary>A variance this many times that of the noise goes into δ. Stored states depend on it.</summary>
    private const double Wide = 1e3;

    /// <summary>Up to this many times the noise, the plain recursion keeps nine digits.</summary>
    private const double Harmless = 1e7;

    public WideStart(StateSpaceModel model, ReadOnlySpan<double> covariance)
    {
        int n = model.StateCount;
        ImmutableArray<int> diffuse = model.DiffuseStates;
        double[] rest = Covariance = covariance.ToArray();
        Noise = NoiseOf(model) is > 0 and var noise ? noise : diffuse.IsEmpty ? double.PositiveInfinity : 1;
        List<(double[] Loading, double Precision)> columns = [];
        foreach (int state in diffuse)
        {
            columns.Add((new double[n], 0));
            columns[^1].Loading[state] = 1;
            Clear(rest, n, state);
        }

        // A pivoted Cholesky factor, as far as its pivots are wide.
        for (int pivot = Largest(rest, n); rest[pivot * (n + 1)] > Wide * Noise; pivot = Largest(rest, n))
        {
            double[] row = rest[(pivot * n)..((pivot + 1) * n)], loading = Array.ConvertAll(row, entry => entry / row[pivot]);
            AddOuter(rest, -row[pivot], loading);
            Clear(rest, n, pivot);
            columns.Add((loading, 1 / (row[pivot] - Noise)));
        }

        Precisions = [.. columns.ConvertAll(column => column.Precision)];
        Loadings = new double[n * Count];
        for (int j = 0; j < Count; j++)
        {
            // ε keeps a share of each direction, so that no point is without variance given δ.
            AddOuter(rest, Noise, columns[j].Loading);
            for (int i = 0; i < n; i++)
                Loadings[(i * Count) + j] = columns[j].Loading[i];
        }
    }

    /// <summary>The length of δ.</summary>
    public int Count => Precisions.Length;

    /// <summary>A, states × <see cref="Count"/>.</summary>
    public double[] Loadings { get; }

    /// <summary>The inverse variance of each entry of δ: 0 for a diffuse one.</summary>
    public double[] Precisions { get; }

    /// <summary>The covariance of ε.</summary>
    public double[] Covariance { get; }

    /// <summary>The largest variance that a step adds, in the units of the state.</summary>
    public double Noise { get; }

    /// <summary>Whether the plain recursion cannot start from a covariance.</summary>
    public static bool IsNeeded(StateSpaceModel model, ReadOnlySpan<double> covariance) =>
        !model.DiffuseStates.IsEmpty
        || (NoiseOf(model) is > 0 and var noise
            && covariance[Largest(covariance, model.StateCount) * (model.StateCount + 1)] > Harmless * noise);

    /// <summary>The row with the largest diagonal entry.</summary>
    public static int Largest(ReadOnlySpan<double> matrix, int n)
    {
        int largest = 0;
        for (int i = 1; i < n; i++)
            largest = matrix[i * (n + 1)] > matrix[largest * (n + 1)] ? i : largest;
        return largest;
    }

    private static double NoiseOf(StateSpaceModel model)
    {
        var (n, outputs) = (model.StateCount, model.OutputCount);
        double noise = model.StateNoise.At(0)[Largest(model.StateNoise.At(0), n) * (n + 1)];
        for (int i = 0; i < outputs; i++)
        {
            ReadOnlySpan<double> row = model.Design.At(0).Slice(i * n, n);
            if (Dense.Dot(row, row) is > 0 and var size)
                noise = Math.Max(noise, model.ObservationNoise.At(0)[i * (outputs + 1)] / size);
        }

        return noise;
    }

    private static void AddOuter(double[] matrix, double factor, double[] x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            if (x[i] != 0)
                Dense.AddScaled(matrix.AsSpan(i * x.Length, x.Length), factor * x[i], x);
        }
    }

    private static void Clear(double[] matrix, int n, int state)
    {
        for (int i = 0; i < n; i++)
            matrix[(i * n) + state] = matrix[(state * n) + i] = 0;
    }
}
