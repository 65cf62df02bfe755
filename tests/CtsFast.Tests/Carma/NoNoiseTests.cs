using static CtsFast.Tests.Analysis.AnalysisCases;

namespace CtsFast.Tests.Carma;

/// <summary>A likelihood that grows without limit is recognised, and one that only rises far is not mistaken for it.</summary>
public class NoNoiseTests
{
    private static readonly double[] Times = UnevenTimes(300, 1);
    private static readonly double[] White = new CarmaModel([1e6], [], 2e6).Simulate(Times, 1);

    private static readonly Dictionary<string, Func<double, double>> Exact = new()
    {
        ["line"] = t => 2 + (0.5 * t),
        ["sine"] = t => Math.Sin(t / 4),
        ["fast sine"] = t => 1e6 + Math.Sin(1.3 * t),
        ["parabola"] = t => (t - 100) * (t - 100),
        ["sine on a line"] = t => Math.Sin(t / 4) + (0.01 * t),
        ["two sines"] = t => Math.Sin(t / 4) + (0.5 * Math.Cos(t / 1.7)),
    };

    public static IEnumerable<TheoryDataRow<string, int?>> Fits =>
        from name in Exact.Keys from maOrder in new int?[] { null, 1 } select new TheoryDataRow<string, int?>(name, maOrder);

    [Theory]
    [MemberData(nameof(Fits))]
    public void A_series_without_noise_stops_the_search_and_is_named(string name, int? maOrder)
    {
        var series = new TimeSeries(Times, [.. Times.Select(Exact[name])]);

        OrderScan scan = OrderScan.Run(series, new FitOptions { MaxMovingAverageOrder = maOrder }, Halt);

        Assert.Equal((StopReason.NoMaximum, false), (scan.Best.StopReason, scan.Best.Converged));
        Assert.Equal(FitWarningKind.NoNoise, Assert.Single(scan.Best.Warnings).Kind);
        Assert.Same(scan.Fits[^1], scan.Best);
        Assert.InRange(scan.Best.Model.Order, 2, 5);
    }

    [Fact]
    public void Faint_noise_and_smooth_processes_have_a_maximum()
    {
        TimeSeries[] smooth =
        [
            new(Times, [.. Times.Select((t, i) => Math.Sin(t / 4) + (1e-3 * White[i]))]),
            new(Times, new CarmaModel([2e-4, 1e-8], [], 1).Simulate(Times, 2, cancellationToken: Halt)),
            new(Times, new CarmaModel([0.4, 0.07, 0.006, 0.0002], [], 1e-8).Simulate(Times, 3, cancellationToken: Halt)),
        ];

        Assert.All(smooth, series => Assert.NotEqual(
            StopReason.NoMaximum,
                ProcessFit.Fit(series, new FitOptions { MaxOrder = 4, MaxMovingAverageOrder = 0 }, Halt).StopReason));
    }
}
