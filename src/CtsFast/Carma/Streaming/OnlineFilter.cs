using CtsFast.Carma;

namespace CtsFast;

/// <summary>
/// Follows a series one point at a time, in constant time and memory. A call that throws leaves the state as it was. One
/// thread at a time may use a filter, for forecasts too; any number of filters may share a model.
/// </summary>
public sealed class OnlineFilter
{
    private readonly SwitchingFilter _filter;
    private double _lastTime;
    private bool _lastTimeIsExact;

    /// <summary>Starts from the model's stationary distribution.</summary>
    /// <param name="model">The model.</param>
    /// <exception cref="InvalidInputException">The model's bands have lags.</exception>
    public OnlineFilter(ProcessModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (model.HasLags)
            throw OnlineRefusals.Lags();
        Model = model;
        _filter = new SwitchingFilter(model.Process);
    }

    /// <summary>Goes on from a saved state, with the results of an unbroken run to within rounding.</summary>
    /// <param name="state">What <see cref="GetState"/> gave, in this or another process.</param>
    public OnlineFilter(OnlineState state)
        : this((state ?? throw new ArgumentNullException(nameof(state))).Model)
    {
        Count = state.Count;
        LogLikelihood = state.LogLikelihood;
        _lastTime = state.LastTime ?? 0;
        _lastTimeIsExact = state.LastTimeIsExact;
        var standard = new double[Model.Order * (Model.Order + 1)];
        CanonicalBasis.ToStandard(Model.Process.Factored, state.Mean.AsSpan(), state.CovarianceRoot.AsSpan(), standard);
        _filter.Import(standard);
    }

    /// <summary>The model.</summary>
    public ProcessModel Model { get; }

    /// <summary>The number of points taken in.</summary>
    public long Count { get; private set; }

    /// <summary>The time of the last point; null if there is none.</summary>
    public double? LastTime => Count == 0 ? null : _lastTime;

    /// <summary>The log-likelihood of the points so far, as <see cref="ProcessModel.LogLikelihood"/> gives it.</summary>
    public double LogLikelihood { get; private set; }

    internal bool IsDiagonal => _filter.IsDiagonal;

    /// <summary>Scores a point against the points before it, and takes it in. It allocates nothing.</summary>
    /// <param name="time">The point's time, no earlier than <see cref="LastTime"/>.</param>
    /// <param name="value">Its value.</param>
    /// <param name="error">The standard deviation of its measurement error.</param>
    /// <param name="band">Its band. A model with bands needs it, and any other ignores it.</param>
    /// <exception cref="InvalidInputException">
    /// The time is earlier than the last, or repeats it with no error or noise; a number is not finite; the error is negative;
    /// or the model has no such band.
    /// </exception>
    /// <exception cref="ComputationException">The point has no finite likelihood in double precision.</exception>
    public OnlineUpdate Add(double time, double value, double error = 0, string? band = null)
    {
        double gap = GapTo(time);
        if (!(double.IsFinite(value) && double.IsFinite(error) && error >= 0))
            throw OnlineRefusals.BadPoint(value, error);
        (double offset, double unit, double noiseVariance) = Levels(band);
        double noise = (error / unit * (error / unit)) + (noiseVariance / unit / unit);
        bool followsExact = _lastTimeIsExact && time == _lastTime;
        if (followsExact && noise == 0)
            throw OnlineRefusals.RepeatedTime(time);

        _filter.Predict(gap, noise);
        double sd = Math.Sqrt(_filter.Variance + noise);
        double scaled = (value - offset) / unit;
        double z = (scaled - _filter.Mean) / sd;
        double logLikelihood = LogLikelihood - Math.Log(sd * unit) - (0.5 * ((z * z) + Math.Log(Math.Tau)));
        if (!(double.IsFinite(logLikelihood) && LaneSums.Epsilon < Likelihood.UsableRoundingLimit * sd))
            throw Likelihood.NotFinite();

        _filter.Observe(scaled, noise);
        _lastTime = time;
        _lastTimeIsExact = followsExact || noise == 0;
        Count++;
        LogLikelihood = logLikelihood;
        EngineMetrics.CountUpdate();
        return new OnlineUpdate(offset + (unit * _filter.Mean), unit * sd, z, logLikelihood);
    }

    /// <summary>Predicts from the points so far, and leaves the state as it is. It allocates nothing.</summary>
    /// <param name="time">A time no earlier than <see cref="LastTime"/>.</param>
    /// <param name="band">The band to predict. A model with bands needs it, and any other ignores it.</param>
    /// <exception cref="InvalidInputException">The time is too early or not finite, or the model has no such band.</exception>
    public OnlineForecast Forecast(double time, string? band = null)
    {
        double gap = GapTo(time);
        (double offset, double unit, double noiseVariance) = Levels(band);
        _filter.Predict(gap, double.PositiveInfinity);
        double variance = _filter.Variance * unit * unit;
        return new OnlineForecast(offset + (unit * _filter.Mean), variance, variance + noiseVariance);
    }

    /// <summary>A snapshot that later points do not change.</summary>
    public OnlineState GetState()
    {
        (double[] mean, double[] root) = CanonicalBasis.FromStandard(Model.Process.Factored, _filter.Export());
        return new OnlineState(Model, Count, LastTime, _lastTimeIsExact, LogLikelihood, mean, root);
    }

    private double GapTo(double time)
    {
        if (!double.IsFinite(time))
            throw OnlineRefusals.NotFinite(time, "time");
        if (Count == 0)
            return 0;
        return time >= _lastTime ? (time - _lastTime) * Model.Process.Rate : throw OnlineRefusals.EarlierTime(time, _lastTime);
    }

    /// <summary>A band's values are offset + unit·U + noise.</summary>
    private (double Offset, double Unit, double NoiseVariance) Levels(string? name)
    {
        if (Model.Bands.IsEmpty)
            return (Model.Mean, Model.Process.Sd, Model.NoiseVariance);
        Band band = Observations.BandNamed(Model, name ?? throw OnlineRefusals.NoBand(Model));
        return (band.Mean, Model.Process.Sd * band.Amplitude, Model.NoiseVariance + band.NoiseVariance);
    }
}
