namespace CtsFast.Carma;

/// <summary>Takes remembered points through a filter again, to try another account of them. No step allocates.</summary>
internal sealed class PointReplay(ProcessModel model)
{
    /// <summary>Null before the first point.</summary>
    private double? _time;
    private bool _timeIsExact;
    private double _noise;

    public SwitchingFilter Filter { get; } = new(model.Process);

    /// <summary>The variance of the last prediction, noise included, for the unit-variance process.</summary>
    public double Variance => Filter.Variance + _noise;

    public void CopyFrom(PointReplay other)
    {
        Filter.CopyFrom(other.Filter);
        (_time, _timeIsExact) = (other._time, other._timeIsExact);
    }

    /// <summary>A point less its mean and level, in units of the process's sd.</summary>
    public double Scaled(in RecentPoint point)
    {
        Level level = Level.Of(model, point.Band);
        return (point.Value - level.Mean - point.Level) / level.Unit;
    }

    /// <summary>Predicts a point, in the same units. False for a second exact value at one time, which can add nothing.</summary>
    public bool Predict(in RecentPoint point)
    {
        (_, _, double unit, double noiseVariance, _) = Level.Of(model, point.Band);
        _noise = (point.Error / unit * (point.Error / unit)) + (noiseVariance / unit / unit);
        if (_noise == 0 && _timeIsExact && point.Time == _time)
            return false;
        Filter.Predict((point.Time - _time ?? 0) * model.Process.Rate, _noise);
        return true;
    }

    /// <summary>Takes in a value for the point that was last predicted.</summary>
    public void Observe(in RecentPoint point, double scaled)
    {
        Filter.Observe(scaled, _noise);
        _timeIsExact = _noise == 0 || (_timeIsExact && point.Time == _time);
        _time = point.Time;
    }

    /// <summary>Takes in a point as it stands, unless it is an outlier. Gives its z; 0 if it was not taken in.</summary>
    public double Take(in RecentPoint point)
    {
        if (point.IsOutlier || !Predict(point))
            return 0;
        double scaled = Scaled(point), z = (scaled - Filter.Mean) / Math.Sqrt(Variance);
        Observe(point, scaled);
        return z;
    }
}
