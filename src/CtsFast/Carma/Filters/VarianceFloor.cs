namespace CtsFast.Carma;

/// <summary>The least prediction variance F that a form of the filter can follow through its rounding.</summary>
/// <param name="Least">The floor where noise holds the predictions' weights down.</param>
/// <param name="Magnification">How much higher it is otherwise.</param>
internal readonly record struct VarianceFloor(double Least, double Magnification = 1)
{
    /// <summary>The standard form works with √F, and so follows the square of what the others do.</summary>
    public static VarianceFloor Standard => new(Math.Pow(LaneSums.Epsilon / Likelihood.UsableRoundingLimit, 2));

    /// <summary>For the diagonal form, if F may have some relative error.</summary>
    public static VarianceFloor OfDiagonal(Process process, double tolerance) => new(
        process.Modes.Cancellation * LaneSums.Epsilon / tolerance,
            MagnificationOf(process.Factored.Order, process.Factored.MaOrder));

    /// <summary>
    /// A smooth process is predicted by extrapolating, and rounding enters F by the sum of the squared weights. That grows about
    /// fourfold with each derivative, but noise R keeps it below F/R. A higher cap gained no digits.
    /// </summary>
    public static double MagnificationOf(int order, int maOrder) => 1 << (2 * Math.Min(order - maOrder - 1, 7));

    /// <summary>Whether a variance is above the floor. It includes the noise.</summary>
    public bool Admits(double variance, double noise) => variance > (noise > Least ? Least : Least * Magnification);
}
