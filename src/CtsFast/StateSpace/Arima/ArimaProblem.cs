using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// An <see cref="ArimaLikelihood"/> as a search sees it. Partial autocorrelations stand in for ar and sar, so that it cannot
/// leave the stationary region. The moving averages may cross the edge of invertibility, where many optima lie.
/// </summary>
/// <param name="likelihood">The series and the orders.</param>
/// <param name="quick">Whether to filter the differences, and not the values.</param>
internal sealed class ArimaProblem(ArimaLikelihood likelihood, bool quick)
    : InnovationProblem(Describe(likelihood.Shape), likelihood.Values.Length)
{
    public const double Tolerance = 1e-8;

    private const int MaxIterations = 300;

    /// <summary>The bound on a partial autocorrelation.</summary>
    private const double MostPartial = 1 - 3e-8;

    /// <summary>About how many multiplications the spread starts may cost, for each trial that all of them make.</summary>
    private const double Budget = 5e7;

    /// <summary>A trial is reflected into the invertible region once an inverse root of a moving average is this large.</summary>
    private const double ReflectionRadius = 1.1;

    /// <summary>Moving averages give many optima, some at the end of a long flat valley, so slow climbs stay in.</summary>
    private static readonly MultiStart Race =
        new() { RoughGain = 1e-4, LeastTrials = 20, Patience = 1000, JoiningDistance = 0.02 };

    private readonly ArimaShape _shape = likelihood.Shape;

    public override double Cost =>
        (_shape.Count + 1.0) * likelihood.Values.Length * (_shape.States + 10) * (quick ? 4 : _shape.States);

    /// <summary>The invertible coefficients of the highest likelihood that the starts lead to.</summary>
    public async Job<(double[] Coefficients, SearchOutcome Outcome)> Maximize(Scheduler scheduler)
    {
        if (Space.Count == 0)
            return ([], new SearchOutcome(StopReason.Converged, 0, 0));

        var limits = new SearchLimits(1e-5, MaxIterations);
        List<LocalSearch> climbs = Starts(scheduler.Cancellation).ConvertAll(start => new LocalSearch(this, start, limits));
        LocalSearch rough = (await Race.Run(scheduler, climbs)).Best;
        if (!rough.Best.IsUsable)
            throw new ComputationException("No start has a finite likelihood. Use fewer differences, or rescale the values.");

        // R's prior on the start moves the optimum a little, the more so the further the series lies from 0.
        var exact = new ArimaProblem(likelihood, quick && (_shape.States > 200 || _shape.Delta.Length == 0));
        LocalSearch last =
            await RestartedSearch.Run(scheduler, exact, Invertible(rough.Point), new SearchLimits(Tolerance, 3 * MaxIterations));
        LocalSearch best = last.Best.IsUsable ? last : rough;
        SearchOutcome outcome = best.Outcome!.Value with { Iterations = rough.Iterations + last.Iterations };
        return (Coefficients(Invertible(best.Point)), outcome);
    }

    public override long Prepare(Trial trial)
    {
        trial.Relabelled = _shape.Invert(trial.Point, ReflectionRadius);
        return Alone;
    }

    protected override double Innovate(
        Trial trial, ReadOnlySpan<double> point, bool isCentre, Span<double> innovations, Span<double> variances) =>
        likelihood.Evaluate(Coefficients(point), quick, innovations, variances);

    private static ParameterSpace Describe(ArimaShape shape)
    {
        var parameters = new Parameter[shape.Count];
        for (int i = 0; i < parameters.Length; i++)
        {
            parameters[i] = shape.IsAr(i)
                ? new Parameter($"partial {shape.Name(i)}", Transform.Atanh) { Lower = -MostPartial, Upper = MostPartial }
                : new Parameter(shape.Name(i));
        }

        return new ParameterSpace(parameters);
    }

    private double[] Coefficients(ReadOnlySpan<double> point)
    {
        double[] coefficients = Space.ValuesAt(point);
        Levinson.FromPartials(coefficients.AsSpan(_shape.Ar));
        Levinson.FromPartials(coefficients.AsSpan(_shape.SeasonalAr));
        return coefficients;
    }

    private double[] Invertible(ReadOnlySpan<double> point)
    {
        double[] reflected = [.. point];
        _shape.Invert(reflected, 1 + 1e-9);
        return reflected;
    }

    /// <summary>White noise, the Yule-Walker autoregression, and points spread over the invertible region.</summary>
    private List<double[]> Starts(CancellationToken cancellation)
    {
        List<double[]> starts = [new double[Space.Count]];
        double[] partials = Levinson.YuleWalker(likelihood.Differences, _shape.Ar.End.Value, cancellation).Partials;
        if (partials.Length > 0 && Array.TrueForAll(partials, partial => Math.Abs(partial) < 1))
            starts.Add([.. partials, .. new double[Space.Count - partials.Length]]);

        int wanted = _shape.HasMa ? Math.Min(8 * _shape.ArmaCount, 48) : likelihood.HasGaps ? 4 : 0;
        var sequence = new SpaceFilling(_shape.ArmaCount);
        for (int index = 0; _shape.ArmaCount > 0 && index < Math.Min(wanted, Budget / Cost); index++)
        {
            // The cosine puts more of them near the edge, where the narrow optima are.
            partials = Array.ConvertAll(sequence.Point(index), place => 0.97 * Math.Cos(Math.PI * place));
            foreach (Range block in (ReadOnlySpan<Range>)[_shape.Ma, _shape.SeasonalMa])
            {
                Levinson.FromPartials(partials.AsSpan(block));
                Dense.Scale(partials.AsSpan(block), -1);
            }

            starts.Add([.. partials, .. new double[Space.Count - partials.Length]]);
        }

        return starts.ConvertAll(values => Space.PointOf(values));
    }
}
