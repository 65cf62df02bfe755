using static CtsFast.Tests.Analysis.AnalysisCases;

namespace CtsFast.Tests.Analysis;

public class SpectrumTests
{
    [Fact]
    public void The_density_is_two_sided_and_integrates_to_the_variance()
    {
        Assert.Equal(4, DampedWalk.Spectrum([0]).Density[0], 1e-12);
        Assert.Empty(DampedWalk.Spectrum([]).Peaks);
        foreach (ProcessModel model in new ProcessModel[] { DampedWalk, new CarModel(0.3, [-0.5, 0.2, -0.3], 2) })
        {
            // f = tan θ maps the whole line onto a finite range.
            const int Count = 20_000;
            double[] frequencies = [.. Enumerable.Range(0, Count).Select(i => Math.Tan(Math.PI * (((i + 0.5) / Count) - 0.5)))];
            double integral = model.Spectrum(frequencies).Density.Zip(frequencies, (s, f) => s * (1 + (f * f)))
                .Sum() * Math.PI / Count;
            Assert.Equal(1, integral / model.Variance, 1e-8);
        }
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(1e-8)]
    public void An_oscillator_peaks_where_the_formula_says(double damping)
    {
        SpectralPeak peak = Assert.Single(new CarmaModel([damping, 4], [], 1).Spectrum([]).Peaks);
        Assert.Equal(Math.Sqrt(4 - (damping * damping / 2)) / Math.Tau, peak.Frequency, 1e-12);
        Assert.Equal(1, peak.Density * damping * damping * (4 - (damping * damping / 4)), 1e-6);
    }

    [Fact]
    public void The_structure_function_keeps_its_digits_at_every_lag()
    {
        Close([0, Math.Sqrt(2 * (1 - Math.Exp(-1))), Math.Sqrt(2)], DampedWalk.StructureFunction([0, -2, 1e9]), 1e-14);

        // With the autocorrelation (1 + τ)·exp(−τ), it starts as τ.
        Assert.Equal(1e-10, new CarmaModel([2, 1], [], 4).StructureFunction([1e-10])[0], 1e-19);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1)]
    public void The_band_is_the_delta_method_by_differences(int? maOrder)
    {
        double[] times = UnevenTimes(500, 1);
        var series = new TimeSeries(times, new CarmaModel([0.3, 0.8], [1.5], 1).Simulate(times, 2, cancellationToken: Halt));
        ProcessFit fit =
            ProcessFit.Fit(series, new() { Order = 2, MovingAverageOrder = maOrder }, Halt);
        double[] estimates = fit.Model is CarmaModel carma ? [.. carma.Alpha, .. carma.Beta] : [.. ((CarModel)fit.Model).Phi];
        estimates = [.. estimates, Math.Log(fit.Model.Sigma2)];
        double LogDensity(double frequency, int moved, double step)
        {
            double[] x = [.. estimates.Select((value, i) => i == moved ? value + step : value)];
            ProcessModel model = fit.Model is CarModel car
                ? new CarModel(car.Scale, x.AsSpan(0, 2), Math.Exp(x[2]))
                : new CarmaModel(x.AsSpan(0, 2), [x[2]], Math.Exp(x[3]));
            return Math.Log(model.Spectrum([frequency]).Density[0]);
        }

        foreach (double frequency in new[] { 0, 0.14, 3 })
        {
            double[] slope =
                [.. estimates.Select((_, i) => (LogDensity(frequency, i, 1e-6) - LogDensity(frequency, i, -1e-6)) / 2e-6)];
            double variance = slope.SelectMany((a, i) => slope.Select((b, j) => a * b * fit.Covariance[i, j])).Sum();
            Spectrum spectrum = fit.Spectrum([frequency]);
            Assert.Equal(2 * 1.959964 * Math.Sqrt(variance), Math.Log(spectrum.Upper[0] / spectrum.Lower[0]), 1e-5);
        }
    }

    [Fact]
    public void The_band_in_the_squares_of_the_roots_is_the_usual_one_at_a_regular_fit()
    {
        double[] times = UnevenTimes(2000, 1);
        var series = new TimeSeries(times, new CarmaModel([0.3, 0.8], [1.5], 1).Simulate(times, 2, cancellationToken: Halt));
        ProcessFit fit = ProcessFit.Fit(series, new() { Order = 2, MovingAverageOrder = 1 }, Halt);
        var model = (CarmaModel)fit.Model;
        var band = new CtsFast.Carma.LimitBand(model, CtsFast.Carma.LimitCovariance.Of(model, series));
        Spectrum usual = fit.Spectrum([0, 0.14, 3]);
        for (int i = 0; i < 3; i++)
            Assert.Equal(1, band.Reach(usual.Frequencies[i]).Down / Math.Log(usual.Density[i] / usual.Lower[i]), 0.01);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void A_root_of_beta_at_a_limit_leaves_a_narrow_band_at_the_peak(double beta)
    {
        var truth = new CarmaModel([0.3, 0.8], [beta], 1 / (1 + (beta * beta)));
        double[] times = UnevenTimes(400, 1);
        int atLimit = 0;
        for (int seed = 1; seed <= 8; seed++)
        {
            var series = new TimeSeries(times, truth.Simulate(times, seed, cancellationToken: Halt));
            ProcessFit fit = ProcessFit.Fit(series, new() { Order = 2, MovingAverageOrder = 1 }, Halt);
            atLimit += double.IsInfinity(fit.StandardErrors.Beta[0]) ? 1 : 0;
            Spectrum spectrum = fit.Spectrum([0, 0.14]);
            Assert.InRange(spectrum.Upper[1] / spectrum.Lower[1], 1.2, 6);
            Assert.InRange(spectrum.Upper[0], spectrum.Density[0], spectrum.Density[1]);
        }

        Assert.NotEqual(0, atLimit);
    }
}
