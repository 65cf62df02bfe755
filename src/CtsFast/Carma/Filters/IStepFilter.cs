namespace CtsFast.Carma;

/// <summary>
/// A Kalman filter for a process U in dimensionless time, driven one step at a time from the stationary distribution.
/// It carries one state for each column of data, all with the same covariance. No step allocates.
/// </summary>
internal interface IStepFilter
{
    /// <summary>The variance of U now, given what has been observed.</summary>
    double Variance { get; }

    /// <summary>The mean of U now, given what has been observed of a column.</summary>
    double Mean(int column);

    /// <summary>Takes in one observation of U plus noise, as each column's value less its <see cref="Mean"/>.</summary>
    void Observe(scoped ReadOnlySpan<double> innovations, double noiseVariance);

    void Advance(double gap);
}
