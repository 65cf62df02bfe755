namespace CtsFast.StateSpace;

/// <summary>The mean and covariance of the state at each step. Immutable.</summary>
public sealed class StateEstimates
{
    private readonly double[] _means;
    private readonly double[] _covariances;

    internal StateEstimates(int states, double[] means, double[] covariances) =>
        (States, _means, _covariances) = (states, means, covariances);

    /// <summary>The number of steps.</summary>
    public int Count => _means.Length / States;

    /// <summary>The length of the state.</summary>
    public int States { get; }

    /// <summary>The mean of the state.</summary>
    /// <param name="step">Counted from 0.</param>
    public ReadOnlySpan<double> Mean(int step) => _means.AsSpan(step * States, States);

    /// <summary>The covariance of the state, row by row. A variance that should be 0 may lie a rounding below it.</summary>
    /// <param name="step">Counted from 0.</param>
    public ReadOnlySpan<double> Covariance(int step) => _covariances.AsSpan(step * States * States, States * States);
}

/// <summary>The mean and variance of the outputs, step by step, with the outputs of a step side by side. Immutable.</summary>
public sealed class OutputEstimates
{
    private readonly double[] _mean;
    private readonly double[] _variance;

    internal OutputEstimates(double[] mean, double[] variance) => (_mean, _variance) = (mean, variance);

    /// <summary>The means.</summary>
    public ReadOnlySpan<double> Mean => _mean;

    /// <summary>The variances.</summary>
    public ReadOnlySpan<double> Variance => _variance;
}
