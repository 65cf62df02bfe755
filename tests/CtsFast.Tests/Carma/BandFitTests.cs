namespace CtsFast.Tests.Carma;

/// <summary>Fits of the lags between bands, of their noises, and with a chosen reference band.</summary>
public sealed class BandFitTests
{
    private static readonly FitOptions Walk = new() { Order = 1, MovingAverageOrder = 0 }, Lagged = Walk with { BandLags = true };

    [Theory]
    [InlineData(4.2, 1)]
    [InlineData(-61, 2)]
    [InlineData(118, 3)]
    public void A_lag_is_found_anywhere_in_its_range(double lag, int seed)
    {
        TimeSeries series = Draw(seed, 60, 200, [0, lag]);
        ProcessFit fit = Fit(series, Lagged);
        Estimate found = Assert.Single(fit.Lags).Lag;
        Assert.Equal(lag, found.Value, 1.5);
        Assert.Equal((0, found.Value, 6), (fit.Model.Bands[0].Lag, fit.Model.Bands[1].Lag, fit.ParameterCount));
        Assert.Same(series, fit.Series);
        Assert.Equal(Dense(fit.Model, series), fit.LogLikelihood, 1e-7);

        // Plain fits to series shifted by hand give the profile.
        Assert.Equal(fit.LogLikelihood - 1.92, ByHand(series, found.Lower.Value), 0.06);
        Assert.Equal(fit.LogLikelihood - 1.92, ByHand(series, found.Upper.Value), 0.06);
        for (double other = -190; other < 190; other += 0.83)
        {
            bool inside = other >= found.Lower && other <= found.Upper;
            Assert.True(ByHand(series, other) < fit.LogLikelihood - (inside ? -1e-3 : 1.86), $"At the lag {other}");
        }

        Assert.All(fit.Lags[0].Profile.Where(point => point.LogLikelihood > fit.LogLikelihood - 10).Take(20),
            point => Assert.Equal(ByHand(series, point.Lag), point.LogLikelihood, 0.03));
    }

    [Fact]
    public void Several_lags_are_found_together_whichever_band_is_the_reference()
    {
        TimeSeries series = Draw(4, 50, 150, [0, 31, -12, 5]);
        ProcessFit first = Fit(series, Lagged), third = Fit(series, Lagged with { ReferenceBand = "c" });
        Assert.Equal([31, -12, 5], first.Lags.Select(lag => lag.Lag.Value), (x, y) => Math.Abs(x - y) < 1.5);
        Assert.Equal(Dense(third.Model, series), third.LogLikelihood, 1e-7);
        Assert.Equal(first.LogLikelihood, third.LogLikelihood, 0.02);
        Assert.Equal((0, 1), (third.Model.Bands[2].Lag, third.Model.Bands[2].Amplitude));
        Assert.Equal(-first.Lags[1].Lag.Upper.Value, third.Lags[0].Lag.Lower.Value, 0.05);
    }

    [Fact]
    public void A_cycle_gives_rivals_a_period_apart_and_bounds_choose_among_them()
    {
        TimeSeries series = Draw(5, 40, 100, [0, 3], alpha: [0.001, 0.395], error: 0.3);
        FitOptions options = Lagged with { Order = 2 };
        ProcessFit fit = Fit(series, options);
        BandLag lag = fit.Lags[0];
        Assert.NotEmpty(lag.Rivals);
        Assert.All(lag.Rivals, rival => Assert.Equal(0, Math.IEEERemainder(rival.Lag - 3, 10), 0.6));
        Assert.InRange(lag.Rivals[0].Lag, lag.Lag.Lower.Value, lag.Lag.Upper.Value);
        Assert.Contains(fit.Warnings, warning => warning.Kind == FitWarningKind.DoubtfulLag);

        BandLag bounded = Fit(series, options with { Rules = [ParameterRule.Bounds("lag[b]", 0, 8)] }).Lags[0];
        Assert.Equal(3, bounded.Lag.Value, 0.5);
        Assert.Empty(bounded.Rivals);
    }

    [Fact]
    public void Unrelated_bands_draw_a_warning_and_related_ones_do_not()
    {
        static bool Warns(ProcessFit fit) =>
            fit.Warnings.Any(warning => warning.Message.Contains("chance match", StringComparison.Ordinal));
        Assert.InRange(Enumerable.Range(0, 10).Count(seed => Warns(Fit(Draw(seed, 50, 200, [0, 1e5]), Lagged))), 9, 10);
        Assert.False(Warns(Fit(Draw(1, 60, 200, [0, 4]), Lagged)));
    }

