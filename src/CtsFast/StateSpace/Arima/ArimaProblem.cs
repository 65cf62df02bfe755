using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// A regression with ARIMA errors as a search sees it. Partial autocorrelations stand in for ar and sar, so that it cannot leave
/// the stationary region. The moving averages may cross the edge of invertibility, where many optima lie. A polynomial with a
/// rule on a coefficient is searched in its coefficients, and never reflected.
/// </summary>
internal sealed class ArimaProblem : DifferencedProblem
{
    public const double Tolerance = 1e-8;

    /// <summary>The bound on a partial autocorrelation.</summary>
    private const double MostPartial = 1 - 3e-8;

    /// <summary>About how many nanoseconds the spread starts may cost, for each trial that all of them make.</summary>
    private const double Budget = 2e7;

    /// <summary>A trial is reflected into the invertible region once an inverse root of a moving average is this large.</summary>
    private const double ReflectionRadius = 1.1;

    /// <summary>Moving averages give many optima, some at the end of a long flat valley, so slow climbs stay in.</summary>
    private static readonly MultiStart Race =
        new() { RoughGain = 1e-4, LeastTrials = 20, Patience = 1000, JoiningDistance = 0.02 };

    private readonly Range[] _partials, _reflected;

    private ArimaProblem(ArimaOptions options, ArimaShape shape, Regression regression, Range[] partials)
        : base(regression, regression.SpaceWith(Describe(shape, partials)))
    {
        (Options, Shape, _partials) = (options, shape, partials);
        _reflected = Unruled(shape, options, shape.Ma, shape.SeasonalMa);
    }

    public ArimaOptions Options { get; }

    public ArimaShape Shape { get; }

    /// <summary>Checks a series and a model for it.</summary>
    public static ArimaProblem Of(double[] values, ArimaOptions options, bool? fillsGaps = null)
    {
        var shape = new ArimaShape(options);
        List<Regressor> regressors = [];
        if (shape.HasMean)
            regressors.Add(new Regressor("intercept", [.. values.Select(_ => 1.0)]));
        if (options.Drift)
            regressors.Add(new Regressor("drift", [.. values.Select((_, t) => t + 1.0)]));
        var regression = new Regression(shape, values, [.. regressors, .. options.Regressors], options.Rules, fillsGaps);
        return new ArimaProblem(options, shape, regression, Unruled(shape, options, shape.Ar, shape.SeasonalAr));
    }

    /// <summary>The invertible point of the highest likelihood that the starts lead to, or that one start does.</summary>
    public async Job<(double[] Point, SearchOutcome Outcome)> Maximize(Scheduler scheduler, double[]? start = null)
    {
        if (Space.FreeCount == 0)
        {
            double[] only = Space.PointOf(new double[Space.Count]);
            return Shape.ArRadius(ValuesAt(only)) < 1
                ? (only, new SearchOutcome(StopReason.Converged, 0, 0))
                : throw NotStationary();
        }

        var limits = new SearchLimits(1e-5, Math.Min(Options.MaxIterations - (Options.MaxIterations / 2), 300));
        List<double[]> starts = start is null ? await Starts(scheduler) : [start];
        LocalSearch rough = (await Race.Run(scheduler, starts.ConvertAll(point => new LocalSearch(this, point, limits)))).Best;
        if (!rough.Best.IsUsable)
        {
            throw Options.Rules.Count > 0
                ? NotStationary()
                : new ComputationException("No start has a finite likelihood. Use fewer differences, or rescale the values.");
        }

        LocalSearch last = await RestartedSearch.Run(
            scheduler, this, Invertible(rough.Point), new SearchLimits(Tolerance, Options.MaxIterations - rough.Iterations));
        LocalSearch best = last.Best.IsUsable ? last : rough;
        return (Invertible(best.Point), best.Outcome!.Value with { Iterations = rough.Iterations + last.Iterations });
    }

    public override long Prepare(Trial trial)
    {
        foreach (Range block in _reflected)
            trial.Relabelled |= ArimaShape.Invert(trial.Point.AsSpan(block), ReflectionRadius);
        return base.Prepare(trial);
    }

