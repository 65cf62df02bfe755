namespace CtsFast.Benchmarks;

/// <summary>
/// A CAR(7) fitted and smoothed on one thread at two lengths, every gap different. Time should grow as the length.
/// </summary>
[Suite("long")]
public class LongSeries
{
    private static readonly CarModel Model = new(1, [-0.5, 0.3, 0.2, -0.25, 0.1, 0.15, -0.2], 1);

    private readonly double[] _times;
    private readonly double[] _values;

    public LongSeries()
    {
        var random = new Numerics.SeededRandom(1, stream: 9);
        double time = 0;
        _times = [.. Enumerable.Range(0, 1_000_000).Select(_ => time += 0.1 + (1.8 * random.NextUniform()))];
        _values = Model.Simulate(_times, seed: 1);
    }

    [Benchmark(Description = "fit and smooth 100,000 points, order 7")]
    public double HundredThousand() => FitAndSmooth(100_000);

    [Benchmark(Description = "fit and smooth 1,000,000 points, order 7")]
    public double Million() => FitAndSmooth(1_000_000);

    private double FitAndSmooth(int count)
    {
        var series = new TimeSeries(_times.AsSpan(0, count), _values.AsSpan(0, count));
        return ProcessFit.Fit(series, new FitOptions { Order = 7, Scale = 1, Threads = 1 }).Smooth().Mean[^1];
    }
}
