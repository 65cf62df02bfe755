using System.Runtime.CompilerServices;
using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>Evaluates a vector of trials of one kind, one to a lane, whichever series each belongs to.</summary>
internal static unsafe class SharedLanes
{
    /// <summary>A score only ranks a start, so it may keep fewer digits than a value.</summary>
    private const double ScoreRoundingLimit = 1e-4;

    /// <summary>The passes spent on a start's level, where there is no closed form for it.</summary>
    private const int LevelPasses = 2;

    public static void Evaluate(ReadOnlySpan<Trial> trials, Workspace workspace)
    {
        var first = (ProcessTrial)trials[0];
        LaneModels models = first.Problem.NewLanes(LaneDispatch.Count, first.Model, workspace);

        // Above the first order, starts are many, and the first estimate of the columns' coefficients serves to rank them.
        LaneSums sums = first is { Wanted: Wanted.Score, Order: > 1 }
            ? new LaneSums(models.Stride, first.Setup.BandColumns, workspace)
            : first.Setup.NewSums(models, workspace);
        SeriesOfLanes all = default;
        int distinct = 1;
        for (int lane = 0; lane < trials.Length; lane++)
        {
            var trial = (ProcessTrial)trials[lane];
            trial.Problem.Lay(models, lane, trial);
            distinct = (all[lane] = trial.Setup.Series) == all[0] ? distinct : trials.Length;
        }

        models.RepeatFrom(trials.Length - 1);
        ReadOnlySpan<TimeSeries> series = all[..distinct];
        if (first.Wanted == Wanted.Score)
            Score(trials, models, sums, series, workspace);
        else if (first.Wanted == Wanted.Value)
            Value(trials, models, sums, series, workspace);
        else if (first.Setup.SolvesMeansFirst)
            Gradient(trials, models, SolveMeans(trials, models, sums, series, workspace), series, workspace);
        else
            Gradient(trials, models, sums, series, workspace);
    }

    private static void Score(
        ReadOnlySpan<Trial> trials, in LaneModels models, in LaneSums sums, ReadOnlySpan<TimeSeries> series, Workspace workspace)
    {
        Span<double> moves = stackalloc double[trials.Length], shifts = stackalloc double[models.Bands + models.Columns];
        for (int pass = 0; pass < (((ProcessTrial)trials[0]).Setup.HasLevel ? LevelPasses : 1); pass++)
        {
            LanePass.Run(models, sums, null, series, workspace);
            for (int lane = 0; lane < trials.Length; lane++)
            {
                var trial = (ProcessTrial)trials[lane];
                double value = trial.Setup.Objective(sums, lane, shifts, out _);
                if (!(sums.Rounding[lane] < ScoreRoundingLimit && double.IsFinite(value)))
                    continue;
                if (value < trial.Value && moves[lane] != 0)
                    (trial.Point[trial.ModelPoint.Length], moves[lane]) = (trial.Extras[0] + moves[lane], 0);
                trial.Value = Math.Min(trial.Value, value);

                // The errors dilute the level's hold on the residuals, so go further than their excess alone suggests.
                double excess = sums.SolveMeans(lane, shifts, false).Squares / trial.Setup.Series.Count;
                double move = Math.Clamp(1.5 * Math.Log(excess), -6, 9), gain = Math.Exp(0.5 * move);
                moves[lane] += move;
                for (int band = 0; band < models.Bands; band++)
                    models.Amplitude[(band * models.Stride) + lane] *= gain;
            }
        }
    }

    private static void Value(
        ReadOnlySpan<Trial> trials, in LaneModels models, in LaneSums sums, ReadOnlySpan<TimeSeries> series, Workspace workspace)
    {
        LanePass.Run(models, sums, null, series, workspace);
        for (int lane = 0; lane < trials.Length; lane++)
        {
            var trial = (ProcessTrial)trials[lane];
            trial.NeededFallback = !(sums.Rounding[lane] < ProcessProblem.RoundingLimit);
            if (trial is { NeededFallback: true, AllowsFallback: true })
                StandardPass.RunLane(models, lane, trial.Model, sums, trial.Setup.Series, workspace);
            if (sums.Rounding[lane] < ProcessProblem.RoundingLimit)
                trial.Problem.Read(sums, lane, trial);
        }
    }

    /// <summary>Holds each lane at its best means, and returns room for the sums of a pass that has no mean columns.</summary>
    private static LaneSums SolveMeans(
        ReadOnlySpan<Trial> trials, in LaneModels models, in LaneSums sums, ReadOnlySpan<TimeSeries> series, Workspace workspace)
    {
        LanePass.Run(models, sums, null, series, workspace);
        for (int lane = 0; lane < trials.Length; lane++)
        {
            var trial = (ProcessTrial)trials[lane];
            trial.Problem.Read(sums, lane, trial);
            (trial.HasOwnOffsets, trial.Value) = (true, double.PositiveInfinity);
            trial.Problem.Lay(models, lane, trial);
        }

        return new LaneSums(models.Stride, 0, workspace);
    }

    private static void Gradient(
        ReadOnlySpan<Trial> trials, in LaneModels models, in LaneSums sums, ReadOnlySpan<TimeSeries> series, Workspace workspace)
    {
        var first = (ProcessTrial)trials[0];
        int n = first.ModelPoint.Length;
        var slopes = new LaneSlopes(n, models, workspace);
        GradientPass.Run(models, sums, slopes, first.Setup.Concentrated, series, workspace);
        Span<double> sensitivity = stackalloc double[n * n], byLocal = stackalloc double[n];
        for (int lane = 0; lane < trials.Length; lane++)
        {
            var trial = (ProcessTrial)trials[lane];
            for (int local = 0; local < n; local++)
                byLocal[local] = slopes.ByLocal[(local * models.Stride) + lane];
            RootLimits.Pin(trial, byLocal, []);
            sensitivity.Clear();
            trial.Problem.Coordinates.Differentiate(trial.Model, sensitivity, n);
            Dense.Apply(sensitivity, byLocal, trial.Gradient.AsSpan(0, n));
            trial.Setup.ReadSlopes(models, slopes, lane, trial.Gradient.AsSpan(n));
            bool isPrecise = sums.Rounding[lane] < ProcessProblem.RoundingLimit;
            trial.NeededFallback = !isPrecise || !double.IsFinite(Dense.Dot(trial.Gradient, trial.Gradient));
            if (!trial.NeededFallback)
                trial.Problem.Read(sums, lane, trial);
        }
    }

    [InlineArray(8)]
    private struct SeriesOfLanes
    {
        private TimeSeries _first;
    }
}
