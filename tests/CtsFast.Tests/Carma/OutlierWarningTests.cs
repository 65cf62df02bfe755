namespace CtsFast.Tests;

public class OutlierWarningTests
{
    /// <summary>Each has a variance of about 1.</summary>
    private static readonly ProcessModel[] Truths =
    [
        new CarmaModel([0.1], [], 0.2, mean: 5),
        new CarmaModel([2], [], 4, mean: -100),
        new CarmaModel([0.15, 0.4], [0.5], 0.11),
        new CarmaModel([0.4, 0.04], [], 0.032),
    ];

    private static readonly FitOptions Walk = new() { Order = 1, MovingAverageOrder = 0, Threads = 1 };

    [Theory]
    [InlineData(20, null, null)]
    [InlineData(20, 2, 1)]
    [InlineData(60, null, null)]
    [InlineData(60, 1, 0)]
    [InlineData(200, 2, 1)]
    [InlineData(2000, 3, null)]
    public void Spikes_are_named_and_clipped_as_advised_and_clean_series_are_left_alone(int count, int? order, int? maOrder)
    {
        var options = new FitOptions { Order = order, MovingAverageOrder = maOrder, Threads = 1 };
        (int falseAlarms, int named, int mended) = (0, 0, 0);
        for (int seed = 0; seed < 100; seed++)
        {
            TimeSeries clean = Draw(Truths[seed % 4], count, seed, hasErrors: seed % 8 < 4);
            falseAlarms += ProcessFit.Fit(clean, options, Halt).Warnings.Count(IsAboutPoints);

            int at = new Random(seed).Next(count);
            TimeSeries spiked = Add(clean, point => point != at ? 0 : ((double[])[10, -10, 1000])[seed % 3]);
            ProcessFit fit = ProcessFit.Fit(spiked, options, Halt);
            if (!(fit.Suspects is [var suspect] && suspect.SourceIndex == at))
                continue;

            named++;
            Assert.Contains($"at time {Wording.Exact(clean.Times[at])} ", fit.Warnings[0].Message, StringComparison.Ordinal);
            Assert.DoesNotContain(fit.Warnings, warning => warning.Kind == FitWarningKind.WhiteNoise);
            ProcessFit again = ProcessFit.Fit(spiked, options with { ClipThreshold = Advised(fit) }, Halt);
            mended += again.Clipped.Any(point => point.SourceIndex == at) && !again.Warnings.Any(IsAboutPoints) ? 1 : 0;
        }

        Assert.InRange(falseAlarms, 0, 2);
        Assert.InRange(named, 95, 100);
        Assert.Equal(named, mended);
    }

    [Fact]
    public void A_spike_within_the_range_of_a_smooth_series_is_found()
    {
        var options = new FitOptions { Order = 2, MovingAverageOrder = 0, Threads = 1 };
        int named = Enumerable.Range(0, 40).Count(seed =>
        {
            TimeSeries spiked = Add(Draw(Truths[3], 150, 3 * seed, hasErrors: false), point => point == 70 ? 1 : 0);
            return ProcessFit.Fit(spiked, options, Halt).Suspects is [{ SourceIndex: 70 }];
        });
        Assert.InRange(named, 39, 40);
    }

    [Fact]
    public void Noise_that_the_model_lacks_is_not_taken_for_outliers()
    {
        var noisy = new CarmaModel([0.1], [], 0.2, 0, noiseVariance: 0.1);
        ProcessFit[] fits =
            [.. Enumerable.Range(0, 100).Select(seed => ProcessFit.Fit(Draw(noisy, 150, (3 * seed) + 1, false), Walk, Halt))];
        Assert.InRange(fits.Count(fit => fit.Warnings.Any(IsAboutPoints)), 0, 2);
        Assert.InRange(fits.Count(fit => fit.Warnings.Any(warning => warning.Kind == FitWarningKind.WhiteNoise)), 90, 100);
    }

    [Fact]
    public void Spikes_do_not_hide_each_other()
    {
        int[] spikes = [3, 17, 18, 33, 47, 59, 72];
        TimeSeries series = Add(Draw(Truths[1], 80, 0, hasErrors: false), point => spikes.Contains(point) ? 30 : 0);
        ProcessFit fit = ProcessFit.Fit(series, Walk, Halt);
        Assert.Subset(spikes.ToHashSet(), fit.Suspects.Select(point => point.SourceIndex).ToHashSet());
        Assert.InRange(fit.Suspects.Length, 5, 7);
        ProcessFit clipped = ProcessFit.Fit(series, Walk with { ClipThreshold = Advised(fit) }, Halt);
        Assert.Equal(spikes, clipped.Clipped.Select(point => point.SourceIndex));
    }

