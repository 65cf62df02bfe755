using System.Collections.Immutable;

namespace CtsFast.StateSpace;

/// <summary>All that a <see cref="DiscreteFilter"/> knows at one step. Immutable.</summary>
public sealed class DiscreteState
{
    internal DiscreteState(
        StateSpaceModel model,
        long count,
        double logLikelihood,
        ImmutableArray<double> mean,
        ImmutableArray<double> covariance,
        ImmutableArray<double> start)
    {
        int n = model.StateCount, width = model.NeedsWideStart(0) ? model.WideStartAt(0).Count : 0;
        if (count < 0 || mean.Length != n || covariance.Length != n * n
            || !(start.IsEmpty || start.Length == width * (width + 3 + n)))
        {
            throw new InvalidInputException(
                InputProblem.ShapeMismatch, "The state does not fit its model.", "Use an earlier copy of it.");
        }

        (Model, Count, LogLikelihood, Mean, Covariance, Start) = (model, count, logLikelihood, mean, covariance, start);
    }

    /// <summary>The model.</summary>
    public StateSpaceModel Model { get; }

    /// <summary>The number of steps so far.</summary>
    public long Count { get; }

    /// <summary>The log-likelihood of those steps.</summary>
    public double LogLikelihood { get; }

    /// <summary>The state, given the δ of any wide start.</summary>
    internal ImmutableArray<double> Mean { get; }

    internal ImmutableArray<double> Covariance { get; }

    /// <summary>The regression on δ and then its loadings; empty once δ is merged into the state.</summary>
    internal ImmutableArray<double> Start { get; }
}
