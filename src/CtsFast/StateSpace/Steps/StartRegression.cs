using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// What the points so far say of the δ of a <see cref="WideStart"/>, by Givens rotations without roots (Gentleman, 1973). With U
/// unit upper triangular, the entries of Uδ are independent, with means θ and precisions D. A precision of 0 is still diffuse.
/// </summary>
internal sealed class StartRegression(int count)
{
    /// <summary>Below this share of its terms, the dependence on a diffuse entry is only rounding.</summary>
    private const double Negligible = 1e-9;

    /// <summary>U, θ, D and <see cref="Sizes"/>, one after another.</summary>
    public double[] Numbers { get; } = new double[count * (count + 3)];

    public Span<double> Means => Numbers.AsSpan(count * count, count);

    public Span<double> Precisions => Numbers.AsSpan(count * (count + 1), count);

    /// <summary>For each entry of δ, the largest that the terms of its column have been. The caller keeps it up.</summary>
    public Span<double> Sizes => Numbers.AsSpan(count * (count + 2), count);

    /// <summary>The diffuse entry that the last row fixed; −1 if it fixed none.</summary>
    public int Fixed { get; private set; }

    public void Reset(ReadOnlySpan<double> precisions)
    {
        Array.Clear(Numbers);
        precisions.CopyTo(Precisions);
    }

    /// <summary>
    /// Takes in y = x·δ + noise of variance 1, and overwrites x. Gives y's innovation and its inverse variance, which is 0 where
    /// y only fixes the start.
    /// </summary>
    public (double Innovation, double Weight) Add(Span<double> x, double y)
    {
        Span<double> means = Means, precisions = Precisions;
        double weight = 1;
        Fixed = -1;
        for (int j = 0; j < count && Fixed < 0; j++)
        {
            double entry = x[j];
            if (entry == 0 || (precisions[j] == 0 && Math.Abs(entry) <= Negligible * Sizes[j]))
                continue;

            Fixed = precisions[j] == 0 ? j : -1;
            double precision = precisions[j] + (weight * entry * entry);
            var (kept, taken) = (precisions[j] / precision, weight * entry / precision);
            (precisions[j], weight) = (precision, weight * kept);
            Span<double> row = Numbers.AsSpan(j * count, count);
            for (int l = j + 1; l < row.Length; l++)
                (x[l], row[l]) = (x[l] - (entry * row[l]), (kept * row[l]) + (taken * x[l]));
            (y, means[j]) = (y - (entry * means[j]), (kept * means[j]) + (taken * y));
        }

        return (y, weight);
    }

    /// <summary>Turns loadings on δ into loadings on Uδ, in place.</summary>
    public void Decorrelate(Span<double> x)
    {
        for (int j = 0; j + 1 < count; j++)
        {
            if (x[j] != 0)
                Dense.AddScaled(x[(j + 1)..count], -x[j], Numbers.AsSpan((j * count) + j + 1));
        }
    }

    /// <summary>
    /// The covariance of two quantities with those loadings on Uδ; infinite where both depend on a diffuse entry.
    /// </summary>
    public double Covariance(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        Span<double> precisions = Precisions;
        var (finite, diffuse) = (0.0, 0.0);
        for (int j = 0; j < precisions.Length; j++)
        {
            if (precisions[j] > 0)
                finite += x[j] * y[j] / precisions[j];
            else if (Math.Min(Math.Abs(x[j]), Math.Abs(y[j])) > Negligible)
                diffuse += x[j] * y[j];
        }

        return Math.Abs(diffuse) > Negligible * Negligible ? diffuse * double.PositiveInfinity : finite;
    }
}
