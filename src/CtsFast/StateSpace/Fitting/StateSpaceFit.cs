using System.Collections.Immutable;
using CtsFast.Estimation;

namespace CtsFast.StateSpace;

/// <summary>What is known of the parameters of a <see cref="StateSpaceFit"/>, and how long to search.</summary>
public sealed record StateSpaceFitOptions
{
    /// <summary>Fixed values, further bounds, and priors.</summary>
    public IReadOnlyList<ParameterRule> Rules { get; init => field = OptionList.Copy(value); } = [];

    /// <summary>The most trials from one start.</summary>
    public int MaxIterations { get; init; } = ArimaOptions.UsualIterations;
}

/// <summary>
/// Any state-space model whose matrices are a function of parameters, fitted by maximum likelihood, or to the posterior mode
/// where there are priors. The covariances are taken as they are given, with no further scale. Immutable.
/// </summary>
public sealed class StateSpaceFit : FitResult
{
    private const double Tolerance = 1e-8;

    private readonly Trial _optimum;
    private readonly List<double[]> _modes;

    private StateSpaceFit(StateSpaceProblem problem, Optima optima, Func<ReadOnlySpan<double>, StateSpaceModel> build, int count)
    {
        ParameterSpace space = problem.Space;
        (_optimum, Outcome) = (optima.Best.Best, optima.Best.Outcome!.Value);
        _modes = optima.Distinct.ConvertAll(climb => climb.Point.ToArray());
        double[] values = space.ValuesAt(_optimum.Point);
        (Estimates, Model) = ([.. values], build(values));
        (LogLikelihood, ObservedCount, ParameterCount) = (_optimum.PriorCost - _optimum.Value, count, space.FreeCount);
        var found = new Identifiability(_optimum);
        Covariance = new ParameterCovariance([.. space.Parameters.ToArray().Select(each => each.Name)], Measure(problem, found));
        StandardErrors = [.. values.Select((_, i) => Math.Sqrt(Covariance[i, i]))];
        Warnings = [.. Check(found.Status)];
    }

    /// <summary>The parameters, in the order in which they were given.</summary>
    public ImmutableArray<double> Estimates { get; }

    /// <summary>
    /// From the Hessian: 0 for a fixed one, and positive infinity for one that is on a bound or not identified.
    /// </summary>
    public ImmutableArray<double> StandardErrors { get; }

    /// <summary>The model at the estimates, for <see cref="Kalman.Run"/>.</summary>
    public StateSpaceModel Model { get; }

    /// <summary>Fits a model, from the parameters' start and from a few points around it.</summary>
    /// <param name="build">
    /// Makes the model from the parameters' values. Where it throws <see cref="InvalidInputException"/>, as the model's
    /// constructor does for a matrix that is no covariance, the search turns back.
    /// </param>
    /// <param name="parameters">Their names, starts and ranges.</param>
    /// <param name="values">The series, as for <see cref="Kalman.Run"/>.</param>
    /// <param name="options">Null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="InvalidInputException">
    /// The series, a parameter, a rule or the model at the start cannot be used.
    /// </exception>
    /// <exception cref="ComputationException">The start has no finite likelihood.</exception>
    public static StateSpaceFit Fit(
        Func<ReadOnlySpan<double>, StateSpaceModel> build,
        IReadOnlyList<StateSpaceParameter> parameters,
        ReadOnlySpan<double> values,
        StateSpaceFitOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(build);
        ArgumentNullException.ThrowIfNull(parameters);
        options ??= new StateSpaceFitOptions();
        SeriesFaults.CheckIterations(options.MaxIterations);
        ParameterSpace space = SpaceOf(parameters, options.Rules);
        double[] start = space.PointOf([.. parameters.Select(parameter => parameter.Start)]);
        StateSpaceModel model = build(space.ValuesAt(start));
        KalmanLikelihood first = Kalman.Likelihood(model, values, 0, cancellationToken);
        if (first.ObservedCount < Math.Max(1, space.FreeCount))
        {
            throw new InvalidInputException(
                InputProblem.TooFewPoints,
                $"Only {Wording.Count(first.ObservedCount, "value")} can enter the likelihood.",
                "Give more, or use a smaller model.");
        }

        var problem = new StateSpaceProblem(build, values.ToArray(), space, first, model.StateCount);
        var (limits, sequence) = (new SearchLimits(Tolerance, options.MaxIterations), new SpaceFilling(space.Count));
        List<LocalSearch> climbs = [new(problem, start, limits)];
        for (int index = 0; index < Math.Min(2 * space.FreeCount, 8); index++)
            climbs.Add(new LocalSearch(problem, [.. sequence.Point(index).Select((u, i) => start[i] + (4 * u) - 2)], limits));
        return EngineMetrics.Measure("statespace", values.Length, () =>
            Scheduler.Run(scheduler => new MultiStart().Run(scheduler, climbs), threads: 1, cancellationToken) is
            { Best.Best.IsUsable: true } optima
                ? new StateSpaceFit(problem, optima, build, first.ObservedCount)
                : throw new ComputationException("The likelihood is not finite around the start. Give another start."));
    }

