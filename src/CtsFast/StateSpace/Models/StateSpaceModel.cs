using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// A linear Gaussian model in R's letters: a ← Ta + noise of covariance V, then y = Za + noise of covariance h. The state is
/// advanced before every observation, the first included, by that step's T and V. Immutable and safe to share.
/// </summary>
public sealed class StateSpaceModel
{
    private SingleOutputSystem? _singleOutput;
    private GeneralFilter? _idleFilter;
    private WideStart? _predictedStart, _advancedStart;
    private ImmutableArray<int> _diffuse = [];

    /// <summary>Checks and keeps a model.</summary>
    /// <param name="transition">T, states × states.</param>
    /// <param name="design">Z, outputs × states.</param>
    /// <param name="stateNoise">V, states × states.</param>
    /// <param name="observationNoise">h, outputs × outputs.</param>
    /// <param name="initialState">a, the state at the step before the first. Empty for zeros.</param>
    /// <param name="initialCovariance">P, the covariance of a. Null for zeros.</param>
    /// <param name="predictedCovariance">Pn, the covariance of the first predicted state. Null for TPTᵀ + V.</param>
    /// <exception cref="InvalidInputException">A shape is wrong, an entry is not finite, or a covariance is not one.</exception>
    public StateSpaceModel(
        SystemMatrix transition,
        SystemMatrix design,
        SystemMatrix stateNoise,
        SystemMatrix observationNoise,
        ReadOnlySpan<double> initialState = default,
        SystemMatrix? initialCovariance = null,
        SystemMatrix? predictedCovariance = null)
    {
        Transition = MatrixChecks.Transition(transition, "T");
        Design = MatrixChecks.Design(design, "Z", StateCount);
        StateNoise = MatrixChecks.Covariance(stateNoise, "V", StateCount, "states × states");
        ObservationNoise = MatrixChecks.Covariance(observationNoise, "h", OutputCount, "outputs × outputs");
        InitialState = [.. MatrixChecks.State(initialState, "a", StateCount)];
        InitialCovariance = initialCovariance is null
            ? SystemMatrix.Diagonal(StateCount, 0)
            : MatrixChecks.Start(initialCovariance, "P", StateNoise);
        AdvancedCovariance = Advance();
        PredictedCovariance = predictedCovariance is null
            ? AdvancedCovariance
            : MatrixChecks.Start(predictedCovariance, "Pn", StateNoise);
    }

    /// <summary>A model of one output that is right by construction, and starts from P = 0.</summary>
    internal StateSpaceModel(
        double[] transition, double[] design, double[] stateNoise, double[] predictedCovariance, double[] state, double noise = 0)
    {
        int states = state.Length;
        Transition = new SystemMatrix(transition, states, states);
        Design = new SystemMatrix(design, 1, states);
        AdvancedCovariance = StateNoise = new SystemMatrix(stateNoise, states, states);
        ObservationNoise = noise;
        InitialState = [.. state];
        InitialCovariance = SystemMatrix.Diagonal(states, 0);
        PredictedCovariance = new SystemMatrix(predictedCovariance, states, states);
    }

    /// <summary>The length of the state.</summary>
    public int StateCount => Transition.Rows;

    /// <summary>The number of values observed at each step.</summary>
    public int OutputCount => Design.Rows;

    /// <summary>T.</summary>
    public SystemMatrix Transition { get; }

    /// <summary>Z.</summary>
    public SystemMatrix Design { get; }

    /// <summary>V.</summary>
    public SystemMatrix StateNoise { get; }

    /// <summary>h.</summary>
    public SystemMatrix ObservationNoise { get; }

    /// <summary>a.</summary>
    public ImmutableArray<double> InitialState { get; }

    /// <summary>P.</summary>
    public SystemMatrix InitialCovariance { get; }

    /// <summary>Pn.</summary>
    public SystemMatrix PredictedCovariance { get; }

