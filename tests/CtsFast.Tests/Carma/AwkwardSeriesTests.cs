using static CtsFast.Tests.Analysis.AnalysisCases;

namespace CtsFast.Tests.Carma;

/// <summary>Series that no stationary model suits must still end in a finite fit that means what it says.</summary>
public class AwkwardSeriesTests
{
    private static readonly double[] Uneven = UnevenTimes(200, 1);
    private static readonly double[] Even = [.. Enumerable.Range(0, 200).Select(i => (double)i)];
    private static readonly double[] White = new CarmaModel([1e6], [], 2e6).Simulate(Uneven, 1);

    private static readonly Dictionary<string, TimeSeries> Cases = new()
    {
        ["smooth curve with a close pair"] =
            Of([.. Uneven.Select((t, i) => i == 100 ? Uneven[99] + 1e-10 : t)], (t, _) => Math.Sin(t / 15), 1e-9),
        ["sine"] = Of(Even, (t, _) => Math.Sin(t / 3)),
        ["line"] = Of(Uneven, (t, _) => 2 * t),
        ["growth"] = Of(Uneven, (t, i) => Math.Exp(t / 20) * (1 + (0.01 * White[i]))),
        ["white noise"] = Of(Uneven, (_, i) => White[i]),
        ["errors explain all"] = Of(Uneven, (_, i) => White[i], 3),
        ["alternating"] = Of(Even, (_, i) => i % 2),
        ["one spike"] = Of(Uneven, (_, i) => i == 70 ? 1 : 0),
        ["step"] = Of(Uneven, (_, i) => i < 90 ? 0 : 1),
        ["two far clusters"] = Of([.. Uneven.Select((t, i) => i < 100 ? t : t + 1e9)], (t, i) => Math.Sin(t) + White[i]),
    };

    public static IEnumerable<TheoryDataRow<string, int, int?, bool>> Fits =>
        from name in Cases.Keys
        from orders in new (int P, int? Q)[] { (1, null), (2, null), (5, null), (1, 0), (2, 0), (3, 1) }
        from noise in new[] { false, true }
        select new TheoryDataRow<string, int, int?, bool>(name, orders.P, orders.Q, noise);

    [Theory]
    [MemberData(nameof(Fits))]
    public void The_fit_is_finite_and_its_model_has_about_that_likelihood(string name, int order, int? maOrder, bool noise)
    {
        ProcessFit fit =
            ProcessFit.Fit(
                Cases[name], new FitOptions { Order = order, MovingAverageOrder = maOrder, EstimateNoise = noise }, Halt);
        Assert.Equal(fit.LogLikelihood, fit.Model.LogLikelihood(fit.Series), 0.5);
        Assert.True(fit.Model.Variance > 0 && fit.StandardErrors.Mean > 0 && fit.Describe().Sd.Value > 0);
        Assert.All(fit.TStatistics, t => Assert.True(double.IsFinite(t)));
    }

    private static TimeSeries Of(double[] times, Func<double, int, double> value, double error = 0) =>
        new(times, [.. times.Select(value)], error > 0 ? [.. times.Select(_ => error)] : []);
}
