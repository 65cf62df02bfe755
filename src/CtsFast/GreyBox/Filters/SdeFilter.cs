using CtsFast.Numerics;
using CtsFast.StateSpace;

namespace CtsFast.GreyBox;

/// <summary>
/// The continuous-discrete Kalman filter, a step at a time. A step that fails returns false, and <see cref="Failure"/> says why.
/// It allocates nothing for a row, and serves one thread.
/// </summary>
internal sealed class SdeFilter
{
    private readonly Propagator _propagator;
    private readonly int _states;
    private readonly int _outputs;
    private readonly double[] _initial;
    private readonly double[] _observation;
    private readonly double[] _innovation;
    private readonly double[] _factor = new double[1];
    private readonly CancellationToken _cancellation;
    private (string Cause, AlignedData? Data, int Row) _failure = ("", null, 0);

    public SdeFilter(CompiledModel model, bool withTransition, CancellationToken cancellation)
    {
        (_states, _outputs, _cancellation) = (model.States.Length, model.Outputs.Length, cancellation);
        Evaluator = new Evaluator(model);
        _propagator = model.Offset is null
            ? new IntegratingPropagator(Evaluator, withTransition, cancellation)
            : new ExactPropagator(Evaluator);
        Update = new MeasurementUpdate(_states, _outputs);
        Mean = new double[_states];
        Covariance = new double[_states * _states];
        _initial = new double[_states];
        _observation = new double[model.Observation.Count];
        _innovation = new double[_outputs];
    }

    public Evaluator Evaluator { get; }

    public double[] Mean { get; }

    public double[] Covariance { get; }

    /// <summary>The last update, with its innovations.</summary>
    public MeasurementUpdate Update { get; }

    /// <summary>h, as of the last <see cref="Observe"/>.</summary>
    public ReadOnlySpan<double> Output => _observation.AsSpan(0, _outputs);

    /// <summary>C, likewise.</summary>
    public ReadOnlySpan<double> Design => _observation.AsSpan(_outputs, _outputs * _states);

    /// <summary>S, likewise.</summary>
    public ReadOnlySpan<double> Noise => _observation.AsSpan(_outputs * (1 + _states));

    public ComputationException Failure => new(
        $"{_failure.Cause} time {Wording.Exact(_failure.Data!.Times[_failure.Row])}{_failure.Data.Source.Place}. "
        + "Check the formulas, and the values of the parameters.");

    public void Load(ReadOnlySpan<double> parameters, Stepping stepping)
    {
        Evaluator.Load(parameters);
        parameters[.._states].CopyTo(_initial);
        _propagator.Reset(stepping);
    }

    /// <summary>Sets the state at the first row: x0, with by default the noise that builds up over the first interval.</summary>
    public bool Start(AlignedData data)
    {
        CompiledModel model = Evaluator.Model;
        _initial.CopyTo(Mean, 0);
        Array.Clear(Covariance);
        Evaluator.Run(model.InitialFactor, Mean, _factor);
        if (!(_factor[0] is >= 0 and < double.PositiveInfinity))
            return Fail("The initial covariance is negative or not finite at", data, 0);

        if (model.InitialIsDiagonal)
        {
            Dense.SetIdentity(Covariance, _states);
        }
        else if (data.Steps.AsSpan().IndexOfAnyExcept(0.0) is var first and >= 0)
        {
            Evaluator.Enter(data, first, holdInputs: true);
            if (!AdvancePart(data, first, data.Steps[first]))
                return false;
            _initial.CopyTo(Mean, 0);
        }

        Dense.Scale(Covariance, _factor[0]);
        return true;
    }

    /// <summary>Predicts from a row to the next, and gives the derivative of that step unless there is no room for it.</summary>
    public bool Advance(AlignedData data, int row, Span<double> transition = default)
    {
        _cancellation.ThrowIfCancellationRequested();
        if (data.Steps[row] > 0)
        {
            Evaluator.Enter(data, row);
            return AdvancePart(data, row, data.Steps[row], transition);
        }

        if (!transition.IsEmpty)
            Dense.SetIdentity(transition, _states);
        return true;
    }

    /// <summary>Predicts for some time from where the evaluator stands, between a row and the next.</summary>
    public bool AdvancePart(AlignedData data, int row, double length, Span<double> transition = default) =>
        _propagator.Advance(length, data.StepKinds[row], Mean, Covariance, transition)
        || Fail("The system equations have no finite solution, or need too many steps, after", data, row);

    /// <summary>Evaluates the observation equations at a row and the current mean.</summary>
    public void Observe(AlignedData data, int row)
    {
        Evaluator.Enter(data, row);
        Evaluator.Run(Evaluator.Model.Observation, Mean, _observation);
    }

    /// <summary>Updates the state with the outputs that a row has.</summary>
    public bool Absorb(AlignedData data, int row)
    {
        Observe(data, row);
        ReadOnlySpan<double> noise = Noise;
        for (int j = 0; j < _outputs; j++)
        {
            double value = data.Outputs[(row * _outputs) + j];
            _innovation[j] = value - _observation[j];
            if (double.IsNaN(value))
                continue;
            if (!double.IsFinite(_innovation[j]))
                return Fail("An observation equation has no finite value at", data, row);
            if (!(noise[(j * _outputs) + j] >= 0))
                return Fail("An observation variance is negative or not a number at", data, row);
        }

        return Update.Apply(Mean, Covariance, _innovation, Design, noise)
            || Fail("The covariance of the predicted outputs is not finite and positive definite at", data, row);
    }

    /// <summary>Throws the failure of a step that did not succeed.</summary>
    public void Require(bool succeeded)
    {
        if (!succeeded)
            throw Failure;
    }

    /// <summary>Notes why a step failed, in words that a time will follow, and returns false.</summary>
    public bool Fail(string cause, AlignedData data, int row)
    {
        _failure = (cause, data, row);
        return false;
    }
}
