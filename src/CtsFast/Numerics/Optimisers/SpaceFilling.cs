namespace CtsFast.Numerics;

/// <summary>
/// A fixed sequence that fills the unit cube evenly in any dimension d: point i is ½ + i·(g⁻¹, …, g⁻ᵈ) modulo 1, where
/// gᵈ⁺¹ = g + 1.
/// </summary>
internal readonly struct SpaceFilling(int dimension)
{
    public double[] Point(int index)
    {
        double g = 2;
        for (int i = 0; i < 30; i++)
            g = Math.Pow(1 + g, 1.0 / (dimension + 1));

        var point = new double[dimension];
        double stride = 1;
        for (int k = 0; k < dimension; k++)
        {
            stride /= g;
            point[k] = (0.5 + ((index + 1) * stride)) % 1;
        }

        return point;
    }
}
