using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>
/// The objective as a search sees it. At each trial the integrator chooses its steps once, and the differences repeat them.
/// A trial close to the best point repeats that point's steps, so that the last small gains are not lost in noise.
/// </summary>
internal sealed class SdeProblem : InnovationProblem
{
    private const double NearBest = 0.02, NearPlan = 0.1;

    /// <summary>A trial that is this much worse than the best is not worth a gradient.</summary>
    private const double Hopeless = 10;

    /// <summary>A search starts by integrating this much more loosely than the result is reported.</summary>
    private const double Looseness = 300;

    public SdeProblem(SdeObjective objective)
        : this(
            objective,
            [.. objective.Model.Parameters.Select(parameter => Describe(parameter, objective.Options))],
            objective.Options.IntegrationTolerance is var full && objective.Model.Compiled.IsSmooth
                ? Math.Max(full, Math.Min(1e-5, Looseness * full))
                : 0.1 * full)
    {
    }

    private SdeProblem(SdeObjective objective, Parameter[] parameters, double accuracy)
        : base(new ParameterSpace(parameters), objective.Terms, objective.Threads) =>
        (Objective, Accuracy) = (objective, accuracy);

    public SdeObjective Objective { get; }

    /// <summary>The integration tolerance of its trials.</summary>
    public double Accuracy { get; }

    public override double LongestStep => 2;

    public override double Cost => (Objective.IsExact ? 100.0 : 2000.0) * Objective.Rows * Objective.Model.States.Length;

    protected override double Step => Objective.IsDifferentiable ? 1e-6 : 3e-5;

    public override Trial NewTrial() => new SdeTrial(this);

    /// <summary>The same problem with one more parameter fixed.</summary>
    public SdeProblem Fixing(int index, double value)
    {
        Parameter[] parameters = [.. Space.Parameters];
        parameters[index] = new Parameter(parameters[index].Name) { Lower = value, Upper = value };
        return new SdeProblem(Objective, parameters, Accuracy);
    }

    /// <summary>The same problem, integrated more accurately; null if it is at full accuracy.</summary>
    public SdeProblem? Tightened() => Objective.Options.IntegrationTolerance is var full && Accuracy > full && !Objective.IsExact
        ? new SdeProblem(Objective, [.. Space.Parameters], Math.Max(full, Accuracy / 30))
        : null;

    /// <summary>
    /// The same problem in smaller units, where a parameter has turned out so far below its unit that differences are too coarse;
    /// null if none has.
    /// </summary>
    public SdeProblem? Rescaled(Trial trial)
    {
        Parameter[]? parameters = null;
        for (int i = 0; i < Space.Count; i++)
        {
            double value = Space.ValueAt(i, trial.Point[i]);
            double error = Space[i].SlopeAt(value) / Math.Sqrt(trial.Information[i * (Space.Count + 1)]);
            double unit = Math.Max(Math.Abs(value), 10 * error);
            if (error < 1e-3 * Space[i].Unit && unit < 0.01 * Space[i].Unit && unit > 1e-200)
                (parameters ??= [.. Space.Parameters])[i] = Describe(Objective.Model.Parameters[i], Objective.Options, unit);
        }

        return parameters is null ? null : new SdeProblem(Objective, parameters, Accuracy);
    }

    protected override double Innovate(
        Trial trial, ReadOnlySpan<double> point, bool isCentre, Span<double> innovations, Span<double> variances)
    {
        var own = (SdeTrial)trial;
        double[] values = Space.ValuesAt(point);
        if (trial.Wanted == Wanted.Score)
            return Objective.Evaluate(values, new Pass(new Stepping(1e-4, MostSteps: 1000 + (200L * Objective.Terms)))).Objective;
        if (!isCentre)
            return Objective.Evaluate(values, own.Pass!, innovations, variances).Objective;

        Pass pass = Objective.NewPass(Accuracy);
        own.PlanPoint = [.. point];
        if (trial.Near is SdeTrial { Pass.Stepping.Plan.Count: > 0 and var steps } near)
        {
            if (IsWithin(NearBest, point, near.Point) && IsWithin(NearPlan, point, near.PlanPoint))
                (pass, own.PlanPoint) = (pass with { Stepping = near.Pass.Stepping }, near.PlanPoint);
            else
                pass = pass with { Stepping = pass.Stepping with { MostSteps = 10_000 + (30L * steps) } };
        }

        double value = Objective.Evaluate(values, pass, innovations, variances).Objective;
        own.Pass = pass.Repeated();
        return value > trial.Near?.Value + Hopeless ? double.NaN : value;
    }

    /// <summary>
    /// The coordinate is asinh(value/unit), stretched if the bounds are close. A parameter that cannot change sign has a small
    /// unit, so it moves by factors over most of its range, yet can reach a bound at 0 and come back from it.
    /// </summary>
    private static Parameter Describe(SdeParameter parameter, SdeOptions options, double? givenUnit = null)
    {
        if (!parameter.IsEstimated)
            return new Parameter(parameter.Name) { Lower = parameter.Value, Upper = parameter.Value };

        (double lower, double upper) = (parameter.Lower, parameter.Upper);
        double width = upper - lower, start = Math.Abs(parameter.Value);
        double unit = givenUnit ?? (lower >= 0 || upper <= 0
            ? 0.01 * (start > 0 ? start : Math.Min(1, width))
            : Math.Min(Math.Max(start, parameter.PriorSd ?? Math.Clamp(0.1 * width, 1, 3)), 0.5 * width));

        // The penalty is infinite on a bound.
        double Margin(double bound) =>
            options.BoundsPenalty > 0 && double.IsFinite(bound) ? 1e-10 * Math.Min(width, Math.Abs(bound) + unit) : 0;
        (lower, upper) = (lower + Margin(lower), upper - Margin(upper));
        double stretch = Math.Max(1, 2 / (Math.Asinh(upper / unit) - Math.Asinh(lower / unit)));
        return new Parameter(parameter.Name, Transform.Asinh, unit, stretch) { Lower = lower, Upper = upper };
    }

    private static bool IsWithin(double distance, ReadOnlySpan<double> point, double[] other)
    {
        for (int i = 0; i < point.Length; i++)
        {
            if (Math.Abs(point[i] - other[i]) >= distance)
                return false;
        }

        return true;
    }

    private sealed class SdeTrial(SdeProblem problem) : Trial(problem)
    {
        /// <summary>Repeats the steps and the outliers of its centre. Trials share a plan, which never changes.</summary>
        public Pass? Pass { get; set; }

        /// <summary>Where the steps were chosen.</summary>
        public double[] PlanPoint { get; set; } = [];
    }
}
