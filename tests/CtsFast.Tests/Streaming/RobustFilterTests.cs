namespace CtsFast.Tests;

public class RobustFilterTests
{
    private static readonly RobustOptions Robust = new();

    private static readonly Dictionary<string, ProcessModel> Models = new()
    {
        ["nearly white"] = StreamCases.WithRoots([], -5),
        ["short memory"] = StreamCases.Models["order 1"],
        ["random walk"] = StreamCases.WithRoots([], -1e-3),
        ["smooth"] = StreamCases.WithRoots([], new(-0.02, 0.2), new(-0.02, -0.2)),
        ["double root"] = StreamCases.WithRoots([], -0.1, -0.1),
        ["noisy"] = StreamCases.Models["order 9 with noise"],
        ["bands"] = StreamCases.Models["bands"],
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void On_clean_points_it_is_the_plain_filter_and_rarely_alarms(string name)
    {
        TimeSeries series = Draw(name, seed: 1, count: 20_000);
        OnlineUpdate[] robust = Run(new OnlineFilter(Models[name], Robust), series);
        OnlineUpdate[] plain = Run(new OnlineFilter(Models[name]), series);
        int quiet = robust.TakeWhile(update => update.Alarm == Alarm.None).Count();
        Assert.Equal(plain[..quiet], robust[..quiet]);
        Assert.InRange(robust.Count(update => update.Alarm != Alarm.None), 0, 10);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_spike_alarms_once_and_does_not_move_the_state(string name)
    {
        foreach (double size in (double[])[9, -50, 1e200])
        {
            TimeSeries series = Disturb(name, Draw(name, seed: 2), size, point => point == 100);
            OnlineUpdate[] updates = Run(new OnlineFilter(Models[name], Robust), series);
            Assert.Equal([(100, Alarm.Outlier)], Alarms(updates));
            TimeSeries without = series.Take([.. Enumerable.Range(0, series.Count).Where(i => i != 100)]);
            Assert.Equal(Run(new OnlineFilter(Models[name]), without)[100..], updates[101..]);
        }
    }

    [Fact]
    public void Three_spikes_in_a_row_are_no_shift()
    {
        TimeSeries series = Disturb("short memory", Draw("short memory", seed: 2), 20, point => point is >= 100 and < 103);
        Assert.Equal(
            [(100, Alarm.Outlier), (101, Alarm.Outlier), (102, Alarm.Outlier)],
            Alarms(Run(new OnlineFilter(Models["short memory"], Robust), series)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_lasting_shift_is_named_and_followed_within_ten_points(string name)
    {
        int followed = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            double size = ((double[])[8, -20, 1e6])[seed % 3];
            var filter = new OnlineFilter(Models[name], Robust);
            OnlineUpdate[] updates = Run(filter, Disturb(name, Draw(name, seed), size, point => point >= 100));
            (int At, Alarm Alarm)[] alarms = [.. Alarms(updates).Where(alarm => alarm.At >= 100)];
            bool isNamed = alarms.Any(alarm => alarm is { At: < 110, Alarm: Alarm.Shift });
            bool isFollowed =
                alarms.Count(alarm => alarm.At >= 110) <= 1 && updates[110..].Average(each => each.Z * each.Z) < 1.6;
            followed += isNamed && isFollowed ? 1 : 0;
        }

        Assert.InRange(followed, 59, 60);
    }

    [Fact]
    public void A_shift_too_small_to_make_outliers_is_found_and_its_size_settles()
    {
        var filter = new OnlineFilter(Models["nearly white"], Robust);
        OnlineUpdate[] updates = Run(filter, Disturb("nearly white", Draw("nearly white", seed: 5), 2.5, point => point >= 100));
        Assert.InRange(Alarms(updates).Single(alarm => alarm.Alarm == Alarm.Shift).At, 103, 109);
        Assert.Equal(2.5, filter.GetShift(), 0.3);
    }

    [Fact]
    public void One_band_may_shift_alone()
    {
        TimeSeries clean = Draw("bands", seed: 3);
        var filter = new OnlineFilter(Models["bands"], Robust);
        OnlineUpdate[] updates = Run(filter, Disturb("bands", clean, 30, point => point >= 100 && clean.BandOf(point) == 1));
        Assert.Equal([Alarm.Outlier, Alarm.Outlier, Alarm.Outlier, Alarm.Shift], Alarms(updates).Select(alarm => alarm.Alarm));
        Assert.Equal(0, filter.GetShift("g"));
        Assert.True(filter.GetShift("r") > 0);
        Assert.Equal(clean.Count, filter.Count);
    }

    [Fact]
    public void Points_that_no_step_describes_are_still_followed()
    {
        var filter = new OnlineFilter(Models["short memory"], Robust);
        Alarm[] alarms = [.. Enumerable.Range(0, 10).Select(i => filter.Add(i, 100 + (50 * i * i)).Alarm)];
        Assert.Contains(Alarm.Shift, alarms);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_saved_state_goes_on_as_the_unbroken_run_even_within_a_shift(string name)
    {
        TimeSeries series = Disturb(name, Draw(name, seed: 6), 20, point => point >= 100);
        OnlineUpdate[] whole = Run(new OnlineFilter(Models[name], Robust), series);
        foreach (int cut in (int[])[0, 102, 106, 150])
        {
            var resumed = new OnlineFilter(new OnlineFilter(Models[name], Robust).After(series, ..cut).GetState());
            for (int i = cut; i < series.Count; i++)
            {
                OnlineUpdate update = resumed.Add(series, i);
                Assert.Equal(whole[i].Alarm, update.Alarm);
                Assert.Equal(whole[i].Z, update.Z, 1e-6);
            }
        }
    }

    [Fact]
    public void A_swapped_model_goes_on_as_if_it_had_seen_the_points()
    {
        TimeSeries series = Disturb("smooth", Draw("smooth", seed: 7), 30, point => point == 195);
        OnlineFilter old = new OnlineFilter(Models["random walk"], Robust).After(series, ..200);
        OnlineFilter swapped = old.WithModel(Models["smooth"]);
        OnlineFilter always = new OnlineFilter(Models["smooth"], Robust).After(series, ..200);
        Assert.Equal((old.Count, old.LogLikelihood, Robust), (swapped.Count, swapped.LogLikelihood, swapped.Robust));
        Assert.Equal(always.Forecast(210).Mean, swapped.Forecast(210).Mean, 1e-8);
        Assert.Equal(always.Forecast(210).Variance, swapped.Forecast(210).Variance, 1e-8);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void A_plain_filter_hands_on_its_estimate_of_the_process(double error)
    {
        var old = new OnlineFilter(Models["short memory"]);
        old.Add(0, 1, error);
        old.Add(1, 1.5, error);
        OnlineFilter swapped = old.WithModel(new CarmaModel([1.3, 2], [0.4], 20, mean: -1));
        Assert.Equal((2, 1), (swapped.Count, swapped.LastTime));
        Assert.Equal(old.Forecast(1).Mean, swapped.Forecast(1).Mean, 1e-9);
        Assert.Equal(old.Forecast(1).Variance, swapped.Forecast(1).Variance, 1e-9);
        Assert.Throws<InvalidInputException>(() => old.WithModel(Models["bands"]));
    }

    [Fact]
    public void An_outlier_still_sets_the_earliest_time_and_exact_values_may_share_its_time()
    {
        var filter = new OnlineFilter(Models["short memory"], Robust);
        Assert.Equal(Alarm.Outlier, filter.Add(5, 100).Alarm);
        Assert.Throws<InvalidInputException>(() => filter.Add(4, 0));
        Assert.Equal(Alarm.None, filter.Add(5, 0).Alarm);
        Assert.Contains(Alarm.Shift, Enumerable.Range(6, 5).Select(time => filter.Add(time, 100).Alarm).ToArray());
        Assert.Equal(100, filter.Forecast(11).Mean, 2.0);
        Assert.Throws<InvalidInputException>(() => new OnlineFilter(filter.Model, new RobustOptions { Threshold = 1 }));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Adding_allocates_nothing_even_at_an_alarm(string name)
    {
        TimeSeries series = Disturb(name, Draw(name, seed: 8), 20, point => point is 50 or >= 100);
        new OnlineFilter(Models[name], Robust).After(series, ..);
        var filter = new OnlineFilter(Models[name], Robust);
        long before = GC.GetAllocatedBytesForCurrentThread();
        filter.After(series, ..);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.NotEqual(0, filter.GetShift("g"));
    }

    private static TimeSeries Draw(string name, int seed, int count = 220)
    {
        var random = new Random(seed);
        double[] times = [.. Enumerable.Range(0, count).Select(i => i + (0.4 * random.NextDouble()))];
        double[] errors = [.. times.Select(_ => name == "smooth" ? 0.01 : 0)];
        string[] bands = name == "bands" ? [.. times.Select((_, i) => i % 2 == 0 ? "g" : "r")] : [];
        return new TimeSeries(
            times, Models[name].SimulateLike(new TimeSeries(times, times, errors, bands), seed, 0), errors, bands);
    }

    /// <summary>Moves some points by a multiple of the sd of point 100's prediction, times each band's amplitude.</summary>
    private static TimeSeries Disturb(string name, TimeSeries series, double size, Func<int, bool> moves)
    {
        ProcessModel model = Models[name];
        double step = size * new OnlineFilter(model).After(series, ..100).Add(series, 100).Sd;
        double Amplitude(int point) =>
            model.Bands.IsEmpty ? 1 : model.Bands[series.BandOf(point)].Amplitude / model.Bands[0].Amplitude;
        double[] values = [.. series.Values.Select((value, i) => moves(i) ? value + (step * Amplitude(i)) : value)];
        return series.Take([.. Enumerable.Range(0, series.Count)], values, series.Errors.AsSpan());
    }

    private static OnlineUpdate[] Run(OnlineFilter filter, TimeSeries series) =>
        [.. Enumerable.Range(0, series.Count).Select(i => filter.Add(series, i))];

    private static (int At, Alarm Alarm)[] Alarms(OnlineUpdate[] updates) =>
        [.. updates.Select((update, i) => (i, update.Alarm)).Where(each => each.Alarm != Alarm.None)];
}
