namespace CtsFast.StateSpace;

/// <summary>The likelihood of a series, from the innovations v of the values observed and their variances F.</summary>
public readonly record struct KalmanLikelihood
{
    private readonly double _squares;
    private readonly double _logVariances;

    internal KalmanLikelihood(int count, double squares, double logVariances) =>
        (ObservedCount, _squares, _logVariances) = (count, squares, logVariances);

    /// <summary>The number of values that entered. Where it is 0, <see cref="S2"/> and <see cref="Lik"/> are NaN.</summary>
    public int ObservedCount { get; }

    /// <summary>The mean of v²/F: the estimate of a scale that multiplies every covariance of the model.</summary>
    public double S2 => _squares / ObservedCount;

    /// <summary>R's <c>Lik</c>: ½(log s2 + mean log F). Lower is better.</summary>
    public double Lik => 0.5 * (Math.Log(S2) + (_logVariances / ObservedCount));

    /// <summary>The log-likelihood with the scale at its estimate <see cref="S2"/>, all constants included.</summary>
    public double LogLikelihood => ObservedCount == 0 ? 0 : -ObservedCount * (Lik + (0.5 * (1 + Math.Log(Math.Tau))));

    /// <summary>The log-likelihood of the model exactly as given: −½Σ(log 2πF + v²/F).</summary>
    public double UnscaledLogLikelihood => -0.5 * ((ObservedCount * Math.Log(Math.Tau)) + _logVariances + _squares);

    /// <summary>The likelihood of these values and of some later ones.</summary>
    internal KalmanLikelihood Plus(KalmanLikelihood later) =>
        new(ObservedCount + later.ObservedCount, _squares + later._squares, _logVariances + later._logVariances);
}