    public override double[] ValuesAt(ReadOnlySpan<double> point)
    {
        double[] coefficients = Space.ValuesAt(point);
        foreach (Range block in _partials)
            Levinson.FromPartials(coefficients.AsSpan(block));
        return coefficients;
    }

    public double[] Invertible(ReadOnlySpan<double> point)
    {
        double[] reflected = [.. point];
        foreach (Range block in _reflected)
            ArimaShape.Invert(reflected.AsSpan(block), 1 + 1e-9);
        return reflected;
    }

    /// <summary>The point at which each polynomial has some partial autocorrelations. Those left out are 0.</summary>
    public double[] PointOf(ReadOnlySpan<double> partials)
    {
        double[] values = [.. partials, .. new double[Shape.Count - partials.Length], .. Regression.FirstCoefficients];
        foreach (Range block in (ReadOnlySpan<Range>)[Shape.Ar, Shape.SeasonalAr])
        {
            if (!_partials.Contains(block))
                Levinson.FromPartials(values.AsSpan(block));
        }

        foreach (Range block in (ReadOnlySpan<Range>)[Shape.Ma, Shape.SeasonalMa])
        {
            Levinson.FromPartials(values.AsSpan(block));
            Dense.Scale(values.AsSpan(block), -1);
        }

        return Space.PointOf(values);
    }

    private static InvalidInputException NotStationary() => InvalidInputException.About(
        "fix", "No stationary model was found within the rules.", "Check the values, or use a difference for a unit root.");

    private static Range[] Unruled(ArimaShape shape, ArimaOptions options, params Range[] blocks) => Array.FindAll(
        blocks,
        block => block.Start.Value < block.End.Value && !options.Rules.Any(rule =>
            Enumerable.Range(block.Start.Value, block.End.Value - block.Start.Value).Any(i => shape.Name(i) == rule.Name)));

    private static IEnumerable<Parameter> Describe(ArimaShape shape, Range[] partials) => Enumerable.Range(0, shape.Count).Select(
        i => Array.Exists(partials, block => i >= block.Start.Value && i < block.End.Value)
            ? new Parameter(shape.Name(i), Transform.Atanh) { Lower = -MostPartial, Upper = MostPartial }
            : new Parameter(shape.Name(i)));

    /// <summary>White noise, the Yule-Walker autoregression, and points spread over the invertible region.</summary>
    private async Job<List<double[]>> Starts(Scheduler scheduler)
    {
        List<double[]> starts = [PointOf([])];
        DifferencedSeries series = Regression.Likelihood.Series;
        double[] errors = series.FillsGaps ? series.Columns[^1] : DifferencedSeries.Difference(series.Columns[^1], Shape.Delta);
        double[] partials = Levinson.YuleWalker(errors, Shape.Ar.End.Value, scheduler.Cancellation).Partials;
        if (partials.Length > 0 && Array.TrueForAll(partials, partial => Math.Abs(partial) < 1))
            starts.Add(PointOf(partials));

        int wanted =
            Shape.MaOrder > 0 || Options.Rules.Count > 0 ? Math.Min(8 * Shape.Count, 48) : series.Gaps.Length > 0 ? 4 : 0;
        var sequence = new SpaceFilling(Shape.Count);

        // The cosine puts more of them near the edge, where the narrow optima are.
        for (int index = 0; Shape.Count > 0 && index < Math.Min(wanted, Budget / Cost); index++)
            starts.Add(PointOf(Array.ConvertAll(sequence.Point(index), place => 0.97 * Math.Cos(Math.PI * place))));

        // Moving averages of the first order have few optima, which lie near the starts that score best.
        return Shape is { ArOrder: 0, Count: > 0 } && Options is { Order.Q: <= 1, Seasonal.Q: <= 1 }
            && MultiStart.Best(await MultiStart.Score(scheduler, this, starts), 3) is [_, ..] best
                ? best.ConvertAll(trial => trial.Point)
                : starts;
    }
}
