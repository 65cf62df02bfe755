namespace CtsFast.Benchmarks;

/// <summary>Smoothed states with full covariances, for each point, beside R's KalmanSmooth and statsmodels.</summary>
[Suite("kalman-smoother")]
public class KalmanSmoothers
{
    private readonly KalmanCase _two = new(2, gaps: false);
    private readonly KalmanCase _twoWithGaps = new(2, gaps: true);
    private readonly KalmanCase _four = new(4, gaps: false);
    private readonly KalmanCase _fourWithGaps = new(4, gaps: true);
    private readonly KalmanCase _thirteen = new(13, gaps: false);
    private readonly KalmanCase _thirteenWithGaps = new(13, gaps: true);

    [Benchmark(Description = "smooth a point, 2 states", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "smooth", "2", "full")]
    [Peer("statsmodels", "kalman.py", "smooth", "2", "full", Tolerance = 1e-4)]
    public double[] Two() => _two.Smooth();

    [Benchmark(Description = "smooth a point, 2 states, 10% missing", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "smooth", "2", "gaps")]
    [Peer("statsmodels", "kalman.py", "smooth", "2", "gaps", Tolerance = 1e-4)]
    public double[] TwoWithGaps() => _twoWithGaps.Smooth();

    [Benchmark(Description = "smooth a point, 4 states", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "smooth", "4", "full")]
    [Peer("statsmodels", "kalman.py", "smooth", "4", "full", Tolerance = 1e-4)]
    public double[] Four() => _four.Smooth();

    [Benchmark(Description = "smooth a point, 4 states, 10% missing", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "smooth", "4", "gaps")]
    [Peer("statsmodels", "kalman.py", "smooth", "4", "gaps", Tolerance = 1e-4)]
    public double[] FourWithGaps() => _fourWithGaps.Smooth();

    [Benchmark(Description = "smooth a point, 13 states", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "smooth", "13", "full")]
    [Peer("statsmodels", "kalman.py", "smooth", "13", "full", Tolerance = 1e-4)]
    public double[] Thirteen() => _thirteen.Smooth();

    [Benchmark(Description = "smooth a point, 13 states, 10% missing", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "smooth", "13", "gaps")]
    [Peer("statsmodels", "kalman.py", "smooth", "13", "gaps", Tolerance = 1e-4)]
    public double[] ThirteenWithGaps() => _thirteenWithGaps.Smooth();

    [Benchmark(Description = "smooth into given memory, 2 states, 10% missing", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "smooth", "2", "gaps")]
    public double[] TwoInPlace() => _twoWithGaps.SmoothInPlace();

    [Benchmark(Description = "smooth into given memory, 4 states, 10% missing", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "smooth", "4", "gaps")]
    public double[] FourInPlace() => _fourWithGaps.SmoothInPlace();

    [Benchmark(Description = "smooth into given memory, 13 states, 10% missing", OperationsPerInvoke = KalmanCase.Points)]
    [Peer("R", "kalman.R", "smooth", "13", "gaps")]
    public double[] ThirteenInPlace() => _thirteenWithGaps.SmoothInPlace();
}
