namespace CtsFast.Carma;

/// <summary>
/// Finds lasting shifts of the level among a stream's last points, by a generalised likelihood ratio test (Willsky and Jones,
/// 1976). For each possible first point it sets a step of the best size against the account so far, in which an outlier costs as
/// much as a point at the threshold. The test runs only when the last z are suspicious. No step allocates.
/// </summary>
internal sealed class ShiftDetector
{
    public const double LeastThreshold = 2;

    /// <summary>A shift has lasted for so many points. Fewer in a row are spikes.</summary>
    private const int FewestPoints = 4;

    /// <summary>A shift is looked for among so many points of each band.</summary>
    private const int PointsSearched = 10;

    /// <summary>
    /// After so many outliers in a row in one band the filter follows them, even if no step describes them well.
    /// </summary>
    private const int MostOutliers = 8;

    /// <summary>
    /// A shift's size is worked out again at every multiple of this many points, while its start is well remembered.
    /// </summary>
    private const int RefiningInterval = 8;

    private readonly ProcessModel _model;
    private readonly double[] _levels;
    private readonly int _window;
    private readonly PointReplay _blank, _before, _trial;

    /// <summary>The standardised innovations of one trial, by the position of the point.</summary>
    private readonly double[] _innovations = new double[RecentPoints.Capacity];
    private LastShift? _shift;

    public ShiftDetector(ProcessModel model, double threshold, RobustState? state)
    {
        if (!(threshold >= LeastThreshold && double.IsFinite(threshold)))
        {
            throw InvalidInputException.About(
                "threshold", $"The threshold for outliers is {Wording.Exact(threshold)}.", "Give 2 or more standard deviations.");
        }

        (_model, Threshold, _shift) = (model, threshold, state?.Shift);
        _levels = state is null ? new double[Math.Max(1, model.Bands.Length)] : [.. state.Levels];
        _window = Math.Min(PointsSearched * _levels.Length, RecentPoints.Capacity - 16);
        (_blank, _before, _trial) = (new(model), new(model), new(model));
        foreach (RecentPoint point in state?.Recent ?? [])
            Recent.Add(point);
    }

    public double Threshold { get; }

    public RecentPoints Recent { get; } = new();

    public ReadOnlySpan<double> Levels => _levels;

    /// <summary>
    /// The fall in deviance that a shift must bring. A chance outlier in a correlated series looks much like a step.
    /// </summary>
    private double LeastGain => (Threshold + 1.5) * (Threshold + 1.5);

    public RobustState GetState() => new(Threshold, [.. _levels], Recent.ToImmutable(), _shift);

    /// <summary>
    /// Remembers a point that the filter has judged. Where that changes the level, it sets the filter to what it would be had the
    /// level been known. Gives the number of outliers that a new shift explains, which are now taken in; null if there is no
    /// shift.
    /// </summary>
    public int? Add(in RecentPoint point, SwitchingFilter filter)
    {
        Recent.Add(point);
        _shift = _shift is { Age: < RecentPoints.Capacity - 16 } last ? last with { Age = last.Age + 1 } : null;
        if (IsSuspicious(point.Band) && Search(point.Band) is { } step)
        {
            int explained = 0;
            for (int i = step.First; i < Recent.Count; i++)
            {
                explained += Recent[i].IsOutlier && step.Moves(Recent[i]) ? 1 : 0;
                Recent[i].IsOutlier &= !step.Moves(Recent[i]);
            }

            _shift = new LastShift(Recent.Count - step.First, step.Band);
            Apply(step, filter);
            return explained;
        }

        if (_shift is { } recent && recent.Age % RefiningInterval == 0 && !point.IsOutlier)
        {
            Rewind(Recent.Count - recent.Age);
            Step change = Fit(Recent.Count - recent.Age, recent.Band, takesOutliers: false).Step;
            if (double.IsFinite(change.Size))
                Apply(change, filter);
        }

        return null;
    }

    /// <summary>
    /// Whether the last points hold an outlier or have a mean z far from 0, in all bands or in the last point's.
    /// </summary>
    private bool IsSuspicious(int band)
    {
        double sum = 0, bandSum = 0, limit = 0.5 * LeastGain;
        for (int count = 1, bandCount = 0; count <= Math.Min(_window, Recent.Count); count++)
        {
            ref RecentPoint point = ref Recent[Recent.Count - count];
            sum += point.Z;
            if (point.Band == band)
                (bandSum, bandCount) = (bandSum + point.Z, bandCount + 1);
            if (count >= FewestPoints && (point.IsOutlier || sum * sum > limit * count || bandSum * bandSum > limit * bandCount))
                return true;
        }

        return false;
    }

