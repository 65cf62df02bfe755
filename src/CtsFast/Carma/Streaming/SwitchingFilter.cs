using System.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Filters a process of variance 1 without seeing ahead: in the diagonal form while that keeps the digits of the predictions,
/// and in the standard form while it does not. No step allocates.
/// </summary>
/// <remarks>
/// It stores the state from just before the last observation, and applies that observation anew in each prediction. So a
/// prediction changes nothing, and a change of form starts from a covariance that an exact value has not yet made singular.
/// </remarks>
internal sealed class SwitchingFilter
{
    /// <summary>So many points in a row must suit the diagonal form before the filter goes back to it.</summary>
    private const int PointsBeforeReturn = 8;

    /// <summary>
    /// A sharp observation magnifies the rounding in what it leaves unknown, so its variance, noise included, must be this many
    /// times that which a prediction needs.
    /// </summary>
    private const double ObservationMargin = 300;

    private readonly KeptFilters _filters;
    private readonly ModalBridge? _bridge;
    private readonly Complex[] _diagonalState;
    private readonly double[] _standardState;

    /// <summary>The diagonal form serves for predictions of a variance above this.</summary>
    private readonly VarianceFloor _floor;
    private bool _storedDiagonal;
    private bool _predictedDiagonal;
    private bool _diagonalIsLoaded;
    private int _suitablePoints;
    private bool _hasObservation;

    /// <summary>The last value, not its innovation: each form must meet it from its own rounding of the mean.</summary>
    private double _value;
    private double _noiseVariance;

    public SwitchingFilter(Process process)
    {
        int order = process.Factored.Order;
        _filters = new KeptFilters(process);
        _bridge = ModalBridge.TryCreate(process);
        _floor = new VarianceFloor(
            (_bridge?.Rounding ?? double.PositiveInfinity) / Likelihood.ModalRoundingLimit,
            VarianceFloor.MagnificationOf(order, process.Factored.MaOrder));
        _diagonalState = new Complex[order * (order + 5) / 2];
        _standardState = new double[order * (order + 1)];
        _filters.Diagonal.SaveState(_diagonalState);
        _filters.Standard.SaveState(_standardState);
        _storedDiagonal = _bridge is not null;
    }

    /// <summary>The mean of U from the last <see cref="Predict"/>.</summary>
    public double Mean { get; private set; }

    /// <summary>The variance of U from the last <see cref="Predict"/>.</summary>
    public double Variance { get; private set; }

    /// <summary>Whether the stored state is in the diagonal form.</summary>
    public bool IsDiagonal => _storedDiagonal;

    /// <summary>Predicts U a dimensionless gap ahead. The noise of the value to come is infinite if none will.</summary>
    public void Predict(double gap, double noiseVariance)
    {
        if (_storedDiagonal)
        {
            ref DiagonalFilter diagonal = ref _filters.Diagonal;
            if (!_diagonalIsLoaded)
                diagonal.LoadState(_diagonalState);
            _diagonalIsLoaded = false;
            if (_hasObservation)
                diagonal.Observe([_value - diagonal.Mean(0)], _noiseVariance);
            diagonal.Advance(gap);
            Mean = diagonal.Mean(0);
            Variance = diagonal.Variance;
        }

        _predictedDiagonal = _storedDiagonal && SuitsDiagonal(noiseVariance);
        if (!_predictedDiagonal)
        {
            ref StandardFilter standard = ref LoadStandard();
            standard.Advance(gap);
            Mean = standard.Mean(0);
            Variance = standard.Variance;
        }

        GC.KeepAlive(_filters);
    }

    /// <summary>Moves to the time of the last <see cref="Predict"/>, and takes in a value of U plus noise.</summary>
    public void Observe(double value, double noiseVariance)
    {
        _hasObservation = true;
        _value = value;
        _noiseVariance = noiseVariance;
        _suitablePoints = SuitsDiagonal(noiseVariance) ? Math.Min(_suitablePoints + 1, PointsBeforeReturn) : 0;
        _storedDiagonal = _predictedDiagonal || _suitablePoints == PointsBeforeReturn;
        if (_predictedDiagonal)
        {
            _filters.Diagonal.SaveState(_diagonalState);
            _diagonalIsLoaded = true;
        }
        else
        {
            _filters.Standard.SaveState(_standardState);
            if (_storedDiagonal)
                _bridge!.ToDiagonal(_standardState, _diagonalState);
        }

        GC.KeepAlive(_filters);
    }

    /// <summary>The state after the last observation, as <see cref="StandardFilter.SaveState"/> gives it.</summary>
    public double[] Export()
    {
        var state = new double[_standardState.Length];
        LoadStandard().SaveState(state);
        GC.KeepAlive(_filters);
        return state;
    }

    /// <summary>Sets a new filter to what <see cref="Export"/> gave.</summary>
    public void Import(ReadOnlySpan<double> state)
    {
        state.CopyTo(_standardState);
        _storedDiagonal = false;
    }

    /// <summary>Takes the state of another filter of the same process.</summary>
    public void CopyFrom(SwitchingFilter other)
    {
        other._diagonalState.CopyTo(_diagonalState, 0);
        other._standardState.CopyTo(_standardState, 0);
        (_storedDiagonal, _suitablePoints, _diagonalIsLoaded) = (other._storedDiagonal, other._suitablePoints, false);
        (_hasObservation, _value, _noiseVariance) = (other._hasObservation, other._value, other._noiseVariance);
    }

    private bool SuitsDiagonal(double noiseVariance) =>
        Variance > _floor.Least && Variance + noiseVariance > ObservationMargin * _floor.Least
        && _floor.Admits(Variance + noiseVariance, noiseVariance);

    private ref StandardFilter LoadStandard()
    {
        if (_storedDiagonal)
            _bridge!.ToStandard(_diagonalState, _standardState);
        ref StandardFilter standard = ref _filters.Standard;
        standard.LoadState(_standardState);
        if (_hasObservation)
            standard.Observe([_value - standard.Mean(0)], _noiseVariance);
        return ref standard;
    }
}