    [Fact]
    public void A_point_within_its_own_error_bar_is_no_outlier()
    {
        TimeSeries clean = Draw(Truths[0], 60, 1, hasErrors: true);
        double[] errors = [.. clean.Errors.Select((error, i) => i == 30 ? 25 : error)];
        var series = new TimeSeries(clean.Times.AsSpan(), Add(clean, point => point == 30 ? 50 : 0).Values.AsSpan(), errors);
        Assert.Empty(ProcessFit.Fit(series, new FitOptions(), Halt).Suspects);
    }

    [Fact]
    public void A_spike_in_one_band_is_named_by_its_place_in_the_given_order()
    {
        TimeSeries clean = StreamCases.Draw(StreamCases.Models["bands"], 0.1, seed: 1, count: 120);
        double[] values = [.. clean.Values.Select((value, i) => i == 50 ? value + 30 : value).Reverse()];
        string[] bands = [.. clean.BandIndices.Reverse().Select(band => clean.BandNames[band])];
        var backwards = new TimeSeries([.. clean.Times.Reverse()], values, clean.Errors.AsSpan(), bands);
        var options = new FitOptions { Order = 2, MovingAverageOrder = 1, EstimateNoise = true };
        Assert.Equal(119 - 50, Assert.Single(ProcessFit.Fit(backwards, options, Halt).Suspects).SourceIndex);
    }

    [Fact]
    public void A_jump_is_called_one_and_clipping_is_not_advised()
    {
        TimeSeries series = Add(Draw(Truths[0], 200, 0, hasErrors: false), point => point >= 120 ? 8 : 0);
        FitWarning warning = Assert.Single(ProcessFit.Fit(series, Walk, Halt).Warnings, IsAboutPoints);
        Assert.Equal((FitWarningKind.Jump, null), (warning.Kind, warning.Notice.Option));
        Assert.Contains("at time 120,", warning.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.5)]
    [InlineData(4)]
    public void Ordinary_counts_are_neither_suspected_nor_clipped_but_a_wild_one_is(double rate)
    {
        int touched = 0;
        for (int seed = 0; seed < 50; seed++)
        {
            TimeSeries counts = Counts(rate, seed);
            bool isClipped = !ProcessFit.Fit(counts, Walk with { ClipThreshold = 4 }, Halt).Clipped.IsEmpty;
            touched += isClipped || ProcessFit.Fit(counts, Walk, Halt).Warnings.Any(IsAboutPoints) ? 1 : 0;
            Assert.Equal(7, ProcessFit.Fit(Add(counts, point => point == 7 ? 60 : 0), Walk, Halt).Suspects[0].SourceIndex);
        }

        Assert.InRange(touched, 0, 2);
    }

    [Fact]
    public void Clipping_the_bursts_of_a_count_gets_a_warning()
    {
        TimeSeries bursts = Add(Counts(3, seed: 1), point => point % 50 == 0 ? 40 : 0);
        ProcessFit fit = ProcessFit.Fit(bursts, Walk with { ClipThreshold = 4 }, Halt);
        Assert.Contains(fit.Warnings, warning => warning.Kind == FitWarningKind.ClippedCounts);
    }

    private static bool IsAboutPoints(FitWarning warning) => warning.Kind is FitWarningKind.Outliers or FitWarningKind.Jump;

    private static double Advised(ProcessFit fit) =>
        double.Parse(fit.Warnings[0].Setting, System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>By the seed, the times are even, uneven, or uneven in seasons.</summary>
    private static TimeSeries Draw(ProcessModel model, int count, int seed, bool hasErrors)
    {
        var random = new Random(1000 + seed);
        var times = new double[count];
        for (int i = 1; i < count; i++)
        {
            double gap = seed % 3 == 0 ? 1 : 0.01 - Math.Log(1 - random.NextDouble());
            times[i] = times[i - 1] + gap + (seed % 3 == 2 && i % 20 == 0 ? 30 : 0);
        }

        double[] errors = hasErrors ? [.. times.Select(_ => 0.15 * (0.5 + random.NextDouble()))] : [];
        return new TimeSeries(times, model.Simulate(times, seed, new() { Errors = errors }, Halt), errors);
    }

    /// <summary>Poisson counts whose log rate wanders.</summary>
    private static TimeSeries Counts(double rate, int seed)
    {
        var random = new Random(seed);
        TimeSeries wander = Draw(Truths[0], 400, 3 * seed, hasErrors: false);
        double Count(double level) => MathNet.Numerics.Distributions.Poisson.Sample(random, rate * Math.Exp(0.3 * (level - 5)));
        return new TimeSeries(wander.Times.AsSpan(), [.. wander.Values.Select(Count)]);
    }

    private static TimeSeries Add(TimeSeries series, Func<int, double> change) =>
        new(series.Times.AsSpan(), [.. series.Values.Select((value, i) => value + change(i))], series.Errors.AsSpan());
}
