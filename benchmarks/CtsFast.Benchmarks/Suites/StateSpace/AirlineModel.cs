using CtsFast.StateSpace;

namespace CtsFast.Benchmarks;

/// <summary>The airline model, ARIMA(0,1,1)(0,1,1) of period 12, on 144 points, beside R.</summary>
[Suite("arima")]
public class AirlineModel : Suite
{
    private static readonly ArimaOptions Options = new() { Order = new(0, 1, 1), Seasonal = new(0, 1, 1), Period = 12 };
    private static readonly double[] Coefficients = [-0.4, -0.6];

    private readonly double[] _values = KalmanCase.Series(144, gaps: false);
    private readonly StateSpaceModel _model;
    private readonly DifferencedLikelihood _likelihood;

    public AirlineModel()
    {
        var shape = new ArimaShape(Options);
        _model = StateSpaceModel.FromArima([], shape.Theta(Coefficients), shape.Delta);
        _likelihood = new DifferencedLikelihood(shape, new DifferencedSeries(shape, [[.. _values]]));
    }

    [Benchmark(Description = "likelihood, 27 states")]
    [Peer("R KalmanLike", "airline.R", "kalman")]
    public double General() => Kalman.Likelihood(_model, _values).Lik;

    [Benchmark(Description = "likelihood within a fit")]
    [Peer("R arima", "airline.R", "trial", Tolerance = 1e-4)]
    public double Trial() => _likelihood.Evaluate(Coefficients, 0).Likelihood.Lik;

    [Benchmark(Description = "fit with standard errors")]
    [Peer("R arima", "airline.R", "fit", Tolerance = 0.01, HigherIsBetter = true)]
    public double Fit() => ArimaFit.Fit(_values, Options).LogLikelihood;
}
