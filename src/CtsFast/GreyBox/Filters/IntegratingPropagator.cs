using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>The step of the extended Kalman filter: the moment equations, integrated.</summary>
internal sealed class IntegratingPropagator : Propagator
{
    private readonly MomentEquations _equations;
    private readonly Integrator _integrator;
    private readonly double[] _moments;
    private readonly CancellationToken _cancellation;

    public IntegratingPropagator(Evaluator evaluator, bool withTransition, CancellationToken cancellation)
    {
        _equations = new MomentEquations(evaluator, withTransition);
        _integrator = new Integrator(_equations);
        _moments = new double[_equations.Size];
        _cancellation = cancellation;
    }

    public override void Reset(Stepping stepping) => _integrator.Reset(stepping);

    public override bool Advance(double step, int kind, double[] mean, double[] covariance, Span<double> transition)
    {
        _equations.Pack(mean, covariance, _moments);
        bool reached = _integrator.Advance(_moments, step, _cancellation);
        _equations.Unpack(_moments, mean, covariance, transition);
        return reached;
    }
}
