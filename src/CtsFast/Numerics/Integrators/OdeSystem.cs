namespace CtsFast.Numerics;

/// <summary>A square block on the diagonal of a Jacobian, and each place in the vector where it starts.</summary>
internal sealed record JacobianBlock(int Size, int[] Offsets)
{
    public double[] Entries { get; } = new double[Size * Size];
}

/// <summary>y′ = f(t, y), with t counted from the start of the interval.</summary>
internal abstract class OdeSystem
{
    public abstract int Size { get; }

    /// <summary>
    /// About how many explicit steps cost as much as the implicit ones of an interval; infinite if there are none.
    /// </summary>
    public abstract double ImplicitCost { get; }

    public abstract void Rates(double time, double[] y, double[] rates);

    /// <summary>
    /// For each entry, the reciprocal of the size that its error is judged against, over a step between two points.
    /// </summary>
    public abstract void Weigh(double[] from, double[] to, double[] weights);

    /// <summary>The diagonal blocks of a block-triangular Jacobian: the same objects at every call.</summary>
    public abstract JacobianBlock[] Linearise(double time, double[] y);

    /// <summary>The root mean square of weighted entries.</summary>
    public static double Measure(double[] entries, double[] weights)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double weighted = entries[i] * weights[i];
            sum += weighted * weighted;
        }

        return Math.Sqrt(sum / weights.Length);
    }
}
