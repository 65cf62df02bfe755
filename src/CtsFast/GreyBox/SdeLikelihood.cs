namespace CtsFast.GreyBox;

/// <summary>The objective of a grey-box model at some values of its parameters.</summary>
/// <param name="Nll">The negative log-likelihood, with any Huber threshold.</param>
/// <param name="Prior">Minus the log density of the priors.</param>
/// <param name="Penalty">The bounds penalty.</param>
public readonly record struct SdeLikelihood(double Nll, double Prior, double Penalty)
{
    /// <summary>The sum of the three, which a fit minimises.</summary>
    public double Objective => Nll + Prior + Penalty;
}
