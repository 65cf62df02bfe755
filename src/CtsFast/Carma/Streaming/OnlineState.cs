using System.Collections.Immutable;
using CtsFast.Carma;
using CtsFast.Numerics;

namespace CtsFast;

/// <summary>
/// All that an <see cref="OnlineFilter"/> knows at one moment, with its model. Immutable. Its numbers mean the same on every
/// machine and LAPACK backend; the CtsFast.IO package stores them as JSON.
/// </summary>
public sealed class OnlineState
{
    /// <summary>Rebuilds a state from the properties of an earlier one.</summary>
    /// <param name="model">The model.</param>
    /// <param name="count">The number of points taken in.</param>
    /// <param name="lastTime">The time of the last point; null if there is none.</param>
    /// <param name="lastTimeIsExact">Whether a point at that time had neither error nor noise.</param>
    /// <param name="logLikelihood">The log-likelihood of the points.</param>
    /// <param name="mean">The p means of the state.</param>
    /// <param name="covarianceRoot">The p × p root of its covariance, row by row.</param>
    /// <exception cref="InvalidInputException">The numbers cannot be those of a state of this model.</exception>
    public OnlineState(
        ProcessModel model,
        long count,
        double? lastTime,
        bool lastTimeIsExact,
        double logLikelihood,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> covarianceRoot)
    {
        ArgumentNullException.ThrowIfNull(model);
        int order = model.Order;
        if (mean.Length != order || covarianceRoot.Length != order * order)
            throw Invalid(InputProblem.ShapeMismatch, $"its size is not that of a model of order {order}");
        if (count < 0 || (count == 0) != (lastTime is null))
            throw Invalid(InputProblem.InvalidOption, "its count of points and its last time disagree");
        if (!(double.IsFinite(lastTime ?? 0) && double.IsFinite(logLikelihood)))
            throw Invalid(InputProblem.NotFinite, "its last time or its log-likelihood is not finite");
        for (int i = 0; i < order; i++)
        {
            // Observations can only lower the stationary variances, which are 1.
            if (!(double.IsFinite(mean[i]) && Dense.Norm(covarianceRoot.Slice(i * order, order)) < 1.001))
                throw Invalid(InputProblem.InvalidOption, "a mean is not finite, or a variance is above the stationary one");
        }

        Model = model;
        Count = count;
        LastTime = lastTime;
        LastTimeIsExact = lastTimeIsExact;
        LogLikelihood = logLikelihood;
        Mean = [.. mean];
        CovarianceRoot = [.. covarianceRoot];
    }

    /// <summary>The model.</summary>
    public ProcessModel Model { get; }

    /// <summary>The number of points taken in.</summary>
    public long Count { get; }

    /// <summary>The time of the last point; null if there is none.</summary>
    public double? LastTime { get; }

    /// <summary>Whether a point at <see cref="LastTime"/> had neither error nor noise, which only one may.</summary>
    public bool LastTimeIsExact { get; }

    /// <summary>The log-likelihood of the points.</summary>
    public double LogLikelihood { get; }

    /// <summary>The mean of the state at <see cref="LastTime"/>, in a basis where the stationary covariance is I.</summary>
    public ImmutableArray<double> Mean { get; }

    /// <summary>R, row by row, with RRᵀ the covariance of the state in the same basis.</summary>
    public ImmutableArray<double> CovarianceRoot { get; }

    /// <summary>The options of a robust filter; null for a plain one. Only CtsFast.IO stores all of a robust state.</summary>
    public RobustOptions? Robust => RobustPart is null ? null : new RobustOptions { Threshold = RobustPart.Threshold };

    internal RobustState? RobustPart
    {
        get;
        init => field = value?.Suits(Model) != false
            ? value
            : throw Invalid(InputProblem.ShapeMismatch, "its recent points or its levels do not suit its model");
    }

    /// <summary>The same numbers, under a copy of the model.</summary>
    internal OnlineState Under(ProcessModel model) =>
        new(model, Count, LastTime, LastTimeIsExact, LogLikelihood, Mean.AsSpan(), CovarianceRoot.AsSpan())
        {
            RobustPart = RobustPart,
        };

    private static InvalidInputException Invalid(InputProblem problem, string cause) =>
        new(problem, $"The filter state is damaged: {cause}.", "Use an earlier copy, or filter the points again.");
}