    [Fact]
    public void Rules_fix_a_lag_or_give_it_a_prior()
    {
        TimeSeries series = Draw(1, 60, 200, [0, 4.2]);
        ProcessFit held = Fit(series, Walk with { Rules = [ParameterRule.Fix("lag[b]", 3.3)] });
        Assert.Equal((3.3, 5, 0), (held.Model.Bands[1].Lag, held.ParameterCount, held.Lags.Length));
        Assert.Equal(ByHand(series, 3.3), held.LogLikelihood, 1e-4);

        ProcessFit pulled =
            Fit(series, Walk with { Rules = [ParameterRule.Normal("lag[b]", 3.3, 0.001), ParameterRule.Fix("sd", 1)] });
        Assert.Equal(3.3, pulled.Model.Bands[1].Lag, 0.002);
        Assert.Equal(1, pulled.Model.Variance, 1e-9);
        Assert.Equal(Dense(pulled.Model, series), pulled.LogLikelihood, 1e-7);
    }

    [Fact]
    public void An_outlier_in_a_trailing_band_is_named_at_its_own_time()
    {
        TimeSeries clean = Draw(1, 60, 200, [0, 4.2]);
        int spike = clean.BandIndices.IndexOf(1, 60);
        double[] values = [.. clean.Values.SetItem(spike, clean.Values[spike] + 6)];
        TimeSeries series = clean.Take([.. Enumerable.Range(0, clean.Count)], values, clean.Errors.AsSpan());
        Assert.Contains(Fit(series, Lagged).Suspects, point => point.Time == clean.Times[spike]);
        Assert.Contains(Fit(series, Lagged with { ClipThreshold = 4 }).Clipped, point => point.Time == clean.Times[spike]);
    }

    [Fact]
    public void A_lag_is_found_beside_a_trend_a_cycle_and_a_transform()
    {
        TimeSeries plain = Draw(1, 60, 200, [0, 14.2]);
        double ValueAt(double time, int i) => Math.Exp(plain.Values[i] + (0.05 * time) + (2 * Math.Sin(Math.Tau * time / 9)));
        double[] values = [.. plain.Times.Select(ValueAt)];
        TimeSeries series = plain.Take([.. Enumerable.Range(0, plain.Count)], values, [.. values.Select(value => 0.1 * value)]);
        ProcessFit fit = Fit(series, Lagged with { Trend = 1, Cycles = [new MeanCycle(9)], Transform = ValueTransform.Log });
        Assert.Equal(14.2, fit.Lags[0].Lag.Value, 1.0);
        Assert.Equal(fit.LogLikelihood, fit.Model.LogLikelihood(series), 1e-6);
        Assert.InRange(fit.Model.StandardizedResiduals(series).Average(z => z * z), 0.8, 1.2);
        Assert.InRange(fit.Backtest(40, new() { OneStep = true }, Halt).Coverage95, 0.85, 1);

        // After the last point, the points so far are all of them.
        double MeanAhead(bool filtered) => fit.Predict([205], new() { Band = "b", Filtered = filtered }, Halt).Mean[0];
        Assert.Equal(1, MeanAhead(true) / MeanAhead(false), 1e-6);
    }

    [Fact]
    public void Exact_values_on_one_grid_have_a_lag_between_the_steps()
    {
        ProcessFit fit = Fit(Draw(6, 80, 80, [0, 7.4], error: 0, even: true), Lagged);
        Assert.InRange(fit.Lags[0].Lag.Value, 7.1, 7.9);
        Assert.Equal(Dense(fit.Model, fit.Series), fit.LogLikelihood, 1e-6);
    }

    [Fact]
    public void A_narrow_peak_is_found_in_a_long_series()
    {
        ProcessFit fit = Fit(Draw(7, 4000, 4000, [0, 1234.5], alpha: [0.5]), Lagged);
        Assert.Equal(1234.5, fit.Model.Bands[1].Lag, 0.05);
    }

    [Fact]
    public void A_scan_does_not_fall_with_the_order_or_depend_on_the_threads()
    {
        TimeSeries series = Draw(8, 50, 100, [0, -9], alpha: [0.2, 0.3]);
        var options = new FitOptions { BandLags = true, MaxOrder = 3, MaxMovingAverageOrder = 0 };
        OrderScan scan = OrderScan.Run(series, options, Halt), alone = OrderScan.Run(series, options with { Threads = 1 }, Halt);
        Assert.Equal(alone.Fits.Select(fit => fit.LogLikelihood), scan.Fits.Select(fit => fit.LogLikelihood));
        Assert.All(
            scan.Fits.Zip(scan.Fits.Skip(1)), pair => Assert.True(pair.Second.LogLikelihood > pair.First.LogLikelihood - 0.05));
        Assert.All(scan.Fits, fit => Assert.Equal(-9, fit.Lags[0].Lag.Value, 0.5));
        Assert.Equal(2, scan.Best.Model.Order);
        Assert.NotEmpty(scan.Best.Lags[0].Profile);
    }

