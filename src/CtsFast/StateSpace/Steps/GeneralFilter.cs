using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// The filter for any model: several outputs, matrices that vary, points without variance, a <see cref="WideStart"/>. While it
/// has such a start, the state is <see cref="Mean"/> + Aδ, with <see cref="Covariance"/> given δ. It serves one thread.
/// </summary>
internal sealed class GeneralFilter(StateSpaceModel model)
{
    /// <summary>δ is merged into the state once it adds no more than this many times the largest other variance.</summary>
    private const double Narrow = 1e4;

    private readonly int _n = model.StateCount, _outputs = model.OutputCount;
    private readonly SparseTransition _transition = new(model.Transition, transposed: false);
    private readonly double[] _vector = new double[model.StateCount], _loading = new double[model.StateCount];
    private readonly double[] _scratch = new double[model.StateCount * model.StateCount];
    private readonly double[] _innovation = new double[model.OutputCount];
    private double[] _loadings = [], _whitenedLoadings = [];
    private WideStart? _start;
    private int _nit;

    public MeasurementUpdate Update { get; } = new(model.StateCount, model.OutputCount);

    public double[] Mean { get; } = new double[model.StateCount];

    public double[] Covariance { get; } = new double[model.StateCount * model.StateCount];

    /// <summary>The length of δ; 0 if there is none, or no longer.</summary>
    public int Width { get; private set; }

    /// <summary>A, states × <see cref="Width"/>.</summary>
    public Span<double> Loadings => _loadings.AsSpan(0, _n * Width);

    /// <summary>BA of the last row, for the B of <see cref="Update"/>.</summary>
    public ReadOnlySpan<double> WhitenedLoadings => _whitenedLoadings.AsSpan(0, Update.Count * Width);

    public StartRegression Regression { get; private set; } = new(0);

    /// <summary>v/√F of the last row; NaN where an output did not enter the likelihood.</summary>
    public double[] Residuals { get; } = new double[model.OutputCount];

    public KalmanLikelihood Likelihood { get; set; }

    /// <summary>The length of what <see cref="Save"/> writes.</summary>
    public int SavedLength => _n * (1 + _n + Width);

    /// <summary>Goes to the step before the first.</summary>
    public void Reset(int nit, WideStart? start)
    {
        (_nit, _start, Width, Likelihood) = (nit, start, start?.Count ?? 0, default);
        model.InitialState.CopyTo(Mean);
        model.InitialCovariance.Entries.CopyTo(Covariance, 0);
        if (_loadings.Length != _n * Width)
            (_loadings, _whitenedLoadings, Regression) = (new double[_n * Width], new double[_outputs * Width], new(Width));
        Regression.Reset(start?.Precisions);
        start?.Loadings.CopyTo(_loadings, 0);
    }

    public KalmanLikelihood Run(ReadOnlySpan<double> values, int nit, FilterTrace trace, StoredSteps? stored)
    {
        int points = values.Length / _outputs;
        Reset(nit, model.NeedsWideStart(nit) ? model.WideStartAt(nit) : null);
        bool mayHandOver = Width > 0;
        for (int t = 0; t < Math.Max(points, trace.Predictions.Length / _outputs); t++)
        {
            trace.Cancellation.ThrowIfCancellationRequested();
            _nit = t < points || Width > 0 ? nit : -1;
            Advance(t);
            if (mayHandOver && Width == 0 && t < points)
            {
                if (SingleOutputFilter.TryResume(model, values, t, Mean, Covariance, trace, out KalmanLikelihood rest))
                    return Likelihood.Plus(rest);
                mayHandOver = false;
            }

            if (!trace.Predictions.IsEmpty)
                Predict(t, trace.Predictions[(t * _outputs)..], trace.Variances[(t * _outputs)..]);
            if (t >= points)
                continue;

            if (!Observe(t, values.Slice(t * _outputs, _outputs)))
                throw Fault(t, values);
            Merge(t);
            Keep(t, trace);
            if (stored is not null)
            {
                model.Transition.At(t).CopyTo(stored.Transition(t));
                stored.Record(t, Update, Mean, Covariance);
            }
        }

        return Likelihood;
    }

    /// <summary>Predicts the state of a step from that of the step before.</summary>
    public void Advance(int step)
    {
        _transition.MoveTo(step);
        _transition.Apply(Mean, 1, _vector);
        if (step == 0 || step <= _nit)
        {
            (_start is null ? model.FirstCovariance(_nit) : _start.Covariance).CopyTo(Covariance);
            return;
        }

        _transition.Sandwich(Covariance, model.StateNoise.At(step), _scratch);
        if (Width == 0)
            return;
        _transition.Apply(Loadings, Width, _scratch);

        // Loadings that die away would end as subnormal numbers, which are slow.
        foreach (ref double loading in step % 8 == 0 ? Loadings : default)
            loading = Math.Abs(loading) < 1e-100 ? 0 : loading;
    }

    /// <summary>
    /// The outputs of a predicted state, noise included. One that depends on a diffuse start has no finite variance.
    /// </summary>
    public void Predict(int step, Span<double> means, Span<double> variances)
    {
        for (int i = 0; i < _outputs; i++)
        {
            ReadOnlySpan<double> row = model.Design.At(step).Slice(i * _n, _n);
            Span<double> loading = _loading.AsSpan(0, Width);
            Dense.Multiply(row, Covariance, _vector, 1, _n, _n);
            Dense.Multiply(row, Loadings, loading, 1, _n, Width);
            if (Width > 0)
                Regression.Decorrelate(loading);
            means[i] = Dense.Dot(row, Mean) + Dense.Dot(loading, Regression.Means);
            variances[i] = Dense.Dot(row, _vector) + model.ObservationNoise.At(step)[i * (_outputs + 1)]
                + (Width > 0 ? Regression.Covariance(loading, loading) : 0);
        }
    }

