using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Gives one trial its value, gradient and information from one pass, by spreading its differences over the lanes: lane 0 is
/// the model, and each further lane takes one small step from it.
/// </summary>
internal static unsafe class DifferenceLanes
{
    /// <summary>The least relative step of a lane. Where rounding is large, the step grows with its square root.</summary>
    private const double LeastStep = 1e-7;

    /// <summary>
    /// Uses the lane filter or the standard one. False, with the trial rejected, if that cannot give the answer.
    /// </summary>
    public static bool Evaluate(ProcessTrial trial, bool standard, Workspace workspace)
    {
        int n = trial.Point.Length, size = n + trial.Setup.MeanColumns;
        Span<double> values = workspace.TakeSpan<double>(n + 1), backward = workspace.TakeSpan<double>(n + 1);
        bool central = trial.Precise && !standard;
        double step = standard ? LeastStep : StepFor((trial.Near as ProcessTrial)?.Rounding ?? 0, central);
        trial.Wanted = Wanted.Information;
        if (trial.Setup.SolvesMeansFirst && !SolveMeans(trial, standard, workspace))
            return Reject(trial);
        for (bool again = true; again; step = StepFor(trial.Rounding, central))
        {
            if ((central && !Pass(trial, -step, standard, backward, workspace))
                || !Pass(trial, step, standard, values, workspace))
                return Reject(trial);
            again = !standard && (StepFor(trial.Rounding, central) / step is > 30 or < 0.01);
        }

        Span<double> inLanes = workspace.TakeSpan<double>(n * n), slopes = workspace.TakeSpan<double>(n);
        double mix = MixOf(trial);
        trial.Differences.CombineWithoutMeans(0.5 - (mix * mix), inLanes, workspace.TakeSpan<double>(size * size));

        // A forward difference holds half the curvature too, and that is known.
        for (int lane = 0; lane < n; lane++)
        {
            slopes[lane] = central
                ? 0.5 * (values[lane + 1] - backward[lane + 1])
                : values[lane + 1] - values[0] - (0.5 * inLanes[(lane * n) + lane]);
        }

        if (!standard)
            RootLimits.Pin(trial, slopes, inLanes);
        Dense.Apply(trial.Differences.Sensitivity, slopes, trial.Gradient);
        Dense.Sandwich(trial.Differences.Sensitivity, inLanes, trial.Information, n, n);
        return double.IsFinite(Dense.Dot(trial.Gradient, trial.Gradient) + Dense.Dot(trial.Information, trial.Information))
            || Reject(trial);
    }

    // Either mix gives the Fisher information in expectation, when Σbbᵀ has the weight ½ − mix².
    private static double MixOf(ProcessTrial trial) => trial.Problem.FollowsCts ? 0.5 : 0;

    /// <summary>The step that balances rounding against the error of the difference formula.</summary>
    private static double StepFor(double rounding, bool central) =>
        central ? Math.Max(1e-5, Math.Cbrt(rounding)) : Math.Max(LeastStep, Math.Sqrt(rounding));

    private static bool Reject(Trial trial)
    {
        trial.Value = double.PositiveInfinity;
        return false;
    }

    /// <summary>Filters the columns through the model alone, and holds the trial at their best coefficients.</summary>
    private static bool SolveMeans(ProcessTrial trial, bool standard, Workspace workspace)
    {
        trial.HasOwnOffsets = false;
        LaneModels model = trial.Problem.NewLanes(1, trial.Model, workspace);
        trial.Problem.Lay(model, 0, trial);
        LaneSums sums = trial.Setup.NewSums(model, workspace);
        if (standard)
            StandardPass.RunLane(model, 0, trial.Model, sums, trial.Setup.Series, workspace);
        else
            LanePass.Run(model, sums, null, [trial.Setup.Series], workspace);
        trial.Problem.Read(sums, 0, trial);
        return trial.HasOwnOffsets = double.IsFinite(trial.Value) && *sums.Rounding < ProcessProblem.RoundingLimit;
    }

    /// <summary>Filters all lanes, and fills in the trial and each lane's value. False if they are not usable.</summary>
    private static bool Pass(ProcessTrial trial, double step, bool standard, Span<double> values, Workspace workspace)
    {
        var (problem, setup) = (trial.Problem, trial.Setup);
        LaneModels models = problem.NewLanes(values.Length, trial.Model, workspace);
        problem.Lay(models, 0, trial);
        models.RepeatFrom(0);
        var perturbations = new Perturbations(trial, models, step);
        perturbations.StepExtras();
        if (!standard)
            perturbations.StepFactors();
        else if (!perturbations.StepCoordinates())
            return false;

        LaneSums sums = setup.SolvesMeansFirst ? new LaneSums(models.Stride, 0, workspace) : setup.NewSums(models, workspace);
        var information = new LaneInformation(models.Count, sums.MeanColumns, MixOf(trial), workspace);
        if (standard)
            StandardPass.Run(
                models, sums, information, setup.Series, problem.Coordinates.NewModel(), workspace, setup.Cancellation);
        else
            LanePass.Run(models, sums, information, [setup.Series], workspace);

        Span<double> shifts = workspace.TakeSpan<double>(trial.Means.Length);
        problem.Read(sums, 0, trial);
        for (int lane = 0; lane < values.Length; lane++)
        {
            values[lane] = lane == 0 ? trial.Value : setup.Objective(sums, lane, shifts, out _);
            if (!(double.IsFinite(values[lane]) && sums.Rounding[lane] < ProcessProblem.RoundingLimit))
                return false;
        }

        trial.Differences.Gather(information, sums.Product(0, 0, 0), trial.Factor, trial.MeanInformation);
        return true;
    }
}