    [Theory]
    [InlineData(0.0, "")]
    [InlineData(0.05, "b")]
    public void Band_noises_are_at_the_maximum_and_have_the_errors_of_its_curvature(double error, string reference)
    {
        TimeSeries series = Draw(9, 70, 120, [0, 0], error: error, noises: [0.2, 1.1]);
        ProcessFit fit = Fit(series, Walk with { BandNoise = true, ReferenceBand = reference == "" ? null : reference });
        Assert.Equal((0, 7), (fit.Model.NoiseVariance, fit.ParameterCount));
        Assert.Equal(Dense(fit.Model, series), fit.LogLikelihood, 1e-7);
        Assert.Equal(1, fit.Model.Bands[reference == "" ? 0 : 1].Amplitude);
        for (int band = 0; band < 2; band++)
        {
            Band own = fit.Model.Bands[band];
            ParameterRule Rule(double by) => ParameterRule.Fix($"noiseSd[{own.Name}]", Math.Sqrt(own.NoiseVariance + by));
            double Held(double by) => Fit(series, Walk with { Rules = [Rule(by)] }).LogLikelihood - fit.LogLikelihood;
            double step = 0.5 * fit.StandardErrors.BandNoiseVariances[band], up = Held(step), down = Held(-step);
            Assert.True(up < 0 && down < 0);
            Assert.InRange(up + down, -0.25 * 1.5, -0.25 / 1.5);
        }
    }

    [Fact]
    public void A_posterior_draws_the_lag_and_the_noises()
    {
        TimeSeries series = Draw(1, 60, 200, [0, 4.2], noises: [0.1, 0.3]);
        ProcessPosterior posterior =
            ProcessPosterior.Sample(series, Lagged with { BandNoise = true }, new() { Draws = 800 }, Halt);
        Estimate profile = posterior.Fit.Lags[0].Lag;
        double width = profile.Upper.Value - profile.Lower.Value;
        Assert.Equal(profile.Lower.Value, posterior["lag[b]"].Lower, 0.4 * width);
        Assert.Equal(profile.Upper.Value, posterior["lag[b]"].Upper, 0.4 * width);
        Band drawn = posterior.ModelAt(7).Bands[1];
        Assert.Equal(posterior["lag[b]"].Draws[7], drawn.Lag);
        Assert.Equal(posterior["noiseSd[b]"].Draws[7], Math.Sqrt(drawn.NoiseVariance), 1e-12);
    }

    private static ProcessFit Fit(TimeSeries series, FitOptions options) => ProcessFit.Fit(series, options, Halt);

    private static double Dense(ProcessModel walk, TimeSeries series) =>
        BandModelTests.DenseLogLikelihood(new DenseOracle([.. walk.Roots], []), walk, series);

    private static double ByHand(TimeSeries series, double lag) => Fit(
        new TimeSeries(
            [.. series.Times.Select((time, i) => time - (lag * series.BandIndices[i]))],
            series.Values.AsSpan(),
            series.Errors.AsSpan(),
            [.. series.BandIndices.Select(band => series.BandNames[band])]),
        Walk).LogLikelihood;

    /// <summary>Bands a, b, … with amplitudes 1, 2, … of a process of variance 1.</summary>
    private static TimeSeries Draw(
        int seed, int each, double span, double[] lags, double[] alpha = null, double error = 0.1, double[] noises = null,
        bool even = false)
    {
        var random = new Random(seed);
        Band[] bands =
        [
            .. lags.Select((lag, b) =>
                new Band($"{(char)('a' + b)}", 10 * b, 1 + b) { Lag = lag, NoiseVariance = Math.Pow(noises?[b] ?? 0, 2) }),
        ];
        var model = new CarmaModel(alpha ??= [0.08], [], 1 / new CarmaModel(alpha, [], 1).Variance, bands: bands);
        int[] points = [.. Enumerable.Range(0, each * bands.Length)];
        double[] times = Array.ConvertAll(points, i => even ? span * (i % each) / each : span * random.NextDouble());
        double[] errors = error > 0 ? Array.ConvertAll(points, _ => error) : [];
        var blank = new TimeSeries(times, times, errors, Array.ConvertAll(points, i => bands[i / each].Name));
        return blank.Take(points, model.SimulateLike(blank, seed, 0), errors);
    }
}
