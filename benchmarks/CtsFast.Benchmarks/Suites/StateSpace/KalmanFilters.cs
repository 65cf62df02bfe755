namespace CtsFast.Benchmarks;

/// <summary>The likelihood, for each point, beside R's KalmanLike and statsmodels' loglike.</summary>
[Suite("kalman-filter")]
public class KalmanFilters
{
    private readonly KalmanCase _two = new(2, gaps: false);
    private readonly KalmanCase _twoWithGaps = new(2, gaps: true);
    private readonly KalmanCase _four = new(4, gaps: false);
    private readonly KalmanCase _fourWithGaps = new(4, gaps: true);
    private readonly KalmanCase _thirteen = new(13, gaps: false);
    private readonly KalmanCase _thirteenWithGaps = new(13, gaps: true);

    [Benchmark(Description = "filter a point, 2 states", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "filter", "2", "full")]
    [Peer("statsmodels", "kalman.py", "filter", "2", "full", Tolerance = 1e-4)]
    public double Two() => _two.Filter();

    [Benchmark(Description = "filter a point, 2 states, 10% missing", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "filter", "2", "gaps")]
    [Peer("statsmodels", "kalman.py", "filter", "2", "gaps", Tolerance = 1e-4)]
    public double TwoWithGaps() => _twoWithGaps.Filter();

    [Benchmark(Description = "filter a point, 4 states", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "filter", "4", "full")]
    [Peer("statsmodels", "kalman.py", "filter", "4", "full", Tolerance = 1e-4)]
    public double Four() => _four.Filter();

    [Benchmark(Description = "filter a point, 4 states, 10% missing", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "filter", "4", "gaps")]
    [Peer("statsmodels", "kalman.py", "filter", "4", "gaps", Tolerance = 1e-4)]
    public double FourWithGaps() => _fourWithGaps.Filter();

    [Benchmark(Description = "filter a point, 13 states", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "filter", "13", "full")]
    [Peer("statsmodels", "kalman.py", "filter", "13", "full", Tolerance = 1e-4)]
    public double Thirteen() => _thirteen.Filter();

    [Benchmark(Description = "filter a point, 13 states, 10% missing", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "filter", "13", "gaps")]
    [Peer("statsmodels", "kalman.py", "filter", "13", "gaps", Tolerance = 1e-4)]
    public double ThirteenWithGaps() => _thirteenWithGaps.Filter();
}
