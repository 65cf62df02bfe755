using System.Numerics;
using CtsFast.Carma;
using CtsFast.Estimation;
using MathNet.Numerics.LinearAlgebra;

namespace CtsFast.Tests.Carma;

/// <summary>Trends, cycles and regressors, against generalised least squares with the full covariance matrix.</summary>
public class MeanTermTests
{
    private const int Count = 90;
    private const double Period = 7.3;

    private static readonly FitOptions Terms = new() { Trend = 2, Cycles = [new(Period, 2)], Tolerance = 1e-9 };

    public static TheoryData<int, int?, bool, bool> Models => new()
    {
        { 1, 0, false, false }, { 2, 1, true, false }, { 3, 1, false, false }, { 3, null, false, false }, { 2, 1, true, true },
    };

    [Theory]
    [MemberData(nameof(Models))]
    public void The_coefficients_are_those_of_generalised_least_squares(int order, int? maOrder, bool errors, bool bands)
    {
        TimeSeries series = Example(errors, bands);
        var fit = ProcessFit.Fit(series, Terms with { Order = order, MovingAverageOrder = maOrder }, Halt);
        Matrix<double> k = Covariance(fit.Model, series), x = Columns(series, series.Times[0]);
        Matrix<double> covariance = x.TransposeThisAndMultiply(k.Solve(x)).Inverse();
        var y = CreateVector.DenseOfEnumerable(series.Values);
        var beta = covariance * x.TransposeThisAndMultiply(k.Solve(y));

        double[] estimates = [.. fit.Model.Means, .. fit.Model.Regression.Coefficients];
        double[] sds =
            [.. bands ? fit.StandardErrors.BandMeans : [fit.StandardErrors.Mean.Value], .. fit.StandardErrors.Regression];
        for (int i = 0; i < beta.Count; i++)
        {
            Assert.Equal(beta[i], estimates[i], 1e-5 * sds[i]);
            Assert.Equal(Math.Sqrt(covariance[i, i]), sds[i], 1e-5 * sds[i]);
        }

        Assert.Equal(DenseOracle.LogLikelihood(k, y - (x * beta)), fit.LogLikelihood, 1e-6);
        Assert.Equal(fit.LogLikelihood, fit.Model.LogLikelihood(series), 1e-6);
        Assert.Equal(order + (maOrder ?? 0) + 1 + (bands ? 1 : 0) + beta.Count, fit.ParameterCount);
    }

    [Theory]
    [InlineData(MeanMode.Estimate, false)]
    [InlineData(MeanMode.Estimate, true)]
    [InlineData(MeanMode.Marginalize, true)]
    [InlineData(MeanMode.None, false)]
    [InlineData(MeanMode.Subtract, true)]
    public void Every_pass_gives_the_same_value_and_its_slopes(MeanMode mean, bool bands)
    {
        FitSetup setup = new FitPlan(Example(true, bands), Terms with { Order = 3, Mean = mean }, false, Halt).Setup;
        ProcessProblem problem = setup.ProblemOf(new FactorCoordinates(3, 1));
        double[] point = [-0.7, -0.4, 1.2, 0.3, .. setup.ExtrasFor(0.8, 0)];
        ProcessTrial At(double[] where, Wanted wanted)
        {
            var trial = new ProcessTrial(problem);
            var scheduler = new Scheduler(1, Halt);
            scheduler.Submit(trial.Ask(where, wanted, null));
            scheduler.RunRound();
            return trial;
        }

        ProcessTrial standard = At(point, Wanted.Value);
        double value = standard.Value;
        using (var workspace = CtsFast.Numerics.Workspace.Rent())
            Assert.True(DifferenceLanes.Evaluate(standard, standard: true, workspace));
        foreach (ProcessTrial trial in (ProcessTrial[])[At(point, Wanted.Gradient), At(point, Wanted.Information), standard])
        {
            Assert.Equal(value, trial.Value, 1e-8);
            for (int k = 0; k < point.Length; k++)
            {
                double Moved(double step) => At([.. point.Select((each, i) => i == k ? each + step : each)], Wanted.Value).Value;
                double slope = (Moved(1e-5) - Moved(-1e-5)) / 2e-5;
                Assert.Equal(slope, trial.Gradient[k], 1e-4 * (1 + Math.Abs(slope)));
            }
        }
    }

