namespace CtsFast.GreyBox;

/// <summary>A row of a fit's table. A figure that does not exist, as for an estimate on its bound, is NaN.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Value">Its estimate.</param>
/// <param name="StandardError">From the inverse Hessian of the objective.</param>
/// <param name="PValue">Two-sided, from Student's t.</param>
/// <param name="ObjectiveSlope">p·∂objective/∂p, which ctsmr calls dF/dPar. It is near 0 at an inner optimum.</param>
/// <param name="PenaltySlope">p·∂penalty/∂p, which ctsmr calls dPen/dPar. It is large where p presses on a bound.</param>
public sealed record SdeEstimate(
    string Name, double Value, double StandardError, double PValue, double ObjectiveSlope, double PenaltySlope)
{
    /// <summary>The estimate over its standard error.</summary>
    public double TValue => Value / StandardError;
}
