using CtsFast.Diagnostics;
using CtsFast.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static CtsFast.Tests.Analysis.AnalysisCases;

namespace CtsFast.Tests.Analysis;

public class DiagnosticsTests
{
    [Theory]
    [InlineData(7)]
    [InlineData(70_000)]
    public void The_periodogram_is_the_share_that_weighted_least_squares_explains(int count)
    {
        double[] times = [.. UnevenTimes(150, 1).Select(time => time + 58_000)];
        double[] errors = [.. times.Select((_, i) => 0.1 + (0.2 * (i % 5)))];
        double[] values = [.. Noise(150, 1).Select((noise, i) => 40 + Math.Sin(Math.Tau * times[i] / 7.3) + (errors[i] * noise))];
        Periodogram periodogram = Of(new TimeSeries(times, values, errors), new() { MaxFrequency = 3, Count = count });
        double Misfit(double frequency, int terms)
        {
            Matrix<double> design = CreateMatrix.Dense(150, terms, (i, j) =>
                (j == 0 ? 1 : Math.Sin((Math.Tau * frequency * (times[i] - 58_000)) + j)) / errors[i]);
            Vector<double> target = CreateVector.Dense(150, i => values[i] / errors[i]);
            return Math.Pow(((design * design.QR().Solve(target)) - target).L2Norm(), 2);
        }

        for (int k = count - 1; k >= 0; k -= 1 + (count / 150))
            Assert.Equal(1 - (Misfit(periodogram.Frequencies[k], 3) / Misfit(0, 1)), periodogram.Power[k], 1e-9);
    }

    [Fact]
    public void A_period_is_found_under_a_trend_and_on_an_even_grid()
    {
        double[] times = [.. Enumerable.Range(0, 400).Select(i => (double)i)];
        var series =
            new TimeSeries(times, [.. Noise(400, 2).Select((noise, i) => (0.1 * i) + Math.Sin(Math.Tau * i / 7.3) + noise)]);
        Assert.True(Of(series, new()).Peaks[0].Period > 100);
        Periodogram periodogram = Of(series, new() { Detrend = true, Taper = 0.1, MaxFrequency = 1 });
        Assert.All(periodogram.Power, power => Assert.InRange(power, 0, 0.5));
        Assert.Equal(7.3, periodogram.Peaks.First(peak => peak.Frequency < 0.5).Period, 0.03);
        Assert.True(periodogram.Peaks[0].FalseAlarmProbability < 1e-10);
        Assert.Equal((periodogram.Power[8] + (2 * periodogram.Power[9]) + periodogram.Power[10]) / 4,
            periodogram.SmoothedPower(3)[9], 1e-14);
    }

    [Fact]
    public void White_noise_raises_false_alarms_at_the_stated_rates()
    {
        double[] times = UnevenTimes(100, 3);
        int alarms = 0, strays = 0, objections = 0;
        for (int seed = 0; seed < 1000; seed++)
        {
            Periodogram periodogram = Of(new TimeSeries(times, Noise(100, seed)), new());
            alarms += periodogram.Peaks[0].Power > periodogram.FalseAlarmLevel(0.05) ? 1 : 0;
            ResidualDiagnostics tests = ResidualDiagnostics.Of(Noise(256, seed));
            strays += tests.CumulativePeriodogram.LargestDeviation > tests.CumulativePeriodogram.Bound ? 1 : 0;
            objections += tests.LooksAdequate ? 0 : 1;
        }

        Assert.InRange(alarms, 25, 70);
        Assert.InRange(strays, 20, 70);
        Assert.InRange(objections, 15, 70);
    }

    [Fact]
    public void The_verdict_names_each_kind_of_fault()
    {
        double[] noise = Noise(500, 1);
        static void Says(string phrase, IEnumerable<double> residuals) =>
            Assert.Contains(phrase, ResidualDiagnostics.Of([.. residuals]).Verdict, StringComparison.Ordinal);

        Says("looks adequate", noise);
        Says("too few", noise[..8]);
        Says("still correlated", noise.Zip(noise[1..], (a, b) => (0.8 * a) + (0.6 * b)));
        Says("times the size", noise.Select(value => 2 * value));
        Says("outliers", noise.Append(6.5));
        Says("not normal", noise.Select(value => Math.CopySign(1, value)));
    }

    [Fact]
    public void Quantiles_and_the_cumulative_periodogram_have_their_textbook_values()
    {
        // All the variance of a wave of three cycles lies at the third Fourier frequency.
        ResidualDiagnostics tests =
            ResidualDiagnostics.Of([.. Enumerable.Range(0, 11).Select(i => Math.Cos(Math.Tau * 3 * i / 11))]);
        Close([0, 0, 1, 1, 1], tests.CumulativePeriodogram.Shares, 1e-12);
        Assert.Equal(-1.690622, tests.NormalQuantiles[0], 1e-6);
        Assert.Equal(tests.Residuals.Order(), tests.SortedResiduals);
    }

    private static Periodogram Of(TimeSeries series, PeriodogramOptions options) =>
        Periodogram.Of(series, options, Halt);

    private static double[] Noise(int count, int seed)
    {
        var draws = new double[count];
        new SeededRandom(seed).FillNormal(draws);
        return draws;
    }
}
