using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>A grey-box model fitted by maximum likelihood or, where it has priors, maximum a posteriori. Immutable.</summary>
/// <remarks>
/// Its log-likelihood is that of <see cref="Likelihood"/>, with any Huber threshold. The variance of an estimate on its
/// bound, or of one that the data do not determine, is positive infinity.
/// </remarks>
public sealed class SdeFit : FitResult
{
    private SdeFit(SdeObjective objective, IReadOnlyList<SdeData> data, int[] free)
    {
        var search = new SdeSearch(new SdeProblem(objective));
        SdeOptimum found = search.Run();
        var uncertainty = new SdeUncertainty(found);
        SdeOptimum optimum = uncertainty.AfterNewtonStep();

        (Start, Model, Free) = (objective.Model, objective.Model.WithValues(optimum.Values), free);
        (Data, Options, ObservedCount, ParameterCount) = ([.. data], objective.Options, objective.Observed, free.Length);
        (Outcome, Likelihood, LogLikelihood) = (optimum.Outcome, optimum.Likelihood, optimum.Likelihood.LogLikelihood);
        string[] names = Array.ConvertAll(free, position => Model.Parameters[position].Name);
        Covariance = new ParameterCovariance(names.Freeze(), uncertainty.CovarianceOf(free));
        Estimates = Tabulate(optimum);
        Warnings = SdeAdvice.For(this, search, found, uncertainty);
    }

    /// <summary>The model, with the estimates as its values.</summary>
    public SdeModel Model { get; }

    /// <summary>The data sets that were fitted.</summary>
    public ImmutableArray<SdeData> Data { get; }

    /// <summary>The options that they were fitted with.</summary>
    public SdeOptions Options { get; }

    /// <summary>The objective and its parts at the estimates.</summary>
    public SdeLikelihood Likelihood { get; }

    /// <summary><see cref="FitResult.ObservedCount"/> less the number of estimates.</summary>
    public int DegreesOfFreedom => ObservedCount - Free.Length;

    /// <summary>The estimated parameters, initial states first.</summary>
    public ImmutableArray<SdeEstimate> Estimates { get; }

    /// <summary>The model as it was given, whose values set the scales of the search.</summary>
    internal SdeModel Start { get; }

    /// <summary>The position of each estimate among the parameters.</summary>
    internal int[] Free { get; }

    /// <summary>Fits a model to independent data sets that share every parameter.</summary>
    /// <param name="model">The model, whose values are the start.</param>
    /// <param name="data">One or more data sets, each with a column for every input and output.</param>
    /// <param name="options">The objective and the search; null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="InvalidInputException">The data or the options cannot be used.</exception>
    /// <exception cref="ComputationException">Neither the start nor any point tried near it has a likelihood.</exception>
    public static SdeFit Fit(
        SdeModel model, IReadOnlyList<SdeData> data, SdeOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        var objective =
            new SdeObjective(model, AlignedData.All(model.Compiled, data), SdeOptions.Checked(options), cancellationToken);
        var free = new List<int>();
        for (int i = 0; i < model.Parameters.Length; i++)
        {
            if (model.Parameters[i].IsEstimated)
                free.Add(i);
        }

        if (objective.Observed <= free.Count - model.Compiled.Prior.Count)
        {
            throw new InvalidInputException(
                InputProblem.TooFewPoints,
                $"There are too few points: {Wording.Count(objective.Observed, "observed value")} for "
                + $"{Wording.Count(free.Count, "estimate")}.",
                "Give more data, or fix some parameters.");
        }

        return EngineMetrics.Measure("sde", objective.Observed, () => new SdeFit(objective, data, [.. free]));
    }

    /// <summary>What it takes to compare the fit with another, without its data.</summary>
    public SdeFitSummary Summarize() => SdeFitSummary.Of(this);

    /// <summary>The model and its log-likelihood, in one line.</summary>
    public override string ToString() => $"{Model}; log-likelihood {Wording.Exact(Math.Round(LogLikelihood, 3))}";

    private protected override string DescribeStop() =>
        Free.Length == 0 ? "Every parameter is fixed." : Outcome.Describe(Options.Tolerance);

    private ImmutableArray<SdeEstimate> Tabulate(SdeOptimum optimum)
    {
        var estimates = new SdeEstimate[Free.Length];
        for (int i = 0; i < Free.Length; i++)
        {
            SdeParameter parameter = Model.Parameters[Free[i]];
            double error = Math.Sqrt(Covariance[i, i]);
            double p = Distributions.StudentTwoSided(parameter.Value / error, DegreesOfFreedom);
            double slope = optimum.Trial.Gradient[Free[i]] / optimum.Jacobian(Free[i]);
            estimates[i] = new SdeEstimate(
                parameter.Name, parameter.Value, error, p, parameter.Value * slope,
                optimum.Problem.Objective.PenaltySlope(parameter));
        }

        return estimates.Freeze();
    }
}
