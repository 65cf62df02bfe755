using CtsFast.Carma;
using CtsFast.Numerics;
using static CtsFast.Tests.StreamCases;

namespace CtsFast.Tests;

[Trait("Category", "Numerical")]
public class OnlineFilterTests
{
    public static MatrixTheoryData<string, double> Cases => new(Models.Keys, [0, 1e-6, 0.1]);

    [Theory]
    [InlineData(new[] { -0.5 }, -3.5786092083)]
    [InlineData(new[] { -1.0, -1 }, -3.3909181929)]
    [InlineData(new[] { -1.0, -1, -1 }, -2.9798476245)]
    public void A_resumed_filter_gives_the_known_likelihood(double[] roots, double expected)
    {
        OnlineState state = new OnlineFilter(WithRoots([], [.. roots])).After(Small, ..3).GetState();
        Assert.Equal(expected, new OnlineFilter(state).Add(Small, 3).LogLikelihood, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Scores_and_likelihood_are_those_of_the_whole_series(string name, double error)
    {
        ProcessModel model = Models[name];
        TimeSeries series = Draw(model, error, seed: 1);
        double[] residuals = model.StandardizedResiduals(series);
        var filter = new OnlineFilter(model);
        for (int i = 0; i < series.Count; i++)
        {
            OnlineUpdate update = filter.Add(series, i);
            Assert.Equal(residuals[i], update.Z, 1e-5);
            Assert.Equal(series.Values[i], update.Predicted + (update.Z * update.Sd), 1e-10);
        }

        Assert.Equal(model.LogLikelihood(series), filter.LogLikelihood, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Saving_and_resuming_at_every_point_changes_nothing(string name, double error)
    {
        TimeSeries series = Draw(Models[name], error, seed: 2, count: 60);
        var unbroken = new OnlineFilter(Models[name]);
        double expected = new OnlineFilter(Models[name]).After(series, ..).LogLikelihood;
        for (int i = 0; i < series.Count; i++)
        {
            Assert.Equal(expected, new OnlineFilter(unbroken.GetState()).After(series, i..).LogLikelihood, 1e-5);
            unbroken.Forecast(series.Times[i] + 1e-9, "g");
            unbroken.Add(series, i);
        }

        Assert.Equal(expected, unbroken.LogLikelihood);
    }

    [Fact]
    public void A_tiny_gap_keeps_its_digits_and_the_fast_form_returns()
    {
        // Far from other points, an exact value leaves the slope its stationary variance, which is α₂ = 2.
        var filter = new OnlineFilter(WithRoots([], -1, -2));
        filter.Add(0, 0.3);
        Assert.True(filter.IsDiagonal);
        Assert.Equal(Math.Sqrt(2), filter.Add(1e-10, 0.3).Sd / 1e-10, 1e-5);
        Assert.False(filter.IsDiagonal);
        for (int i = 1; i < 20; i++)
            filter.Add(i, 0.1);
        Assert.True(filter.IsDiagonal);
    }

    [Fact]
    public void A_forecast_decays_to_the_stationary_distribution()
    {
        var filter = new OnlineFilter(new CarmaModel([0.5], [], 1, mean: 10, noiseVariance: 1));
        Assert.Equal(1, filter.Forecast(-5).Variance, 1e-14);
        filter.Add(-1e308, 12);
        filter.Add(0, 12);
        OnlineForecast forecast = filter.Forecast(2);
        Assert.Equal(10 + Math.Exp(-1), forecast.Mean, 1e-14);
        Assert.Equal(1 - (0.5 * Math.Exp(-2)), forecast.Variance, 1e-14);
        Assert.Equal(forecast.Variance + 1, forecast.ObservationVariance);
        Assert.Equal(1, new OnlineFilter(Models["two pairs"]).After(Small, ..).Forecast(double.MaxValue).Variance, 1e-13);
    }

    [Theory]
    [InlineData(2.9, 0, 0.1, InputProblem.EarlierTime)]
    [InlineData(double.NaN, 0, 0.1, InputProblem.NotFinite)]
    [InlineData(4, double.PositiveInfinity, 0.1, InputProblem.NotFinite)]
    [InlineData(4, 0, double.NaN, InputProblem.NotFinite)]
    [InlineData(4, 0, -1, InputProblem.NegativeError)]
    [InlineData(4, 1e300, 0.1, null)]
    [InlineData(4, 0, 1e300, null)]
    public void A_refused_point_leaves_the_state_as_it_was(double time, double value, double error, InputProblem? problem)
    {
        OnlineFilter filter = new OnlineFilter(Models["smooth"]).After(Small, ..3);
        Exception refusal = Record.Exception(() => filter.Add(time, value, error));
        Assert.IsType(problem is null ? typeof(ComputationException) : typeof(InvalidInputException), refusal);
        Assert.Equal(problem, (refusal as InvalidInputException)?.Problem);
        Assert.Equal(new OnlineFilter(Models["smooth"]).After(Small, ..3).Add(Small, 3), filter.Add(Small, 3));
        Assert.Equal(4, filter.Count);
    }

    [Fact]
    public void Only_one_exact_value_fits_at_a_time_even_after_resuming()
    {
        var filter = new OnlineFilter(Models["smooth"]);
        filter.Add(1, 0.5);
        Assert.Equal(1, filter.Add(1, 0.6, 0.1).Z, 1e-12);
        var resumed = new OnlineFilter(filter.GetState());
        Assert.Equal(InputProblem.RepeatedTimes, Assert.Throws<InvalidInputException>(() => resumed.Add(1, 0.5)).Problem);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("z")]
    public void A_model_with_bands_needs_one_of_them(string? band) => Assert.Contains(
        "'g'", Assert.Throws<InvalidInputException>(() => new OnlineFilter(Models["bands"]).Add(0, 1, 0, band)).Message);

    [Theory]
    [InlineData("two pairs")]
    [InlineData("triple root")]
    [InlineData("bands")]
    public void Updates_allocate_nothing_and_survive_a_collection(string name)
    {
        TimeSeries series = Draw(Models[name], 0, seed: 3);
        var filter = new OnlineFilter(Models[name]);
        GC.Collect(2, GCCollectionMode.Forced, blocking: true, compacting: true);
        long before = GC.GetAllocatedBytesForCurrentThread();
        filter.After(series, ..).Forecast(1e6, "g");
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(new OnlineFilter(Models[name]).After(series, ..).LogLikelihood, filter.LogLikelihood);
    }

    [Theory]
    [InlineData(1, 3, 0.2)]
    [InlineData(1, 1 + 1e-6, 1)]
    [InlineData(1e-4, 1e4, 1)]
    public void A_saved_state_does_not_depend_on_the_order_of_the_roots(double first, double second, double third)
    {
        double[] Saved(params double[] rates)
        {
            var factored = new FactoredModel(6, 0);
            for (int i = 0; i < 3; i++)
                factored.Ar[i] = new Factor(-rates[i], -rates[i], rates[i] * rates[i]);
            var filter = new SwitchingFilter(new Process(factored, 1, 1));
            foreach (double value in Small.Values)
            {
                filter.Predict(0.7 / first, 0.01);
                filter.Observe(value, 0.01);
            }

            var (mean, root) = CanonicalBasis.FromStandard(factored, filter.Export());
            return [.. mean, .. root];
        }

        Assert.Equal(Saved(first, second, third), Saved(second, third, first), (a, b) => Math.Abs(a - b) < 1e-9);
    }
}
