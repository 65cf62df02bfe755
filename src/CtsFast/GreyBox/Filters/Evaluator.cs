using System.Runtime.CompilerServices;

namespace CtsFast.GreyBox;

/// <summary>
/// One thread's values for a model's kernels: the time, the inputs, the parameters and all that follows from them.
/// </summary>
internal sealed class Evaluator(CompiledModel model)
{
    private readonly double[] _slots = new double[model.SlotCount];
    private readonly int _inputs = model.Inputs.Length;
    private AlignedData _data = null!;
    private int _row;
    private double _origin;
    private bool _interpolates;

    public CompiledModel Model => model;

    public void Load(ReadOnlySpan<double> parameters)
    {
        parameters.CopyTo(_slots.AsSpan(1 + _inputs));
        model.Dynamics.Prepare(_slots);
        model.Observation.Prepare(_slots);
        model.InitialFactor.Prepare(_slots);
        model.Offset?.Prepare(_slots);
        model.Moments?.Prepare(_slots);
        model.Switches?.Prepare(_slots);
    }

    /// <summary>
    /// Goes to a row. With <paramref name="holdInputs"/> they stay put after it, even under first-order hold. Later moves count
    /// from <paramref name="origin"/> after the row.
    /// </summary>
    public void Enter(AlignedData data, int row, bool holdInputs = false, double origin = 0)
    {
        if (_data != data)
            _data = data;
        (_row, _origin) = (row, origin);
        _interpolates = model.Hold == InputHold.FirstOrder && !holdInputs;
        _slots[0] = data.Times[row];
        for (int i = 0; i < _inputs; i++)
            _slots[1 + i] = data.Inputs[(row * _inputs) + i];
    }

    /// <summary>Goes to some time after the row, at most as far as the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(double elapsed)
    {
        if (model.DriftMoves)
            Move(_origin + elapsed);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(Kernel kernel, double[] state, double[] results) => kernel.Run(_slots, state, results);

    private void Move(double elapsed)
    {
        _slots[0] = _data.Times[_row] + elapsed;
        if (!_interpolates)
            return;

        double share = Math.Min(1, elapsed / _data.Steps[_row]);
        double[] inputs = _data.Inputs;
        for (int i = 0, at = _row * _inputs; i < _inputs; i++, at++)
            _slots[1 + i] = inputs[at] + (share * (inputs[at + _inputs] - inputs[at]));
    }
}
