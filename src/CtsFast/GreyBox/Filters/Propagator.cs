using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>Carries the state's mean and covariance over the time between two rows.</summary>
internal abstract class Propagator
{
    /// <summary>Forgets all that followed from the parameters before.</summary>
    public abstract void Reset(Stepping stepping);

    /// <summary>Moves on from the row that the evaluator has entered.</summary>
    /// <param name="step">How far; above 0.</param>
    /// <param name="kind">A number that equal steps share.</param>
    /// <param name="mean">Updated in place.</param>
    /// <param name="covariance">Likewise.</param>
    /// <param name="transition">Takes the derivative of the new mean by the old, unless it is empty.</param>
    /// <returns>False when the equations have no finite solution that far.</returns>
    public abstract bool Advance(double step, int kind, double[] mean, double[] covariance, Span<double> transition);
}