    [Fact]
    public void A_prediction_is_that_of_universal_kriging()
    {
        TimeSeries series = Example(errors: true);
        var fit = ProcessFit.Fit(series, Terms with { Order = 2, MovingAverageOrder = 1 }, Halt);
        TimeSeries ahead = new TimeSeries([1003.3, 1040.1, 1130], [0, 0, 0])
            .WithRegressors(new Regressor("wind", [0.2, 3, -1]), new Regressor("load", [5, 4, 9]));
        var options = new PredictionOptions { Regressors = ahead.Regressors };
        Prediction predicted = fit.Predict(ahead.Times.AsSpan(), options, Halt);

        Matrix<double> k = Covariance(fit.Model, series), x = Columns(series, series.Times[0]);
        Matrix<double> covariance = x.TransposeThisAndMultiply(k.Solve(x)).Inverse();
        var y = CreateVector.DenseOfEnumerable(series.Values);
        var beta = covariance * x.TransposeThisAndMultiply(k.Solve(y));
        double[][] draws = [.. Enumerable.Range(0, 2000).Select(draw => fit.Model.SimulateConditional(
            series, ahead.Times.AsSpan(), 1, new SimulationOptions { Regressors = ahead.Regressors, Draw = draw }, Halt))];
        for (int i = 0; i < ahead.Count; i++)
        {
            var cross = CreateVector.Dense(Count, j => Autocovariance(fit.Model, ahead.Times[i] - series.Times[j]));
            var weights = k.Solve(cross);
            var left = Columns(ahead, series.Times[0]).Row(i) - x.TransposeThisAndMultiply(weights);
            double variance = fit.Model.Variance - (weights * cross) + (left * (covariance * left));
            Assert.Equal((weights * y) + (left * beta), predicted.Mean[i], 1e-6);
            Assert.Equal(variance, predicted.Variance[i], 1e-6 * variance);
            Assert.Equal(variance, draws.Average(draw => Math.Pow(draw[i] - predicted.Mean[i], 2)), 0.12 * variance);
        }

        Assert.Contains("'wind'", Assert.Throws<InvalidInputException>(() => fit.Predict([1.0], null, Halt)).Message);
    }

    [Fact]
    public void The_result_depends_on_neither_the_origin_of_time_nor_a_regressors_unit()
    {
        TimeSeries series = Example(errors: false);
        TimeSeries moved =
            new TimeSeries([.. series.Times.Select(time => time + 2_450_000)], series.Values.AsSpan()).WithRegressors(
            new Regressor("wind", [.. series.Regressors[0].Values.Select(value => 1e-30 * value)]),
            new Regressor("load", [.. series.Regressors[1].Values.Select(value => (1e12 * value) + 1e18)]));
        FitOptions options = Terms with { Order = 2, MovingAverageOrder = 0 };
        var (first, second) = (ProcessFit.Fit(series, options, Halt), ProcessFit.Fit(moved, options, Halt));

        Assert.Equal(first.LogLikelihood, second.LogLikelihood, 1e-6);
        double[] units = [1, 1, 1e-30, 1e12, 1, 1, 1, 1];
        for (int i = 0; i < units.Length; i++)
        {
            double sd = first.StandardErrors.Regression[i];
            Assert.Equal(first.Model.Regression.Coefficients[i], units[i] * second.Model.Regression.Coefficients[i], 1e-3 * sd);
            Assert.Equal(sd, units[i] * second.StandardErrors.Regression[i], 1e-3 * sd);
        }

        Assert.Equal(first.Backtest(5, null, Halt).Variance[4], second.Backtest(5, null, Halt).Variance[4], 1e-4);
    }

    [Fact]
    public void A_term_that_adds_nothing_is_refused_by_name()
    {
        TimeSeries series = Example(errors: false);
        string Refusal(FitOptions options, Func<int, double> third) => Assert.Throws<InvalidInputException>(() => ProcessFit.Fit(
            series.WithRegressors([.. series.Regressors, new Regressor("third", [.. Enumerable.Range(0, Count).Select(third)])]),
            options with { Order = 1 },
            Halt)).Message;

        Assert.Contains("'third' is constant", Refusal(new(), _ => 0.1));
        Assert.Contains("'third' is collinear with 'load',", Refusal(Terms, i => 32 + (1.8 * series.Regressors[1].Values[i])));
        Assert.Contains("'third' is collinear with 'trend1',", Refusal(Terms, i => series.Times[i]));
        Assert.Contains("'third' has no value", Refusal(new(), i => i == 7 ? double.NaN : i));
        Assert.Contains("explain the values exactly", Refusal(new(), i => 2 * series.Values[i]));
    }

