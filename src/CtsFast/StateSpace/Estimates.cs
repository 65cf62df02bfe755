using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>The mean and covariance of the state at each step. Immutable.</summary>
public sealed class StateEstimates
{
    private readonly double[] _means;
    private readonly double[] _covariances;

    /// <summary>The covariances are whole, or else only their diagonals.</summary>
    internal StateEstimates(int states, double[] means, double[] covariances) =>
        (StateCount, _means, _covariances) = (states, means, covariances);

    /// <summary>Whether <see cref="Covariance"/> was kept, and not only each <see cref="Variance"/>.</summary>
    public bool HasCovariances => _covariances.Length == (long)_means.Length * StateCount;

    /// <summary>The number of steps.</summary>
    public int Count => _means.Length / StateCount;

    /// <summary>The length of the state.</summary>
    public int StateCount { get; }

    /// <summary>The mean of the state.</summary>
    /// <param name="step">Counted from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such step.</exception>
    public ReadOnlySpan<double> Mean(int step) => _means.AsSpan(Position.Checked(step, Count) * StateCount, StateCount);

    /// <summary>The covariance of the state, row by row.</summary>
    /// <param name="step">Counted from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such step.</exception>
    /// <exception cref="InvalidOperationException">Only the variances were asked for.</exception>
    public ReadOnlySpan<double> Covariance(int step) => HasCovariances
        ? _covariances.AsSpan(Position.Checked(step, Count) * StateCount * StateCount, StateCount * StateCount)
        : throw new InvalidOperationException("Only the variances were kept. Ask for the covariances in the options.");

    /// <summary>The variance of one entry of the state.</summary>
    /// <param name="step">Counted from 0.</param>
    /// <param name="state">Counted from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such step or state.</exception>
    public double Variance(int step, int state) => HasCovariances
        ? Covariance(step)[Position.Checked(state, StateCount) * (StateCount + 1)]
        : _covariances[(Position.Checked(step, Count) * StateCount) + Position.Checked(state, StateCount)];
}

/// <summary>The mean and variance of the outputs, step by step, with the outputs of a step side by side. Immutable.</summary>
public sealed class OutputEstimates
{
    internal OutputEstimates(double[] mean, double[] variance) => (Mean, Variance) = (mean.Freeze(), variance.Freeze());

    /// <summary>The means.</summary>
    public ImmutableArray<double> Mean { get; }

    /// <summary>The variances.</summary>
    public ImmutableArray<double> Variance { get; }
}
