using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The negative log-likelihood of CAR or CARMA models of one order on one series. Values and gradients take one trial to a
/// lane, in <see cref="SharedLanes"/>. The information takes a pass to itself, in <see cref="DifferenceLanes"/>.
/// </summary>
internal sealed unsafe class ProcessProblem(FitSetup setup, ModelCoordinates coordinates) : Problem(setup.SpaceOf(coordinates))
{
    /// <summary>Past this rounding error, differences and slopes are noise, and the standard filter takes over.</summary>
    public const double RoundingLimit = 1e-7;

    /// <summary>A model is all but deterministic when F is below this share of the mean square step between neighbours.</summary>
    private const double DeterministicShare = 1e-8;

    public FitSetup Setup => setup;

    public ModelCoordinates Coordinates => coordinates;

    /// <summary>Whether real roots that meet may change factors. That would move a parameter's name to other roots.</summary>
    public bool MayRegroup { get; init; } = setup.Options.Rules.Count == 0;

    /// <summary>The parameters that are estimated, whether by the search or in closed form.</summary>
    public int ParameterCount => Space.FreeCount + setup.MeanColumns + (setup.Concentrated ? 1 : 0) + setup.FreeLags
        + (setup.Options.Transform?.LambdaError is null ? 0 : 1);

    /// <summary>Whether cts's figures are defined. Its covariance comes from the Jacobian of the scaled residuals.</summary>
    public bool FollowsCts => coordinates.MaOrder is null && setup.Concentrated && setup.Series.Design is null;

    /// <summary>Far from the sampling the likelihood is flat in a log rate, and a long step could strand a root there.</summary>
    public override double LongestStep => coordinates is FactorCoordinates ? 3 : 8;

    /// <summary>A CAR model's likelihood is so nearly quadratic in φ that the information always pays.</summary>
    public override bool HasCheapGradient =>
        coordinates is FactorCoordinates && !setup.Marginalized && (setup.MeanColumns <= 1 || setup.SolvesMeansFirst);

    public override double Cost =>
        setup.Series.Count * (20.0 + (3 * coordinates.Order * coordinates.Order) + (setup.Terms * (8 + (0.5 * setup.Terms))));

    public override Trial NewTrial() => new ProcessTrial(this);

    /// <summary>A climb from a point, with the caller's limits and trace.</summary>
    public LocalSearch Climb(ReadOnlySpan<double> start, Trial? near, int number, int mostIterations = int.MaxValue) =>
        new(this, start, new SearchLimits(setup.Options.Tolerance, Math.Min(setup.Options.MaxIterations, mostIterations)), near)
        {
            Number = number,
            Trace = setup.Options.Trace is null ? null : Report,
        };

    public override long Prepare(Trial trial)
    {
        var own = (ProcessTrial)trial;
        (own.IsPlaced, own.HasOwnOffsets) = (coordinates.Place(own), false);
        if (trial.Wanted == Wanted.Gradient && !HasCheapGradient)
            trial.Wanted = Wanted.Information;
        if (trial.Wanted == Wanted.Information || !own.IsPlaced)
            return Alone;

        long flags =
            ((long)trial.Wanted * 8) + (setup.Concentrated ? 4 : 0) + (setup.HasLevel ? 32 : 0) + (setup.MeanColumns > 0 ? 2 : 0)
            + (coordinates is CarCoordinates ? 1 : 0);
        return (setup.LaneGroup << 24) + (flags << 16) + (coordinates.Order << 8) + (coordinates.MaOrder ?? byte.MaxValue);
    }

    public override void Evaluate(ReadOnlySpan<Trial> trials)
    {
        using Workspace workspace = Workspace.Rent();
        if (trials[0].Wanted != Wanted.Information && ((ProcessTrial)trials[0]).IsPlaced)
            SharedLanes.Evaluate(trials, workspace);
        foreach (Trial trial in trials)
        {
            if (trial is ProcessTrial { IsPlaced: true, Wanted: Wanted.Information } own)
                trial.NeededFallback = !DifferenceLanes.Evaluate(own, standard: false, workspace);
            if (trial is { NeededFallback: true, AllowsFallback: true, Wanted: >= Wanted.Gradient })
                DifferenceLanes.Evaluate((ProcessTrial)trial, standard: true, workspace);
        }
    }

    public LaneModels NewLanes(int count, FactoredModel factored, Workspace workspace) =>
        new(count, factored.Order, factored.MaOrder, setup.Bands, workspace, setup.Terms)
        { AtCarIntensity = coordinates is CarCoordinates };

    /// <summary>Puts a trial in a lane.</summary>
    public void Lay(in LaneModels models, int lane, ProcessTrial trial)
    {
        models.SetProcess(lane, trial.Model, setup.Rate, setup.Unit);
        setup.Observe(models, lane, trial.Extras, trial.Offsets);
    }

    /// <summary>Takes a trial's value and means from its lane.</summary>
    public void Read(in LaneSums sums, int lane, ProcessTrial trial)
    {
        Span<double> shifts = stackalloc double[setup.Bands + setup.Terms];
        ReadOnlySpan<double> offsets = trial.Offsets;
        trial.Value = setup.Objective(sums, lane, shifts, out double factor);
        (trial.Factor, trial.Rounding, trial.MeanGain) = (factor, sums.Rounding[lane], 0);
        for (int i = 0; i < trial.Means.Length; i++)
            trial.Means[i] = i < setup.Bands ? setup.Offset(trial.Extras, offsets, i) : offsets[i];
        for (int column = 0; column < sums.MeanColumns; column++)
        {
            trial.Means[setup.Bands - setup.BandColumns + column] += shifts[column] * setup.Unit;
            trial.MeanGain += shifts[column] * sums.Product(lane, column + 1, 0) / factor;
            for (int other = 0; trial.MeanInformation is { Length: > 0 } information && other <= column; other++)
                information[(column * setup.MeanColumns) + other] = sums.Product(lane, column + 1, other + 1) / factor;
        }

        // F can be so small only where the filter is near its rounding, or the level near zero.
        trial.Degenerate = trial.Value < -5 * setup.Series.Count
            && factor * Math.Exp(sums.LogDeterminant[lane] / setup.Series.Count) < DeterministicShare * setup.Moments.StepVariance
            && IsUndamped(trial.Model);
    }

    /// <summary>Whether the slowest mode outlasts the series many times over, as that of a line or a sine does.</summary>
    private bool IsUndamped(FactoredModel factored) =>
        Array.Exists(factored.Ar, factor => -factor.Roots.First.Real * setup.Series.Span * setup.Rate < 0.01);

    private void Report(LocalSearch climb) => setup.Options.Trace!(new FitProgress(
        coordinates.Order, coordinates.MaOrder, climb.Number, climb.Iterations, ProcessTrial.Of(climb).LogLikelihood,
        climb.Damping)
    {
        Coefficients = climb.Best.IsUsable ? coordinates.Coefficients(ProcessTrial.Of(climb).ModelPoint, setup.Rate)[..^1] : [],
    });
}