    [Fact]
    public void Harmonics_that_the_times_or_another_cycle_make_redundant_are_left_out()
    {
        double[] months = [.. Enumerable.Range(0, 120).Select(i => (double)i)];
        var series = new TimeSeries(months, new CarmaModel([0.5], [], 1).Simulate(months, 1, null, Halt));
        var fit = ProcessFit.Fit(series, new FitOptions { Order = 1, Cycles = [new(6), new(12, 6)] }, Halt);

        Assert.DoesNotContain("cycle2cos2", fit.Model.Regression.Names);
        Assert.Equal(("cycle2sin6", 0), (fit.Model.Regression.Names[^1], fit.Model.Regression.Coefficients[^1]));
        Assert.Equal(3 + 11, fit.ParameterCount);
        Assert.Equal(fit.LogLikelihood, fit.Model.LogLikelihood(series), 1e-8);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(3000)]
    public void A_long_series_is_fitted_even_if_its_subsample_misses_a_regressor(int switchedOn)
    {
        double[] times = [.. Enumerable.Range(0, 30_000).Select(i => (double)i)];
        double[] on = [.. times.Select(time => time >= switchedOn && time < switchedOn + 50 ? 1.0 : 0)];
        ProcessModel truth = new CarmaModel([0.5, 0.05], [], 0.01).WithRegression(new Regression(0, 0, ["on"], [], [3]));
        double[] values = truth.Simulate(times, 1, new SimulationOptions { Regressors = [new("on", on)] }, Halt);
        TimeSeries series = new TimeSeries(times, values).WithRegressors(new Regressor("on", on));
        var fit = ProcessFit.Fit(series, new FitOptions { Order = 2, MovingAverageOrder = 0 }, Halt);

        Assert.Equal(3, fit.Model.Regression.Coefficients[0], 4 * fit.StandardErrors.Regression[0]);
        Assert.InRange(fit.LogLikelihood - truth.LogLikelihood(series), 0, 10);
    }

    [Fact]
    public void A_fixed_mean_is_the_mean_where_the_terms_are_zero()
    {
        TimeSeries series = Example(errors: true);
        FitOptions options = Terms with { Order = 1, MovingAverageOrder = 0 };
        var free = ProcessFit.Fit(series, options, Halt);
        var held = ProcessFit.Fit(series, options with { Rules = [ParameterRule.Fix("mean", free.Model.Mean)] }, Halt);
        var zero = ProcessFit.Fit(series, options with { Mean = MeanMode.None }, Halt);

        Assert.Equal(free.Model.Mean, held.Model.Mean, 1e-9);
        Assert.Equal(free.LogLikelihood, held.LogLikelihood, 1e-6);
        Assert.Equal(0, zero.Model.Mean);
        Assert.Equal(zero.LogLikelihood, zero.Model.LogLikelihood(series), 1e-6);
    }

    [Fact]
    public void The_posterior_of_a_coefficient_surrounds_its_estimate()
    {
        var posterior = ProcessPosterior.Sample(
            Example(errors: true), Terms with { Order = 1, MovingAverageOrder = 0 }, new PosteriorOptions { Seed = 1 }, Halt);
        var (regression, sd) = (posterior.Fit.Model.Regression, posterior.Fit.StandardErrors.Regression[2]);

        Assert.Equal(regression.Coefficients[2], posterior["wind"].Median, 0.3 * sd);
        Assert.Equal(sd, posterior["wind"].Sd, 0.2 * sd);
        Assert.Equal(posterior["wind"].Draws[5], posterior.ModelAt(5).Regression.Coefficients[2]);
    }

