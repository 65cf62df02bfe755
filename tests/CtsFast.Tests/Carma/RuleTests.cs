using static CtsFast.Tests.Carma.CarmaFitTests;
using static CtsFast.Tests.Analysis.AnalysisCases;

namespace CtsFast.Tests.Carma;

/// <summary>Fixed values, bounds and priors, by the familiar names.</summary>
public class RuleTests
{
    private static readonly FitOptions Walk = new() { Order = 1, MovingAverageOrder = 0 };
    private static readonly CarmaModel Oscillator = new([0.3, 0.5], [1], 0.2, 5);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.1, 0)]
    [InlineData(0.1, null)]
    public void With_every_parameter_fixed_the_fit_is_that_model(double error, int? maOrder)
    {
        TimeSeries series = Simulated(DampedWalk, 80, 1, error);
        ParameterRule[] rules =
        [
            ParameterRule.Fix("timeScale", 3), ParameterRule.Fix("sd", 0.7), ParameterRule.Fix("mean", 0.2),
            ParameterRule.Fix("noiseSd", 0.3),
        ];

        ProcessFit fit = ProcessFit.Fit(series, Walk with { MovingAverageOrder = maOrder, Rules = rules }, Halt);

        Assert.Equal(new CarmaModel([1 / 3.0], [], 2 * 0.49 / 3, 0.2, 0.09).LogLikelihood(series), fit.LogLikelihood, 1e-8);
        Assert.Equal((0, true), (fit.ParameterCount, fit.Converged));
        Assert.Equal(-2 * fit.LogLikelihood, fit.Bic, 1e-9);
        Close(
            [3, 3, 3],
            [fit.Describe().TimeScale.Lower.Value, fit.Describe().TimeScale.Value, fit.Describe().TimeScale.Upper.Value],
            1e-9);
    }

    [Theory]
    [InlineData("naturalFrequency", 1, 0.1)]
    [InlineData("dampingRatio", 1, 0)]
    [InlineData("dampingRatio", null, 0)]
    [InlineData("sd", null, 0)]
    [InlineData("mean", 0, 0.1)]
    public void Fixing_a_parameter_at_its_estimate_keeps_the_likelihood_and_elsewhere_lowers_it(
        string name, int? maOrder, double error)
    {
        TimeSeries series = Simulated(Oscillator, 200, 2, error);
        var options = new FitOptions { Order = 2, MovingAverageOrder = maOrder };
        ProcessFit free = ProcessFit.Fit(series, options, Halt);
        ProcessFit At(double value) => ProcessFit.Fit(series, options with { Rules = [ParameterRule.Fix(name, value)] }, Halt);
        double estimate = ValueOf(free.Model, name);

        ProcessFit moved = At(1.2 * estimate);

        Assert.Equal(free.LogLikelihood, At(estimate).LogLikelihood, 0.01);
        Assert.Equal(1.2 * estimate, ValueOf(moved.Model, name), 1e-8);
        Assert.Equal(free.ParameterCount - 1, moved.ParameterCount);
        Assert.InRange(moved.LogLikelihood, double.MinValue, free.LogLikelihood - 0.05);
        Assert.Equal(moved.LogLikelihood, moved.Model.LogLikelihood(series), 0.03);
    }

    [Fact]
    public void A_bound_holds_the_estimate_and_ends_its_interval()
    {
        ProcessFit fit = ProcessFit.Fit(
            Simulated(DampedWalk, 200, 3, 0.1), Walk with { Rules = [ParameterRule.Bounds("timeScale", 4, 9)] }, Halt);

        Estimate time = fit.Describe().TimeScale;
        Close([4, 4], [time.Value, time.Lower.Value], 1e-9);
        Assert.InRange(time.Upper.Value, 4.01, 9);
        Assert.Equal(3, fit.ParameterCount);
        Assert.Contains("timeScale = 4.", Assert.Single(fit.Warnings, each => each.Kind == FitWarningKind.Boundary).Message);
    }

    [Fact]
    public void Rules_that_hold_nothing_back_give_no_warning()
    {
        ParameterRule noise = ParameterRule.Fix("noiseSd", 0);
        FitOptions options = Walk with { Rules = [noise, noise, ParameterRule.Bounds("timeScale", 1e-3, 1e3)] };

        ProcessFit fit = ProcessFit.Fit(Simulated(DampedWalk, 200, 3, 0.1), options, Halt);

        Assert.DoesNotContain(fit.Warnings, each => each.Kind == FitWarningKind.Boundary);
    }

    [Fact]
    public void A_car_model_with_a_fixed_root_has_no_order_table()
    {
        TimeSeries series = Simulated(Oscillator, 200, 2, 0);
        int Rows(string name) =>
            ProcessFit.Fit(series, new FitOptions { Order = 2, Rules = [ParameterRule.Fix(name, 0.5)] }, Halt).OrderTable.Length;

        Assert.Equal((0, 2), (Rows("dampingRatio"), Rows("sd")));
    }

    [Fact]
    public void A_cycle_that_is_fixed_below_the_shortest_period_is_refused()
    {
        ParameterRule[] rules = [ParameterRule.Fix("naturalFrequency", 0.5), ParameterRule.Fix("dampingRatio", 0.1)];
        var options = new FitOptions { Order = 2, MovingAverageOrder = 1, MinPeriod = 10, Rules = rules };
        TimeSeries series = Simulated(Oscillator, 60, 2, 0.1);

        var refusal = Assert.Throws<InvalidInputException>(() => ProcessFit.Fit(series, options, Halt));

        Assert.Contains("naturalFrequency=0.5", refusal.Cause);
        Assert.Contains("shorter period", refusal.Remedy);
    }

    [Fact]
    public void A_prior_gives_the_mode_of_a_grid_and_stays_out_of_the_likelihood()
    {
        TimeSeries series = Simulated(DampedWalk, 60, 4, 0.1);
        ParameterRule[] rules = [ParameterRule.Fix("sd", 1), ParameterRule.LogNormal("timeScale", 2, 0.2)];
        FitOptions options = Walk with { Mean = MeanMode.None, Rules = rules };

        ProcessFit fit = ProcessFit.Fit(series, options, Halt);

        double mode = Enumerable.Range(0, 3000).Select(i => 0.001 * i).MaxBy(log =>
            new CarmaModel([Math.Exp(-log)], [], 2 * Math.Exp(-log)).LogLikelihood(series)
                - (0.5 * Math.Pow((log - 2) / 0.2, 2)));
        Assert.Equal(mode, Math.Log(fit.Describe().TimeScale.Value), 2e-3);
        Assert.Equal(fit.Model.LogLikelihood(series), fit.LogLikelihood, 1e-8);
    }

    [Fact]
    public void A_numbered_name_goes_to_the_factor_that_suits_it()
    {
        TimeSeries series = Simulated(CarmaModel.FromCeleriteTerms([new(1, 0, 0.02, 0.3), new(1, 0, 0.05, 1.5)]), 400, 5, 0.1);
        var options = new FitOptions { Order = 4, MovingAverageOrder = 3 };
        double free = ProcessFit.Fit(series, options, Halt).LogLikelihood;

        Assert.All(new[] { 0.3, 1.5 }, frequency => Assert.InRange(
            ProcessFit.Fit(series, options with { Rules = [ParameterRule.Fix("naturalFrequency1", frequency / Math.Tau)] }, Halt)
                .LogLikelihood,
            free - 3,
            free + 0.05));
    }

    [Fact]
    public void A_wrong_name_gets_the_list_and_a_scan_needs_a_name_that_every_order_has()
    {
        TimeSeries series = Simulated(DampedWalk, 60, 1, 0.1);
        string Refusal(FitOptions options, string name) => Assert.Throws<InvalidInputException>(
            () => ProcessFit.Fit(series, options with { Rules = [ParameterRule.Fix(name, 1)] })).Message;

        Assert.Contains("mean, timeScale, sd, noiseSd", Refusal(Walk, "tau"));
        Assert.Contains("Give the order", Refusal(new FitOptions(), "timeScale"));
        Assert.Contains("not to be estimated", Refusal(Walk with { Mean = MeanMode.None }, "mean"));
    }

    private static double ValueOf(ProcessModel model, string name) => name switch
    {
        "mean" => model.Mean,
        "sd" => model.Describe().Sd.Value,
        "dampingRatio" => model.Describe().DampingRatio.Value,
        _ => model.Describe().NaturalFrequency.Value,
    };
}
