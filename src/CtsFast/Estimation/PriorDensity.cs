namespace CtsFast.Estimation;

/// <summary>
/// A normal density of a parameter or of its logarithm; a flat one if the sd is infinite. A flat prior's range is in the
/// parameter's bounds.
/// </summary>
internal readonly record struct PriorDensity(bool OfLog, double Mean = 0, double Sd = double.PositiveInfinity)
{
    public bool IsFlat => double.IsPositiveInfinity(Sd);

    /// <summary>The z whose z²/2 is the negative log density on the prior's own scale, and dz/d(value).</summary>
    public (double Z, double Slope) Standardize(double value) =>
        IsFlat ? (0, 0) : OfLog ? ((Math.Log(value) - Mean) / Sd, 1 / (Sd * value)) : ((value - Mean) / Sd, 1 / Sd);
}