    /// <summary>Conditions a predicted state on a row. False, with the state untouched, if the row has no density.</summary>
    public bool Observe(int step, ReadOnlySpan<double> values)
    {
        Dense.Apply(model.Design.At(step), Mean, _innovation);
        for (int i = 0; i < _outputs; i++)
        {
            _innovation[i] = values[i] - _innovation[i];
            if (!double.IsFinite(_innovation[i]) && !double.IsNaN(values[i]))
                return false;
        }

        if (!Update.Apply(Mean, Covariance, _innovation, model.Design.At(step), model.ObservationNoise.At(step)))
            return false;

        Dense.Multiply(Update.Design, Loadings, _whitenedLoadings, Update.Count, _n, Width);
        for (int i = 0, row = 0; i < _outputs; i++)
        {
            Residuals[i] = double.NaN;
            if (double.IsNaN(Update.Variances[i]))
                continue;
            var (innovation, weight) = Width == 0 ? (Update.Whitened[row], 1) : Regress(row);
            row++;
            if (weight == 0)
                continue;
            Residuals[i] = innovation * Math.Sqrt(weight);
            Likelihood = Likelihood.Plus(new(1, Residuals[i] * Residuals[i], Math.Log(Update.Variances[i] / weight)));
        }

        // A −= Wᵀ(BA).
        for (int k = 0; Width > 0 && k < Update.Count * _n; k++)
            Dense.AddScaled(Loadings.Slice(k % _n * Width, Width), -Update.Gains[k], WhitenedLoadings[(k / _n * Width)..]);
        return true;
    }

    /// <summary>Explains why <see cref="Observe"/> refused a row of some values.</summary>
    public Exception Fault(int step, ReadOnlySpan<double> values) =>
        double.IsFinite(Dense.Norm(Covariance) + Dense.Norm(Mean))
        && !values.ContainsAny(double.PositiveInfinity, double.NegativeInfinity)
            ? SeriesFaults.Impossible(step)
            : SeriesFaults.NotFinite(values);

    /// <summary>Merges δ into the state if the points have narrowed it enough. It looks every few steps.</summary>
    public void Merge(int step)
    {
        if (Width == 0 || (step + 1) % (1 + (Width / 8)) != 0 || step + 1 < Width / _outputs || Regression.Precisions.Contains(0))
            return;

        Moments(default, default, _vector);
        double usual = Math.Max(_start!.Noise, Covariance[WideStart.Largest(Covariance, _n) * (_n + 1)]);
        foreach (double variance in _vector)
        {
            if (!(variance <= Narrow * usual))
                return;
        }

        Moments(Mean, Covariance, default);
        Width = 0;
    }

    /// <summary>The moments of the state itself, δ included. An empty span skips one.</summary>
    public void Moments(Span<double> mean, Span<double> covariance, Span<double> variances)
    {
        Loadings.CopyTo(_scratch);
        if (!covariance.IsEmpty)
            Covariance.CopyTo(covariance);
        for (int i = 0; i < _n; i++)
        {
            Span<double> row = _scratch.AsSpan(i * Width, Width);
            if (Width > 0)
                Regression.Decorrelate(row);
            if (!mean.IsEmpty)
                mean[i] = Mean[i] + Dense.Dot(row, Regression.Means);
            if (!variances.IsEmpty)
                variances[i] = Math.Max(0, Covariance[i * (_n + 1)]) + (Width > 0 ? Regression.Covariance(row, row) : 0);
            for (int j = 0; Width > 0 && !covariance.IsEmpty && j <= i; j++)
                covariance[(j * _n) + i] = covariance[(i * _n) + j] += Regression.Covariance(row, _scratch.AsSpan(j * Width));
        }
    }

    /// <summary>Writes the mean, the covariance and the loadings.</summary>
    public void Save(Span<double> to)
    {
        Mean.CopyTo(to);
        Covariance.CopyTo(to[_n..]);
        Loadings.CopyTo(to[(_n * (1 + _n))..]);
    }

    /// <summary>Goes back to what <see cref="Save"/> wrote.</summary>
    public void Restore(ReadOnlySpan<double> from)
    {
        Width = (from.Length / _n) - 1 - _n;
        from[.._n].CopyTo(Mean);
        from.Slice(_n, _n * _n).CopyTo(Covariance);
        from[(_n * (1 + _n))..].CopyTo(Loadings);
    }

    private (double Innovation, double Weight) Regress(int row)
    {
        Span<double> x = _loading.AsSpan(0, Width), sizes = Regression.Sizes, precisions = Regression.Precisions;
        ReadOnlySpan<double> design = Update.Design.Slice(row * _n, _n);
        for (int j = 0; j < Width; j++)
        {
            for (int i = 0; precisions[j] == 0 && i < _n; i++)
                sizes[j] = Math.Max(sizes[j], Math.Abs(design[i] * _loadings[(i * Width) + j]));
        }

        WhitenedLoadings.Slice(row * Width, Width).CopyTo(x);
        return Regression.Add(x, Update.Whitened[row]);
    }

    private void Keep(int step, FilterTrace trace)
    {
        if (!trace.Residuals.IsEmpty)
            Residuals.CopyTo(trace.Residuals[(step * _outputs)..]);
        if (!trace.Means.IsEmpty)
        {
            Moments(
                trace.Means[(step * _n)..],
                trace.Covariances.IsEmpty ? default : trace.Covariances[(step * _n * _n)..],
                trace.StateVariances.IsEmpty ? default : trace.StateVariances[(step * _n)..]);
        }
    }
}
