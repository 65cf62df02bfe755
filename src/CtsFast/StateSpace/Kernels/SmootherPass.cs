namespace CtsFast.StateSpace;

/// <summary>
/// A stretch that a <see cref="FilterPass"/> has filtered, to be smoothed from its end. It smooths the states in place where
/// <see cref="Means"/> is given, and otherwise only the signal Za, in place of the predictions and their variances.
/// </summary>
internal unsafe struct SmootherPass
{
    public double* Values;
    public int Start;
    public int End;
    public double* Predictions;
    public double* Variances;
    public double* Gains;
    public double* Means;
    public double* Covariances;

    /// <summary>Where r is left for the step before <see cref="Start"/>.</summary>
    public double* Score;

    /// <summary>Where N is left, likewise.</summary>
    public double* Information;

    /// <summary>
    /// Smooths the signal at a step, given Mᵀr and MᵀNM. The filtered state's covariance with it is a share of M.
    /// </summary>
    public readonly void SmoothSignal(nint step, double h, double shift, double explained)
    {
        double f = Variances[step];
        bool observed = !double.IsNaN(Values[step]);
        double share = observed ? h / f : 1;
        double filtered = observed ? Values[step] - (share * (Values[step] - Predictions[step])) : Predictions[step];
        Predictions[step] = filtered + (share * shift);
        Variances[step] = Math.Max(0, share * (f - h - (share * explained)));
    }
}