    [Fact]
    public void The_online_filter_follows_the_likelihood_and_allocates_nothing()
    {
        TimeSeries plain = Example(errors: true);
        TimeSeries series = new TimeSeries(
            plain.Times.AsSpan(), [.. plain.Values.Select(value => value + 30)], plain.Errors.AsSpan()).WithRegressors(
                plain.Regressors);
        ProcessModel model = ProcessFit.Fit(series, Terms with { Order = 2, Transform = ValueTransform.SquareRoot }, Halt).Model;
        double[] residuals = model.StandardizedResiduals(series), scores = new double[Count];
        var filter = new OnlineFilter(model);
        long before = 0;
        for (int i = 0; i < Count; i++)
        {
            before = i == Count / 2 ? GC.GetAllocatedBytesForCurrentThread() : before;
            ReadOnlySpan<double> regressors = [series.Regressors[0].Values[i], series.Regressors[1].Values[i]];
            scores[i] = filter.AddWithRegressors(series.Times[i], series.Values[i], regressors, series.Errors[i]).Z;
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(residuals, scores, (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.Equal(model.LogLikelihood(series), filter.LogLikelihood, 1e-7);
        Assert.Contains("'wind'", Assert.Throws<InvalidInputException>(() => filter.Add(2000, 1)).Message);
    }

    [Fact]
    public void A_robust_filter_goes_on_under_a_model_whose_terms_count_from_another_origin()
    {
        ProcessModel Line(double origin) =>
            new CarmaModel([0.3], [], 1, mean: 2 * origin).WithRegression(new Regression(origin, 1, [], [], [2]));
        double[] times = [.. Enumerable.Range(0, 50).Select(i => (double)i)], values = Line(0).Simulate(times, 1, null, Halt);
        foreach (RobustOptions robust in (RobustOptions[])[null, new()])
        {
            var filter = new OnlineFilter(Line(0), robust);
            Assert.All(times.Zip(values), point => Assert.Equal(Alarm.None, filter.Add(point.First, point.Second).Alarm));
            Assert.Equal(filter.Forecast(51).Mean, filter.WithModel(Line(30)).Forecast(51).Mean, 1e-8);
        }
    }

    private static TimeSeries Example(bool errors, bool bands = false)
    {
        var random = new Random(5);
        double[] Draw(Func<int, double> each) => [.. Enumerable.Range(0, Count).Select(each)];
        double[] times = Draw(i => 1000 + i + (0.9 * random.NextDouble())), sds =
            errors ? Draw(_ => 0.1 + (0.2 * random.NextDouble())) : [];
        double[] wind = Draw(_ => 3 * random.NextDouble()), load = Draw(i => 5 + Math.Sin(i / 9.0) + random.NextDouble());
        double[] path = new CarmaModel([0.6, 0.3], [1.5], 0.3).Simulate(times, 2, new SimulationOptions { Errors = sds }, Halt);
        double[] values = Draw(i => (bands && i % 3 == 0 ? 3 + (1.5 * path[i]) : path[i])
            + (0.7 * wind[i]) - load[i] + (0.03 * i) + Math.Sin(Math.Tau * times[i] / Period));
        string[] labels = bands ? [.. times.Select((_, i) => i % 3 == 0 ? "r" : "g")] : [];
        return new TimeSeries(times, values, sds, labels).WithRegressors(
            new Regressor("wind", wind), new Regressor("load", load));
    }

    private static Matrix<double> Columns(TimeSeries series, double origin) => CreateMatrix.DenseOfRowArrays(
        Enumerable.Range(0, series.Count).Select(double[] (i) =>
        {
            double t = series.Times[i] - origin, angle = Math.Tau * t / Period;
            return
            [
                .. Enumerable.Range(0, Math.Max(1, series.BandNames.Length)).Select(band => band == series.BandOf(i) ? 1.0 : 0),
                t, t * t, .. series.Regressors.Select(each => each.Values[i]),
                Math.Cos(angle), Math.Sin(angle), Math.Cos(2 * angle), Math.Sin(2 * angle),
            ];
        }));

    private static double Autocovariance(ProcessModel model, double lag) => model.ToCeleriteTerms().Sum(
        term => (new Complex(term.A, term.B) * Complex.Exp(-new Complex(term.C, term.D) * Math.Abs(lag))).Real);

    private static Matrix<double> Covariance(ProcessModel model, TimeSeries series)
    {
        double Amplitude(int i) => model.Bands.IsEmpty ? 1 : model.Bands[series.BandOf(i)].Amplitude;
        return CreateMatrix.Dense(Count, Count, (i, j) =>
            (Amplitude(i) * Amplitude(j) * Autocovariance(model, series.Times[i] - series.Times[j]))
            + (i == j ? series.ErrorVariance(i) : 0));
    }
}
