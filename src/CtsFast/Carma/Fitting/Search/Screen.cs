using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>Scores many starts of one order at once, one to a lane, so that only the promising ones are climbed.</summary>
internal static unsafe class Screen
{
    private const int LanesAtOnce = 32;

    /// <summary>Passes spent on each start's level, where there is no closed form for it.</summary>
    private const int LevelPasses = 3;

    /// <summary>The starts in the order given, each with its value; infinite where the lanes cannot tell it.</summary>
    public static Start[] Score(FitSetup setup, List<Shape> shapes, ReadOnlySpan<double> extras)
    {
        var starts = new Start[shapes.Count];
        for (int first = 0; first < starts.Length; first += LanesAtOnce)
        {
            setup.CancellationToken.ThrowIfCancellationRequested();
            Score(setup, shapes, first, extras, starts.AsSpan(first, Math.Min(LanesAtOnce, starts.Length - first)));
        }

        return starts;
    }

    private static void Score(FitSetup setup, List<Shape> shapes, int first, ReadOnlySpan<double> extras, Span<Start> starts)
    {
        using Workspace workspace = Workspace.Rent();
        int count = starts.Length;
        var models = new LaneModels(count, shapes[0].Order, shapes[0].MaOrder, setup.Bands, workspace)
        {
            Rate = setup.Rate,
            Unit = setup.Unit,
        };
        var sums = new LaneSums(models.Stride, setup.MeanColumns, workspace);
        Span<double> shifts = workspace.TakeSpan<double>(setup.Bands);
        Span<double> trials = workspace.TakeSpan<double>(count * extras.Length);
        Span<double> best = workspace.TakeSpan<double>(count * extras.Length);
        Span<double> values = workspace.TakeSpan<double>(count);
        values.Fill(double.PositiveInfinity);
        for (int lane = 0; lane < count; lane++)
        {
            models.SetShape(lane, shapes[first + lane]);
            extras.CopyTo(trials[(lane * extras.Length)..]);
        }

        for (int pass = 0; pass < (setup.Concentrated ? 1 : LevelPasses); pass++)
        {
            for (int lane = 0; lane < count; lane++)
                setup.Observe(models, lane, trials[(lane * extras.Length)..], setup.Moments.Means);
            models.RepeatFrom(count - 1);
            LanePass.Run(models, sums, null, setup.Series, workspace);
            for (int lane = 0; lane < count; lane++)
            {
                Span<double> trial = trials.Slice(lane * extras.Length, extras.Length);
                double value = setup.Objective(sums, lane, shifts, out _);
                if (!(sums.Rounding[lane] < 1e-4 && double.IsFinite(value)))
                    continue;
                if (value < values[lane])
                {
                    values[lane] = value;
                    trial.CopyTo(best[(lane * extras.Length)..]);
                }

                // The errors dilute the level's hold on the residuals, so go further than their excess alone suggests.
                if (!setup.Concentrated)
                    trial[0] +=
                        Math.Clamp(1.5 * Math.Log(sums.SolveMeans(lane, shifts, false).Squares / setup.Series.Count), -6, 9);
            }
        }

        for (int lane = 0; lane < count; lane++)
            starts[lane] =
                new Start(shapes[first + lane], best.Slice(lane * extras.Length, extras.Length).ToArray(), values[lane]);
    }
}
