namespace CtsFast.StateSpace;

/// <summary>What a <see cref="DiscreteFilter"/> had expected of a value. Variances are those of the model as given.</summary>
public readonly record struct DiscreteUpdate
{
    internal DiscreteUpdate(double mean, double variance, double residual) =>
        (Mean, Variance, Residual) = (mean, variance, residual);

    /// <summary>The prediction from the earlier steps.</summary>
    public double Mean { get; }

    /// <summary>Its variance, noise included; infinite while it depends on a diffuse start.</summary>
    public double Variance { get; }

    /// <summary>v/√F; NaN if the value was missing, or only fixed a diffuse start.</summary>
    public double Residual { get; }
}

/// <summary>
/// Filters a discrete model one step at a time, with the results of <see cref="Kalman.Run"/>. Adding a step and looking at the
/// state allocate nothing. It serves one thread at a time.
/// </summary>
public sealed class DiscreteFilter
{
    private readonly GeneralFilter _filter;
    private readonly double[] _mean, _covariance, _predictions, _variances, _before;

    /// <summary>Starts before the first step, from the model's a and Pn.</summary>
    /// <param name="model">The model.</param>
    public DiscreteFilter(StateSpaceModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        (Model, _filter) = (model, new GeneralFilter(model));
        _filter.Reset(0, model.NeedsWideStart(0) ? model.WideStartAt(0) : null);
        (_mean, _covariance) = (new double[model.StateCount], new double[model.StateCount * model.StateCount]);
        (_predictions, _variances) = (new double[model.OutputCount], new double[model.OutputCount]);
        _before = new double[_filter.SavedLength];
    }

    /// <summary>Goes on from a state, exactly as the filter that gave it would.</summary>
    /// <param name="state">From <see cref="GetState"/>.</param>
    public DiscreteFilter(DiscreteState state)
        : this((state ?? throw new ArgumentNullException(nameof(state))).Model)
    {
        int regression = state.Start.IsEmpty ? 0 : _filter.Regression.Numbers.Length;
        _filter.Restore([.. state.Mean, .. state.Covariance, .. state.Start.AsSpan()[regression..]]);
        state.Start.AsSpan()[..regression].CopyTo(_filter.Regression.Numbers);
        (Count, LogLikelihood) = (state.Count, state.LogLikelihood);
    }

    /// <summary>The model.</summary>
    public StateSpaceModel Model { get; }

    /// <summary>The number of steps so far, missing ones included.</summary>
    public long Count { get; private set; }

    /// <summary>The log-likelihood of the steps so far, under the model exactly as given.</summary>
    public double LogLikelihood { get; private set; }

    /// <summary>The state given the steps so far. The span is valid until the next step.</summary>
    public ReadOnlySpan<double> Mean
    {
        get
        {
            _filter.Moments(_mean, default, default);
            return _mean;
        }
    }

    /// <summary>Its covariance, row by row: infinite for what is still diffuse. The span is valid until the next step.</summary>
    public ReadOnlySpan<double> Covariance
    {
        get
        {
            _filter.Moments(default, _covariance, default);
            return _covariance;
        }
    }

    /// <summary>Takes in the next step of a model of one output.</summary>
    /// <param name="value">NaN for a missing one.</param>
    /// <exception cref="InvalidInputException">The value is infinite, or does not fit the model. Nothing has changed.</exception>
    /// <exception cref="ComputationException">The model makes the value impossible. Nothing has changed.</exception>
    public DiscreteUpdate Add(double value)
    {
        DiscreteUpdate update = default;
        Add(new ReadOnlySpan<double>(in value), new Span<DiscreteUpdate>(ref update));
        return update;
    }

    /// <summary>Takes in the next step.</summary>
    /// <param name="values">One for each output, with NaN for a missing one.</param>
    /// <param name="updates">Room for what was expected of each; or empty.</param>
    /// <exception cref="InvalidInputException">A value is infinite, or does not fit the model. Nothing has changed.</exception>
    /// <exception cref="ComputationException">The model makes the values impossible. Nothing has changed.</exception>
    public void Add(ReadOnlySpan<double> values, Span<DiscreteUpdate> updates)
    {
        if (values.Length != Model.OutputCount || (!updates.IsEmpty && updates.Length != values.Length))
        {
            throw new InvalidInputException(
                InputProblem.ShapeMismatch,
                $"The model has {Wording.Count(Model.OutputCount, "output")}.",
                "Give one value for each, with NaN for a missing one, and room for as many updates or for none.");
        }

        int step = StepAt(Count);
        Span<double> before = _before.AsSpan(0, _filter.SavedLength);
        _filter.Save(before);
        _filter.Likelihood = default;
        _filter.Advance(step);
        _filter.Predict(step, _predictions, _variances);
        if (!_filter.Observe(step, values))
        {
            Exception fault = _filter.Fault(step, values);
            _filter.Restore(before);
            throw fault;
        }

        _filter.Merge(step);
        (Count, LogLikelihood) = (Count + 1, LogLikelihood + _filter.Likelihood.UnscaledLogLikelihood);
        for (int i = 0; i < updates.Length; i++)
            updates[i] = new DiscreteUpdate(_predictions[i], _variances[i], _filter.Residuals[i]);
        EngineMetrics.CountUpdate();
    }

    /// <summary>The outputs of the next steps, noise included. The filter stays where it is.</summary>
    /// <param name="steps">How many.</param>
    /// <exception cref="InvalidInputException">The number is negative or too large.</exception>
    public OutputEstimates Forecast(int steps)
    {
        SeriesFaults.CheckSteps(steps);
        int outputs = Model.OutputCount;
        StepAt(Count + steps - 1);
        var (mean, variance) = (Kalman.Room(steps, outputs), Kalman.Room(steps, outputs));
        Span<double> before = _before.AsSpan(0, _filter.SavedLength);
        _filter.Save(before);
        for (int t = 0; t < steps; t++)
        {
            _filter.Advance(StepAt(Count + t));
            _filter.Predict(StepAt(Count + t), mean.AsSpan(t * outputs), variance.AsSpan(t * outputs));
        }

        _filter.Restore(before);
        return new OutputEstimates(mean, variance);
    }

    /// <summary>A copy of all that the filter knows, to store or to go on from.</summary>
    public DiscreteState GetState() => new(
        Model,
        Count,
        LogLikelihood,
        [.. _filter.Mean],
        [.. _filter.Covariance],
        _filter.Width == 0 ? [] : [.. _filter.Regression.Numbers, .. _filter.Loadings]);

    /// <summary>A constant model is the same at every step after the first, so its count may pass the range of an int.</summary>
    private int StepAt(long count)
    {
        Kalman.CheckSteps(Model, count + 1);
        return (int)Math.Min(count, int.MaxValue - 1);
    }
}