    /// <summary>The 95% profile-likelihood interval of a parameter. An end that the data do not give is its bound.</summary>
    /// <param name="name">The parameter.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">There is no such parameter.</exception>
    public (double Lower, double Upper) Interval(string name, CancellationToken cancellationToken = default)
    {
        ParameterSpace space = _optimum.Problem.Space;
        int i = space.IndexOf(name) is >= 0 and var at
            ? at
            : throw SeriesFaults.Option(
                $"The model has no parameter '{name}'.", $"Its parameters are {string.Join(", ", Covariance.Names)}.");
        double End(int direction) => space.ValueAt(i, Scheduler.Run(
            scheduler => Profile.End(
                scheduler,
                _optimum,
                Profile.Coordinate(i),
                direction,
                _optimum.Value + Profile.Drop95,
                _optimum.Point[i] + (25 * direction)),
            threads: 1,
            cancellationToken));
        return space[i].IsFixed ? (Estimates[i], Estimates[i]) : (End(-1), End(1));
    }

    /// <summary>Draws from the posterior. A parameter without a prior is flat between its bounds.</summary>
    /// <param name="options">Null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">An option is out of range, or every parameter is fixed.</exception>
    public Posterior Sample(PosteriorOptions? options = null, CancellationToken cancellationToken = default) => Scheduler.Run(
        scheduler => Sampler.Run(new SamplingTarget(_optimum.Problem), _modes, options ?? new PosteriorOptions(), scheduler),
        threads: 1,
        cancellationToken);

    /// <summary>The size of the model and the log-likelihood, in one line.</summary>
    public override string ToString() =>
        $"{Wording.Count(Model.StateCount, "state")}; log-likelihood {Wording.Exact(Math.Round(LogLikelihood, 3))}";

    private protected override string DescribeStop() => Outcome.Describe(Tolerance);

    /// <summary>
    /// Each moves by factors far from 0, and by steps near it. One that cannot be negative may end far below its start.
    /// </summary>
    private static ParameterSpace SpaceOf(IReadOnlyList<StateSpaceParameter> parameters, IReadOnlyList<ParameterRule> rules)
    {
        HashSet<string> names = [];
        foreach (StateSpaceParameter parameter in parameters)
        {
            var (name, start, lower, upper) = (parameter.Name, parameter.Start, parameter.Lower, parameter.Upper);
            if (string.IsNullOrEmpty(name) || !names.Add(name) || !(double.IsFinite(start) && lower <= start && start <= upper))
            {
                throw SeriesFaults.Option(
                    $"The parameter '{name}' cannot be used.",
                    "Give each a name of its own, and a finite start within its range.");
            }
        }

        Parameter[] all =
        [
            .. parameters.Select(each => new Parameter(
                each.Name, Transform.Asinh, each.Start == 0 ? 1 : Math.Abs(each.Start) * (each.Lower >= 0 ? 1e-3 : 1))
            {
                Lower = each.Lower,
                Upper = each.Upper,
            }),
        ];
        ParameterRule.Check(rules, names);
        ParameterRule.Apply(rules, all);
        return new ParameterSpace(all);
    }

    /// <summary>The inverse Hessian of the identified parameters, or their inverse information where that is none.</summary>
    private double[] Measure(StateSpaceProblem problem, Identifiability found)
    {
        ParameterSpace space = problem.Space;
        int[] basis = found.Basis;
        double Objective(ReadOnlySpan<double> moved)
        {
            Trial trial = problem.NewTrial().Ask(_optimum.Point, Wanted.Value, null);
            for (int j = 0; j < basis.Length; j++)
                trial.Point[basis[j]] = moved[j];
            bool isWithin = Array.TrueForAll(basis, i => trial.Point[i] >= space.Lower[i] && trial.Point[i] <= space.Upper[i]);
            trial.Value = isWithin ? problem.ValueOf(space.ValuesAt(trial.Point)) : double.NaN;
            space.AddPriors(trial);
            return trial.Value;
        }

        double[] hessian = NumericalHessian.Compute(
            Objective, Array.ConvertAll(basis, i => _optimum.Point[i]), Array.ConvertAll(basis, _ => 1.0));
        double[] inverse = (Estimation.Covariance.FromHessian(hessian, basis.Length) ?? found.BasisCovariance).Matrix;
        int n = space.Count;
        var covariance = new double[n * n];
        for (int k = 0; k < inverse.Length; k++)
        {
            var (i, j) = (basis[k / basis.Length], basis[k % basis.Length]);
            covariance[(i * n) + j] = inverse[k] * space[i].SlopeAt(Estimates[i]) * space[j].SlopeAt(Estimates[j]);
        }

        for (int i = 0; i < n; i++)
            covariance[i * (n + 1)] += found.Status[i] is ParameterStatus.Identified or ParameterStatus.Fixed ? 0 : double.NaN;
        return covariance;
    }

    private IEnumerable<FitWarning> Check(ParameterStatus[] status)
    {
        string Named(params ParameterStatus[] kinds) =>
            string.Join(", ", Covariance.Names.Where((_, i) => Array.IndexOf(kinds, status[i]) >= 0));

        if (!Converged)
            yield return new FitWarning(
                FitWarningKind.NotConverged, $"{StopMessage} Allow more iterations, or give another start.");
        if (Named(ParameterStatus.OnBound) is [_, ..] bound)
            yield return new FitWarning(FitWarningKind.Boundary, $"On a bound, and so without a standard error: {bound}.");
        if (Named(ParameterStatus.Flat, ParameterStatus.Confounded) is [_, ..] unknown)
            yield return new FitWarning(
                FitWarningKind.NotIdentified, $"The data do not determine {unknown}. Fix one, or give a prior.");
    }
}
