namespace CtsFast.Estimation;

/// <summary>
/// A fixed sequence that fills the unit cube evenly in any dimension d: point i is ½ + i·(g⁻¹, …, g⁻ᵈ) modulo 1, where
/// gᵈ⁺¹ = g + 1.
/// </summary>
internal readonly struct SpaceFilling
{
    private readonly int _dimension;
    private readonly double _ratio = 2;

    public SpaceFilling(int dimension)
    {
        _dimension = dimension;
        for (int i = 0; i < 30; i++)
            _ratio = Math.Pow(1 + _ratio, 1.0 / (dimension + 1));
    }

    public double[] Point(int index)
    {
        var point = new double[_dimension];
        double stride = 1;
        for (int k = 0; k < point.Length; k++)
        {
            stride /= _ratio;
            double place = 0.5 + ((index + 1) * stride);
            point[k] = place - Math.Floor(place);
        }

        return point;
    }
}