    /// <summary>The step that explains the last points best, in all bands or in one; null if none is called for.</summary>
    private Step? Search(int band)
    {
        int outliersInARow = 0;
        for (int i = Recent.Count - 1; i >= 0 && (Recent[i].Band != band || Recent[i].IsOutlier); i--)
            outliersInARow += Recent[i].Band == band ? 1 : 0;

        Step? best = null;
        double bestGain = outliersInARow >= MostOutliers ? double.NegativeInfinity : LeastGain;
        int earliest = Math.Max(0, Recent.Count - _window);
        Rewind(earliest);
        for (int first = earliest; first <= Recent.Count - FewestPoints; _before.Take(Recent[first++]))
        {
            double asJudged = DevianceAsJudged(first);
            for (int kind = 0; kind < (_levels.Length > 1 && Recent[first].Band == band ? 2 : 1); kind++)
            {
                (Step step, double deviance, int moved) = Fit(first, kind == 0 ? null : band, takesOutliers: true);
                if (moved >= FewestPoints && asJudged - deviance > bestGain && double.IsFinite(step.Size))
                    (best, bestGain) = (step, asJudged - deviance);
            }
        }

        return best;
    }

    /// <summary>Puts the first replay just before a point.</summary>
    private void Rewind(int point)
    {
        _before.CopyFrom(_blank);
        for (int i = 0; i < point; i++)
            _before.Take(Recent[i]);
    }

    /// <summary>Σ z² + log F from a point on.</summary>
    private double DevianceAsJudged(int first)
    {
        double deviance = 0;
        _trial.CopyFrom(_before);
        for (int i = first; i < Recent.Count; i++)
        {
            if (_trial.Predict(Recent[i]))
                deviance += Math.Log(_trial.Variance) + Math.Pow(Recent[i].IsOutlier ? Threshold : _trial.Take(Recent[i]), 2);
        }

        return deviance;
    }

    /// <summary>
    /// The step from a point on, by generalised least squares. The filter is linear, so the innovations s of a unit step are the
    /// difference of two runs. With v those of the data, the size is s·v/s·s, and the sum of squares falls by (s·v)²/s·s.
    /// </summary>
    private (Step Step, double Deviance, int Moved) Fit(int first, int? band, bool takesOutliers)
    {
        // Starting from the first innovation keeps the digits of a huge step.
        _trial.CopyFrom(_before);
        var step = new Step(first, band, _trial.Predict(Recent[first]) ? _trial.Scaled(Recent[first]) - _trial.Filter.Mean : 0);
        double deviance = 0, overlap = 0, norm = 0;
        int moved = 0;
        for (int run = 0; run < 2; run++)
        {
            _trial.CopyFrom(_before);
            for (int i = first; i < Recent.Count; i++)
            {
                ref RecentPoint point = ref Recent[i];
                if (!_trial.Predict(point))
                    continue;

                bool moves = step.Moves(point), isLeftOut = point.IsOutlier && !(takesOutliers && moves);
                double scaled = _trial.Scaled(point) - (moves ? step.Size + run : 0);
                double z = isLeftOut ? Threshold : (scaled - _trial.Filter.Mean) / Math.Sqrt(_trial.Variance);
                if (run == 0)
                {
                    _innovations[i] = z;
                    deviance += Math.Log(_trial.Variance) + (z * z);
                    moved += moves ? 1 : 0;
                }
                else
                {
                    overlap += (_innovations[i] - z) * _innovations[i];
                    norm += (_innovations[i] - z) * (_innovations[i] - z);
                }

                if (!isLeftOut)
                    _trial.Observe(point, scaled);
            }
        }

        return (step with { Size = step.Size + (overlap / norm) }, deviance - (overlap * overlap / norm), moved);
    }

    private void Apply(Step step, SwitchingFilter filter)
    {
        double Change(int band) => (step.Band ?? band) == band ? step.Size * Level.Of(_model, band).Unit : 0;
        for (int band = 0; band < _levels.Length; band++)
            _levels[band] += Change(band);
        Rewind(step.First);
        for (int i = step.First; i < Recent.Count; i++)
        {
            ref RecentPoint point = ref Recent[i];
            point.Level += Change(point.Band);
            point.Z = _before.Take(point);
        }

        filter.CopyFrom(_before.Filter);
    }

    /// <summary>A change of level from a remembered point on, in one band or in all, in units of the process's sd.</summary>
    private readonly record struct Step(int First, int? Band, double Size)
    {
        public bool Moves(in RecentPoint point) => (Band ?? point.Band) == point.Band;
    }
}
