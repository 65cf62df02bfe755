using CtsFast.Carma;

namespace CtsFast;

/// <summary>
/// Follows a series one point at a time, in constant time and memory. A call that throws leaves the state as it was. One
/// thread at a time may use a filter, for forecasts too; any number of filters may share a model.
/// </summary>
public sealed class OnlineFilter
{
    private readonly SwitchingFilter _filter;
    private readonly ShiftDetector? _shifts;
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

    /// <summary>Starts a filter that leaves out spikes and follows lasting shifts, and raises an alarm for each.</summary>
    /// <param name="model">The model.</param>
    /// <param name="robust">When to raise an alarm; null for a plain filter.</param>
    /// <exception cref="InvalidInputException">The threshold is below 2, or not finite.</exception>
    public OnlineFilter(ProcessModel model, RobustOptions? robust)
        : this(model) => _shifts = robust is null ? null : new ShiftDetector(model, robust.Threshold, null);

    /// <summary>Goes on from a saved state, with the results of an unbroken run to within rounding.</summary>
    /// <param name="state">What <see cref="GetState"/> gave, in this or another process.</param>
    public OnlineFilter(OnlineState state)
        : this(state, null)
    {
    }

    /// <summary>Goes on from a saved state, plain or robust, as a robust filter.</summary>
    /// <param name="state">What <see cref="GetState"/> gave, in this or another process.</param>
    /// <param name="robust">When to raise an alarm; null goes on as the state was saved.</param>
    /// <exception cref="InvalidInputException">The threshold is below 2, or not finite.</exception>
    public OnlineFilter(OnlineState state, RobustOptions? robust)
        : this((state ?? throw new ArgumentNullException(nameof(state))).Model)
    {
        if ((robust ?? state.Robust) is { } options)
            _shifts = new ShiftDetector(Model, options.Threshold, state.RobustPart);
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

    /// <summary>The options of a robust filter; null for a plain one.</summary>
    public RobustOptions? Robust => _shifts is null ? null : new RobustOptions { Threshold = _shifts.Threshold };

    /// <summary>The number of points taken in, which leaves out outliers.</summary>
    public long Count { get; private set; }

    /// <summary>The time of the last point taken in; null if there is none.</summary>
    public double? LastTime => Count == 0 ? null : _lastTime;

    /// <summary>The log-likelihood of the points so far, as <see cref="ProcessModel.LogLikelihood"/> gives it.</summary>
    public double LogLikelihood { get; private set; }

    internal bool IsDiagonal => _filter.IsDiagonal;

    /// <summary>The time of the last point given, outlier or not; null if there is none.</summary>
    internal double? LatestTime => _shifts?.Recent is { Count: > 0 } recent ? recent[recent.Count - 1].Time : LastTime;

    /// <summary>
    /// Scores a point against the points before it, and takes it in unless a robust filter finds it an outlier. It allocates
    /// nothing.
    /// </summary>
    /// <param name="time">The point's time, no earlier than that of the point before.</param>
    /// <param name="value">Its value.</param>
    /// <param name="error">The standard deviation of its measurement error.</param>
    /// <param name="band">Its band. A model with bands needs it, and any other ignores it.</param>
    /// <exception cref="InvalidInputException">
    /// The time is earlier than the last, or repeats it with no error or noise; a number is not finite; the error is negative;
    /// or the model has no such band.
    /// </exception>
    /// <exception cref="ComputationException">The point has no finite likelihood in double precision.</exception>
    public OnlineUpdate Add(double time, double value, double error = 0, string? band = null) =>
        Model.IsPlain ? AddStationary(time, value, error, band, 0) : AddWithRegressors(time, value, [], error, band);

    /// <summary>
    /// <see cref="Add"/> for a model with regressors. The coefficients are taken as known. Under a transform, z is on its scale.
    /// </summary>
    /// <param name="time">The point's time, no earlier than that of the point before.</param>
    /// <param name="value">Its value.</param>
    /// <param name="regressors">The value of each of the model's regressors, in their order.</param>
    /// <param name="error">The standard deviation of its measurement error.</param>
    /// <param name="band">Its band. A model with bands needs it, and any other ignores it.</param>
    /// <exception cref="InvalidInputException">
    /// As for <see cref="Add"/>; or a regressor is absent, or the value is out of the transform's range.
    /// </exception>
    /// <exception cref="ComputationException">The point has no finite likelihood in double precision.</exception>
    public OnlineUpdate AddWithRegressors(
        double time, double value, ReadOnlySpan<double> regressors, double error = 0, string? band = null)
    {
        if (Model.IsPlain)
            return AddStationary(time, value, error, band, 0);

        double terms = Model.Regression?.At(time, regressors) ?? 0, logSlope = 0;
        if (Model.Transform is { } transform && double.IsFinite(value) && error >= 0)
            (value, logSlope) = (transform.Checked(value), transform.LogSlope(value));
        OnlineUpdate update = AddStationary(time, value - terms, error * Math.Exp(logSlope), band, logSlope);
        var (mean, variance) = (update.Predicted + terms, update.Sd * update.Sd);
        (mean, variance) = Model.Transform?.Moments(mean, variance) ?? (mean, variance);
        return new OnlineUpdate(mean, Math.Sqrt(variance), update.Z, update.LogLikelihood) { Alarm = update.Alarm };
    }

    /// <summary>
    /// Takes in a value that is transformed and less its regression, and the log of the transform's slope there.
    /// </summary>
    private OnlineUpdate AddStationary(double time, double value, double error, string? band, double logSlope)
    {
        double gap = GapTo(time);
        if (!(double.IsFinite(value) && double.IsFinite(error) && error >= 0))
            throw OnlineRefusals.BadPoint(value, error);
        (int index, double offset, double unit, double noiseVariance) = Levels(band);
        double noise = (error / unit * (error / unit)) + (noiseVariance / unit / unit);
        bool followsExact = _lastTimeIsExact && time == _lastTime;
        if (followsExact && noise == 0)
            throw OnlineRefusals.RepeatedTime(time);

        _filter.Predict(gap, noise);
        double predicted = offset + (unit * _filter.Mean);
        double sd = Math.Sqrt(_filter.Variance + noise);
        double scaled = (value - offset) / unit;
        double z = (scaled - _filter.Mean) / sd;
        bool isOutlier = Math.Abs(z) > _shifts?.Threshold && double.IsFinite(z);
        double logLikelihood = LogLikelihood + logSlope - Math.Log(sd * unit) - (0.5 * ((z * z) + Math.Log(Math.Tau)));
        if (!((isOutlier || double.IsFinite(logLikelihood)) && LaneSums.Epsilon < Likelihood.UsableRoundingLimit * sd))
            throw Likelihood.NotFinite();

        if (!isOutlier)
            _filter.Observe(scaled, noise);
        int? explained = _shifts?.Add(new RecentPoint(time, value, error, index, _shifts.Levels[index], z, isOutlier), _filter);
        Alarm alarm = explained is not null ? Alarm.Shift : isOutlier ? Alarm.Outlier : Alarm.None;
        if (alarm != Alarm.Outlier)
        {
            _lastTime = time;
            _lastTimeIsExact = followsExact || noise == 0;
            Count += (isOutlier ? 0 : 1) + (explained ?? 0);
            LogLikelihood = alarm == Alarm.None ? logLikelihood : LogLikelihood;
        }

        EngineMetrics.CountUpdate();
        return new OnlineUpdate(predicted, unit * sd, z, LogLikelihood) { Alarm = alarm };
    }

    /// <summary>Predicts from the points so far, and leaves the state as it is. It allocates nothing.</summary>
    /// <param name="time">A time no earlier than <see cref="LastTime"/>.</param>
    /// <param name="band">The band to predict. A model with bands needs it, and any other ignores it.</param>
    /// <exception cref="InvalidInputException">The time is too early or not finite, or the model has no such band.</exception>
    public OnlineForecast Forecast(double time, string? band = null) => ForecastWithRegressors(time, [], band);

    /// <summary><see cref="Forecast"/> for a model with regressors. The coefficients are taken as known.</summary>
    /// <param name="time">A time no earlier than <see cref="LastTime"/>.</param>
    /// <param name="regressors">The value of each of the model's regressors at that time, in their order.</param>
    /// <param name="band">The band to predict. A model with bands needs it, and any other ignores it.</param>
    /// <exception cref="InvalidInputException">As for <see cref="Forecast"/>, or a regressor is absent.</exception>
    public OnlineForecast ForecastWithRegressors(double time, ReadOnlySpan<double> regressors, string? band = null)
    {
        double gap = GapTo(time);
        (_, double offset, double unit, double noiseVariance) = Levels(band);
        offset += Model.Regression?.At(time, regressors) ?? 0;
        _filter.Predict(gap, double.PositiveInfinity);
        double mean = offset + (unit * _filter.Mean), variance = _filter.Variance * unit * unit;
        if (Model.Transform is not { } transform)
            return new OnlineForecast(mean, variance, variance + noiseVariance);
        var (expected, spread) = transform.Moments(mean, variance);
        return new OnlineForecast(expected, spread, transform.Moments(mean, variance + noiseVariance).Variance);
    }

    /// <summary>
    /// What the shifts that a robust filter has followed add to the model's mean, on the scale of any transform.
    /// </summary>
    /// <param name="band">The band. A model with bands needs it, and any other ignores it.</param>
    /// <exception cref="InvalidInputException">The model has no such band.</exception>
    public double GetShift(string? band = null) => _shifts?.Levels[Levels(band).Index] ?? 0;

    /// <summary>A snapshot that later points do not change.</summary>
    public OnlineState GetState()
    {
        (double[] mean, double[] root) = CanonicalBasis.FromStandard(Model.Process.Factored, _filter.Export());
        return new OnlineState(Model, Count, LastTime, _lastTimeIsExact, LogLikelihood, mean, root)
        {
            RobustPart = _shifts?.GetState(),
        };
    }

    /// <summary>
    /// A filter that goes on from here under another model, of any order, with this one's count and log-likelihood. A robust
    /// filter takes its last 128 points through the new model. A plain one remembers no points, and hands on its estimate of the
    /// process.
    /// </summary>
    /// <param name="model">The new model, for the same units of time and value.</param>
    /// <exception cref="InvalidInputException">The models differ in transform or have no band in common, or the new one has
    /// lags.</exception>
    public OnlineFilter WithModel(ProcessModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        bool IsKept(string? band) => band is null ? model.Bands.IsEmpty : model.Bands.Any(other => other.Name == band);
        string?[] kept = [.. Model.Bands.Select(band => band.Name).DefaultIfEmpty().Where(IsKept)];
        if (kept.Length == 0)
            throw OnlineRefusals.OtherBands();
        if (Model.Transform?.ToString() != model.Transform?.ToString())
            throw OnlineRefusals.OtherTransform();

        var next = new OnlineFilter(model, Robust);
        foreach (RecentPoint point in _shifts?.Recent.ToImmutable() ?? [])
        {
            string? band = Level.Of(Model, point.Band).Band;
            bool repeatsExact = next._lastTimeIsExact && point.Time == next._lastTime && point.Error == 0;
            if (IsKept(band) && !repeatsExact)
                next.AddStationary(point.Time, point.Value + ChangeOfTerms(model, point.Time, band), point.Error, band, 0);
        }

        if (next.Count == 0 && Count > 0)
            HandEstimateTo(next, kept[0]);
        (next.Count, next.LogLikelihood) = (Math.Max(Count, next.Count), LogLikelihood);
        return next;
    }

    /// <summary>
    /// Under a prior of N(0, 1), the value m/(1 − P) with the noise P/(1 − P) leaves the mean m and the variance P.
    /// </summary>
    private void HandEstimateTo(OnlineFilter next, string? band)
    {
        (_, double offset, double unit, _) = Levels(band);
        (_, double nextOffset, double nextUnit, _) = next.Levels(band);
        _filter.Predict(0, double.PositiveInfinity);
        double mean = (offset + (unit * _filter.Mean) + ChangeOfTerms(next.Model, _lastTime, band) - nextOffset) / nextUnit;
        double variance = Math.Clamp(_filter.Variance * (unit / nextUnit) * (unit / nextUnit), 0, 0.999);
        next._filter.Predict(0, variance / (1 - variance));
        next._filter.Observe(mean / (1 - variance), variance / (1 - variance));
        (next._lastTime, next._lastTimeIsExact) = (_lastTime, _lastTimeIsExact);
    }

    /// <summary>
    /// What a value less this model's regression gains, to be one less another's. Past regressors are not kept, so with any,
    /// the two whole means are taken to agree.
    /// </summary>
    private double ChangeOfTerms(ProcessModel other, double time, string? band) =>
        Model.Regression?.Regressors.Length > 0 || other.Regression?.Regressors.Length > 0
            ? Level.Of(other, band).Mean - Level.Of(Model, band).Mean
            : (Model.Regression?.At(time) ?? 0) - (other.Regression?.At(time) ?? 0);

    private double GapTo(double time)
    {
        if (!double.IsFinite(time))
            throw OnlineRefusals.NotFinite(time, "time");
        if (LatestTime is { } latest && time < latest)
            throw OnlineRefusals.EarlierTime(time, latest);
        return Count == 0 ? 0 : (time - _lastTime) * Model.Process.Rate;
    }

    /// <summary>A band's values are offset + unit·U + noise. The index is its position among the model's bands.</summary>
    private (int Index, double Offset, double Unit, double NoiseVariance) Levels(string? name)
    {
        int index = Model.Bands.IsEmpty ? 0 : IndexOf(Observations.BandNamed(Model, name ?? throw OnlineRefusals.NoBand(Model)));
        var level = Level.Of(Model, index);
        return (index, level.Mean + (_shifts?.Levels[index] ?? 0), level.Unit, level.NoiseVariance);
    }

    private int IndexOf(Band band) => Model.Bands.IndexOf(band, 0, ReferenceEqualityComparer.Instance);
}
