using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>A point of a <see cref="LaggedProblem"/>.</summary>
internal sealed class LaggedTrial(LaggedProblem problem) : Trial(problem)
{
    /// <summary>The trial of the other parameters on the shifted series, once it is evaluated.</summary>
    public ProcessTrial? Shifted { get; set; }
}

/// <summary>
/// A problem for the sampler whose parameters are those of a model, followed by the free lags. A lag's likelihood has kinks, so
/// its gradient is given as zero, and a climb stays at the peak that it starts from. Its information is a coarse difference.
/// </summary>
internal sealed class LaggedProblem(ProcessProblem inner, LagRanges ranges, IReadOnlyList<BandLag> fitted)
    : Problem(new ParameterSpace([.. inner.Space.Parameters, .. ranges.Free.Order().Select(band => WithPrior(ranges[band]))]))
{
    private readonly int[] _bands = [.. ranges.Free.Order()];

    public override double Cost => 12 * inner.Cost;

    public override double LongestStep => inner.LongestStep;

    public override Trial NewTrial() => new LaggedTrial(this);

    /// <summary>A point of the model at the fitted lags, and then with each lag at each of its first rivals.</summary>
    public IEnumerable<double[]> Starts(double[] point)
    {
        double[] best = [.. point, .. _bands.Select((band, i) => ranges[band].CoordinateOf(fitted[i].Lag.Value))];
        yield return best;
        for (int i = 0; i < _bands.Length; i++)
        {
            foreach (LagLikelihood rival in fitted[i].Rivals.Take(4))
                yield return LagSurface.With(best, point.Length + i, ranges[_bands[i]].CoordinateOf(rival.Lag));
        }
    }

    public override void Evaluate(ReadOnlySpan<Trial> trials)
    {
        var trial = (LaggedTrial)trials[0];
        int own = inner.Space.Count, all = Space.Count;
        trial.Wanted = trial.Wanted >= Wanted.Gradient ? Wanted.Information : Wanted.Value;
        if ((trial.Shifted = At(trial.Point, trial.Wanted, trial.AllowsFallback)) is not { IsUsable: true } shifted)
            return;
        shifted.Point.CopyTo(trial.Point, 0);
        (trial.Value, trial.NeededFallback, trial.Pinned) = (shifted.Value, shifted.NeededFallback, shifted.Pinned);
        if (trial.Wanted == Wanted.Value)
            return;

        Array.Clear(trial.Gradient);
        Array.Clear(trial.Information);
        shifted.Gradient.CopyTo(trial.Gradient, 0);
        for (int k = 0; k < own; k++)
            shifted.Information.AsSpan(k * own, own).CopyTo(trial.Information.AsSpan(k * all));
        for (int k = own; k < all; k++)
        {
            Estimate lag = fitted[k - own].Lag;
            double step = Math.Clamp((lag.Upper!.Value - lag.Lower!.Value) / (4 * Space[k].Unit), 1e-6, 1);
            double Rise(double by) =>
                (At(LagSurface.With(trial.Point, k, trial.Point[k] + by), Wanted.Value, true)?.Value ?? 1e300) - trial.Value;
            trial.Information[k * (all + 1)] = Math.Clamp(Rise(step) + Rise(-step), 0.01, 100) / (step * step);
        }
    }

    /// <summary>A lag with no prior is uniform over its range.</summary>
    private static Parameter WithPrior(Parameter lag) => lag with { Prior = lag.Prior ?? new PriorDensity(OfLog: false) };

    private ProcessTrial? At(double[] point, Wanted wanted, bool allowsFallback)
    {
        int own = inner.Space.Count, means = inner.Setup.MeanColumns;
        double[] lags = [.. inner.Setup.Lags];
        for (int i = 0; i < _bands.Length; i++)
            lags[_bands[i]] = Space.ValueAt(own + i, point[own + i]);
        if (LagSurface.Shifted(inner.Setup, ranges, lags) is not { } setup)
            return null;

        var problem = new ProcessProblem(setup, inner.Coordinates) { MayRegroup = false };
        var trial = new ProcessTrial(problem) { MeanInformation = new double[means * means], AllowsFallback = allowsFallback };
        problem.Prepare(trial.Ask(point.AsSpan(0, own), wanted, null));
        problem.Evaluate([trial]);
        return trial;
    }
}
