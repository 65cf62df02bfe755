using CtsFast.Estimation;

namespace CtsFast.StateSpace;

/// <summary>Moves from the best orders so far to their neighbours, until none is better.</summary>
internal sealed class OrderSearch(double[] values, AutoArimaOptions options, CancellationToken cancellation)
{
    private const int MostPlain = 5, MostSeasonal = 2, MostModels = 150;

    /// <summary>A model with an inverse root this large forecasts badly, and is passed over.</summary>
    private const double NearUnit = 0.99;

    /// <summary>The neighbours of a model are tried while it is within this of the best criterion.</summary>
    private const double Margin = 1;

    private static readonly MultiStart Race = new() { RoughGain = 0.01 };

    private readonly List<Candidate> _ranked = [];
    private readonly HashSet<Orders> _seen = [];
    private readonly int _period = options.Period ?? 1;
    private (int Plain, int Seasonal) _differences;

    /// <summary>A model with every coefficient that a search can choose.</summary>
    public static ArimaOptions Largest =>
        new() { Order = new(MostPlain, 0, MostPlain), Seasonal = new(MostSeasonal, 0, MostSeasonal), Period = 1 };

    public IEnumerable<ArimaCandidate> Tried => _ranked.Select(each => new ArimaCandidate(each.Problem.Options, each.Score));

    private bool MayHaveConstant => options.AllowConstant && _differences.Plain + _differences.Seasonal <= 1;

    public ArimaFit Run()
    {
        ChooseDifferences();
        int s = _period > 1 ? 1 : 0;
        Add(new Orders(0, 0, 0, 0, false), null);
        foreach (var (p, q, sp, sq) in
            (ReadOnlySpan<(int, int, int, int)>)[(0, 0, 0, 0), (1, 0, s, 0), (0, 1, 0, s), (2, 2, s, s)])
            Try(new Orders(p, q, sp, sq, MayHaveConstant), null);
        while (true)
        {
            Explore();
            Candidate leader = _ranked[0];
            var fit = ArimaFit.Estimate(leader.Problem, leader.Point, cancellation);
            if (!IsNearUnit(leader.Problem, fit.Coefficients.AsSpan()) || _ranked is not [_, { Score: < double.MaxValue }, ..])
            {
                _ranked[0] = leader with { Score = fit.Score(options.Criterion) };
                return fit;
            }

            // Its rough climb had stopped on a ridge that leads to the unit circle.
            _ranked.RemoveAt(0);
            _ranked.Add(leader with { Score = double.PositiveInfinity });
        }
    }

    private static bool IsNearUnit(ArimaProblem problem, ReadOnlySpan<double> coefficients) =>
        Math.Max(problem.Shape.ArRadius(coefficients), problem.Shape.MaRadius(coefficients)) > NearUnit;

    /// <summary>Tries the neighbours of every model that is close to the best.</summary>
    private void Explore()
    {
        while (_ranked.Find(each => !each.IsExpanded) is { } next && next.Score <= _ranked[0].Score + Margin
            && _ranked.Count < MostModels)
        {
            next.IsExpanded = true;
            Orders own = next.Orders;
            for (int step = 0; step < 9; step++)
            {
                var (ar, ma) = ((step / 3) - 1, (step % 3) - 1);
                Try(own with { SeasonalP = own.SeasonalP + ar, SeasonalQ = own.SeasonalQ + ma }, next);
                Try(own with { P = own.P + ar, Q = own.Q + ma }, next);
            }

            Try(own with { HasConstant = MayHaveConstant && !own.HasConstant }, next);
        }
    }

    private void ChooseDifferences()
    {
        ParameterRule.Check(options.Rules, [.. options.Regressors.Select(regressor => regressor.Name)]);
        _ = new ArimaShape(new ArimaOptions
        {
            Order = new(0, options.Differences ?? 0, 0),
            Seasonal = new(0, options.SeasonalDifferences ?? 0, 0),
            Period = options.Period,
        });
        double[] errors = [.. values];
        SeriesFaults.CheckedMoments(errors);
        if (options.Regressors.Count > 0)
        {
            var line =
                ArimaFit.Fit(values, new ArimaOptions { Regressors = options.Regressors, Rules = options.Rules }, cancellation);
            errors = [.. line.Residuals];
        }

        errors = errors[Array.FindIndex(errors, double.IsFinite)..(Array.FindLastIndex(errors, double.IsFinite) + 1)];
        _differences =
            DifferenceTests.Choose(
                DifferencedSeries.Interpolate(errors), _period, options.Differences, options.SeasonalDifferences);
    }

