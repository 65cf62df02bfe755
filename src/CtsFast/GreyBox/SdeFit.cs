using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>A grey-box model fitted by maximum likelihood or, where it has priors, maximum a posteriori. Immutable.</summary>
public sealed class SdeFit
{
    private SdeFit(SdeObjective objective, IReadOnlyList<SdeData> data, int[] free)
    {
        var search = new SdeSearch(objective, free);
        Curvature curvature = search.Run();
        Minimum = curvature.Polish();
        (Model, Data, Options, Free) = (objective.Model.WithValues(Minimum.Values), [.. data], objective.Options, free);
        Start = objective.Model;
        ObservedCount = objective.Observed;
        double[] covariance = curvature.Covariance();
        var estimates = new SdeEstimate[free.Length];
        for (int i = 0; i < free.Length; i++)
        {
            SdeParameter parameter = Model.Parameters[free[i]];
            double error = Math.Sqrt(covariance[i * (free.Length + 1)]);
            double p = Distributions.StudentTwoSided(parameter.Value / error, DegreesOfFreedom);
            estimates[i] = new SdeEstimate(
                parameter.Name, parameter.Value, error, p, parameter.Value * curvature.Slope(Minimum, i),
                objective.PenaltySlope(parameter));
        }

        Estimates = estimates.Freeze();
        Covariance = new ParameterCovariance(Array.ConvertAll(estimates, estimate => estimate.Name).Freeze(), covariance);
        Warnings = SdeAdvice.For(this, curvature, search.LeftStart);
    }

    /// <summary>The model, with the estimates as its values.</summary>
    public SdeModel Model { get; }

    /// <summary>The data sets that were fitted.</summary>
    public ImmutableArray<SdeData> Data { get; }

    /// <summary>The options that they were fitted with.</summary>
    public SdeOptions Options { get; }

    /// <summary>Whether the search reached an optimum.</summary>
    public bool Converged => Minimum.Converged;

    /// <summary>Why the search stopped.</summary>
    public StopReason StopReason => Minimum.Outcome.Reason;

    /// <summary>Why the search stopped, in words and numbers.</summary>
    public string StopMessage => Free.Length == 0 ? "Every parameter is fixed." : Minimum.Outcome.Describe(Options.Tolerance);

    /// <summary>The number of trials from the start that led here.</summary>
    public int Iterations => Minimum.Outcome.Iterations;

    /// <summary>The objective and its parts at the estimates.</summary>
    public SdeLikelihood Likelihood => Minimum.Likelihood;

    /// <summary>The number of output values that are not missing.</summary>
    public int ObservedCount { get; }

    /// <summary><see cref="ObservedCount"/> less the number of estimates.</summary>
    public int DegreesOfFreedom => ObservedCount - Free.Length;

    /// <summary>2·nll + 2k, for k estimates.</summary>
    public double Aic => 2 * (Likelihood.Nll + Free.Length);

    /// <summary>2·nll + k·log <see cref="ObservedCount"/>.</summary>
    public double Bic => (2 * Likelihood.Nll) + (Free.Length * Math.Log(ObservedCount));

    /// <summary>The estimated parameters, initial states first.</summary>
    public ImmutableArray<SdeEstimate> Estimates { get; }

    /// <summary>Their covariance. It is NaN for an estimate on its bound, and for one that the data do not determine.</summary>
    public ParameterCovariance Covariance { get; }

    /// <summary>What to know before trusting the fit.</summary>
    public ImmutableArray<FitWarning> Warnings { get; }

    internal Minimum Minimum { get; }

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

        return EngineMetrics.Measure("sde fit", objective.Observed, () => new SdeFit(objective, data, [.. free]));
    }

    /// <summary>The correlation of two estimates.</summary>
    /// <param name="row">A position in <see cref="Estimates"/>.</param>
    /// <param name="column">A position in <see cref="Estimates"/>.</param>
    public double Correlation(int row, int column) => row == column
        ? Covariance[row, row] / Covariance[row, row]
        : Math.Clamp(Covariance[row, column] / (Estimates[row].StandardError * Estimates[column].StandardError), -1, 1);

    /// <summary>The model and its negative log-likelihood, in one line.</summary>
    public override string ToString() => $"{Model}; nll {Wording.Exact(Math.Round(Likelihood.Nll, 3))}";
}
