using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The square-root filter in the standard form. It costs p³ a step, and serves where the modal filters would lose digits:
/// roots that are close, and prediction errors that are tiny beside the process.
/// </summary>
internal ref partial struct StandardFilter : IStepFilter
{
    private readonly int _order;
    private readonly Span<double> _output;
    private readonly StandardTransition _transition;
    private readonly Span<double> _states;

    /// <summary>R, with RRᵀ the covariance of the state.</summary>
    private readonly Span<double> _root;

    /// <summary>f = Rᵀh.</summary>
    private readonly Span<double> _seen;
    private readonly Span<double> _gain;
    private double _lastGap = double.NaN;

    /// <summary>A filter for a model driven at some intensity; with none given, at the one that makes its variance 1.</summary>
    public StandardFilter(FactoredModel factored, double? intensity, int columns, Workspace workspace)
    {
        var form = new StandardForm(factored, workspace);
        _order = factored.Order;
        _output = form.Output;
        Dense.Scale(_output, intensity is { } given ? Math.Sqrt(given) : 1 / Dense.Norm(_output));
        _transition = new StandardTransition(form, workspace);
        _states = workspace.TakeSpan<double>(columns * _order);
        _root = workspace.TakeSpan<double>(_order * _order);
        _seen = workspace.TakeSpan<double>(_order);
        _gain = workspace.TakeSpan<double>(_order);
        Dense.SetIdentity(_root, _order);
        Look();
    }

    public readonly double Variance => Dense.Dot(_seen, _seen);

    /// <summary>T − I of the last step that had a gap.</summary>
    public readonly ReadOnlySpan<double> Change => _transition.Change;

    /// <summary>h.</summary>
    public readonly ReadOnlySpan<double> Output => _output;

    /// <summary>The mean and variance of cᵀx in the first column. Its covariance with the state goes into the gain.</summary>
    public readonly (double Mean, double Variance) Project(ReadOnlySpan<double> c, Span<double> gain)
    {
        Dense.Multiply(c, _root, _gain, 1, _order, _order);
        Dense.Apply(_root, _gain, gain);
        return (Dense.Dot(c, State(0)), Dense.Dot(_gain, _gain));
    }

    /// <summary>Copies out the states, then R.</summary>
    public readonly void Save(Span<double> memory)
    {
        _states.CopyTo(memory);
        _root.CopyTo(memory[_states.Length..]);
    }

    public readonly void Load(scoped ReadOnlySpan<double> memory)
    {
        memory[.._states.Length].CopyTo(_states);
        memory.Slice(_states.Length, _root.Length).CopyTo(_root);
        Look();
    }

    public readonly double Mean(int column) => Dense.Dot(_output, State(column));

    public readonly void Observe(scoped ReadOnlySpan<double> innovations, double noiseVariance)
    {
        double variance = Variance + noiseVariance;
        Dense.Apply(_root, _seen, _gain);
        for (int column = 0; column < innovations.Length; column++)
            Dense.AddScaled(State(column), innovations[column] / variance, _gain);

        // Potter's update: R ← R − Rf·fᵀ/(F + √(F·noise)).
        double shrink = 1 / (variance + (Math.Sqrt(variance) * Math.Sqrt(noiseVariance)));
        for (int i = 0; i < _order; i++)
            Dense.AddScaled(_root.Slice(i * _order, _order), -shrink * _gain[i], _seen);
        Look();
    }

    public void Advance(double gap)
    {
        if (gap == 0)
            return;
        if (gap != _lastGap)
            _transition.Compute(_lastGap = gap);
        for (int column = 0; column < _states.Length / _order; column++)
            _transition.Move(State(column));
        _transition.Propagate(_root);
        Look();
    }

    private readonly Span<double> State(int column) => _states.Slice(column * _order, _order);

    private readonly void Look() => Dense.Multiply(_output, _root, _seen, 1, _order, _order);
}