    private void Try(Orders orders, Candidate? near)
    {
        int plain = Math.Min(_period > 1 ? Math.Min(MostPlain, _period - 1) : MostPlain, values.Length / 3);
        int seasonal = _period > 1 ? Math.Min(MostSeasonal, values.Length / (3 * _period)) : 0;
        if (Math.Min(Math.Min(orders.P, orders.Q), Math.Min(orders.SeasonalP, orders.SeasonalQ)) < 0)
            return;
        try
        {
            Add(
                new Orders(
                    Math.Min(orders.P, plain),
                    Math.Min(orders.Q, plain),
                    Math.Min(orders.SeasonalP, seasonal),
                    Math.Min(orders.SeasonalQ, seasonal),
                    orders.HasConstant),
                near);
        }
        catch (InvalidInputException fault) when (fault.Problem != InputProblem.NoVariation)
        {
            // The simplest model was usable, so this one is too large for the series, or its constant repeats a regressor.
            // A constant that leaves no variation is refused instead: without it a straight line would get a flat forecast.
        }
    }

    /// <summary>Fits a model from white noise, and from the neighbour that led to it.</summary>
    private void Add(Orders orders, Candidate? near)
    {
        if (!_seen.Add(orders))
            return;
        var seasonal = new ArimaOrder(orders.SeasonalP, _differences.Seasonal, orders.SeasonalQ);
        var problem = ArimaProblem.Of(values, new ArimaOptions
        {
            Order = new(orders.P, _differences.Plain, orders.Q),
            Seasonal = seasonal,
            Period = options.Period,
            IncludeMean = orders.HasConstant,
            Drift = orders.HasConstant && _differences.Plain + _differences.Seasonal == 1,
            Regressors = options.Regressors,
            Rules = options.Rules,
            MaxIterations = options.MaxIterations,
        });
        var limits = new SearchLimits(1e-3, Math.Min(options.MaxIterations, 60));
        List<LocalSearch> climbs = [new(problem, problem.PointOf([]), limits)];
        if (near is not null)
        {
            double[] start = problem.PointOf([]);
            for (int i = 0; i < start.Length; i++)
                start[i] = near.Problem.Space.IndexOf(problem.Space[i].Name) is >= 0 and var at ? near.Point[at] : start[i];
            climbs.Add(new LocalSearch(problem, start, limits));
        }

        Optima optima = Scheduler.Run(scheduler => Race.Run(scheduler, climbs), threads: 1, cancellation);
        var candidate = new Candidate(orders, problem, problem.Invertible(optima.Best.Point), double.PositiveInfinity);
        foreach (LocalSearch climb in optima.Distinct)
        {
            double[] point = problem.Invertible(climb.Point), searched = problem.ValuesAt(point);
            if (IsNearUnit(problem, searched))
                continue;
            Regression regression = problem.Regression;
            KalmanLikelihood sums = regression.Likelihood.Evaluate(regression.SetOf(searched), regression.Searched).Likelihood;
            double score =
                InformationCriteria.Score(options.Criterion, sums.LogLikelihood, regression.FreeCount, sums.ObservedCount);
            candidate = double.IsNaN(score) ? candidate : candidate with { Point = point, Score = score };
            break;
        }

        int place = _ranked.FindIndex(other => other.Score > candidate.Score);
        _ranked.Insert(place < 0 ? _ranked.Count : place, candidate);
    }

    private readonly record struct Orders(int P, int Q, int SeasonalP, int SeasonalQ, bool HasConstant);

    private sealed record Candidate(Orders Orders, ArimaProblem Problem, double[] Point, double Score)
    {
        public bool IsExpanded { get; set; }
    }
}