    /// <summary>The states that start exactly diffuse, counted from 0: see <see cref="WithDiffuseStates"/>.</summary>
    public ImmutableArray<int> DiffuseStates { get => _diffuse; internal init => _diffuse = value; }

    /// <summary>The form that the fast kernels take; null with several outputs or a matrix that varies.</summary>
    internal SingleOutputSystem? SingleOutput =>
        _singleOutput ??= OutputCount == 1 && IsConstant ? new SingleOutputSystem(this) : null;

    private bool IsConstant => (Transition.Steps, Design.Steps, StateNoise.Steps, ObservationNoise.Steps) is (1, 1, 1, 1);

    private SystemMatrix AdvancedCovariance { get; }

    /// <summary>An ARIMA model with innovations of variance 1, laid out as R's <c>makeARIMA</c> does.</summary>
    /// <param name="phi">φ of the differenced series w: wₜ = φ₁wₜ₋₁ + … + eₜ + θ₁eₜ₋₁ + ….</param>
    /// <param name="theta">θ.</param>
    /// <param name="delta">Δ of yₜ = Δ₁yₜ₋₁ + … + wₜ: [1] for one difference, [2, −1] for two.</param>
    /// <param name="kappa">The prior variance of the values before the first, which differencing needs.</param>
    /// <exception cref="InvalidInputException">A number is not finite, κ is negative, or φ is not stationary.</exception>
    public static StateSpaceModel FromArima(
        ReadOnlySpan<double> phi,
        ReadOnlySpan<double> theta,
        ReadOnlySpan<double> delta = default,
        double kappa = ArimaForm.Kappa) =>
        ArimaForm.Checked(phi, theta, delta, kappa);

    /// <summary>
    /// The same model, with nothing known of some entries of the first predicted state, whatever a, P and Pn say of them. The
    /// values that only fix that start are left out of the likelihood, and have no residual.
    /// </summary>
    /// <param name="states">Counted from 0.</param>
    /// <exception cref="InvalidInputException">One is not a state, or is named twice.</exception>
    public StateSpaceModel WithDiffuseStates(params ReadOnlySpan<int> states)
    {
        var copy = (StateSpaceModel)MemberwiseClone();
        copy._diffuse = MatrixChecks.StateList([.. states], StateCount);
        (copy._idleFilter, copy._predictedStart, copy._advancedStart) = (null, null, null);
        return copy;
    }

    /// <summary>The covariance of the first predicted state.</summary>
    internal ReadOnlySpan<double> FirstCovariance(int nit) => (nit < 0 ? AdvancedCovariance : PredictedCovariance).Entries;

    /// <summary>
    /// Whether the first covariance is too wide for the plain recursion. A positive nit keeps to that recursion.
    /// </summary>
    internal bool NeedsWideStart(int nit) =>
        nit <= 0 ? WideStart.IsNeeded(this, FirstCovariance(nit))
        : DiffuseStates.IsEmpty ? false
        : throw InvalidInputException.About("nit", "A model with diffuse states cannot start again at later steps.", "Give 0.");

    internal WideStart WideStartAt(int nit) => nit < 0
        ? _advancedStart ??= new WideStart(this, FirstCovariance(nit))
        : _predictedStart ??= new WideStart(this, FirstCovariance(nit));

    /// <summary>Lends a filter, which is kept between calls so that they allocate nothing.</summary>
    internal GeneralFilter RentFilter() => Interlocked.Exchange(ref _idleFilter, null) ?? new GeneralFilter(this);

    internal void Return(GeneralFilter filter) => Volatile.Write(ref _idleFilter, filter);

    private SystemMatrix Advance()
    {
        var covariance = new double[StateCount * StateCount];
        Dense.Sandwich(Transition.At(0), InitialCovariance.Entries, covariance, StateCount, StateCount);
        Dense.AddScaled(covariance, 1, StateNoise.At(0));
        return new SystemMatrix(covariance, StateCount, StateCount);
    }
}
