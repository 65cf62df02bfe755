using CtsFast.Estimation;
using CtsFast.StateSpace;
using static CtsFast.Tests.StateSpace.Examples;

namespace CtsFast.Tests.StateSpace;

/// <summary>Regressions with ARIMA errors, structural models, and models that a function builds.</summary>
[Trait("Category", "Numerical")]
public class DiscreteFitTests
{
    [Theory]
    [InlineData(0, 0, new int[0])]
    [InlineData(0, 0, new[] { 0, 7, 8, 27 })]
    [InlineData(1, 1, new int[0])]
    [InlineData(1, 1, new[] { 1, 2, 5, 15, 27 })]
    [InlineData(2, 0, new[] { 1, 9 })]
    [InlineData(0, 1, new[] { 2, 6, 10, 14, 18, 22, 26 })]
    public void Both_ways_through_gaps_give_the_dense_likelihood(int d, int seasonalD, int[] gaps)
    {
        double[] values = [.. Noise(new Random(6), 28).Select((value, t) => gaps.Contains(t) ? double.NaN : value)];
        var arima = new ArimaShape(new ArimaOptions { Order = new(2, d, 1), Seasonal = new(1, seasonalD, 1), Period = 4 });
        var bsm = new StructuralShape(new StructuralOptions { Type = (StructuralType)(d + seasonalD), Period = 4 });
        foreach (var (model, set) in
            new (DifferencedModel, double[])[] { (arima, [0.5, -0.3, 0.4, 0.6, -0.5]), (bsm, [0.3, 0.2, 0.1, 0.4]) })
        {
            KalmanLikelihood dense = JointGaussian.OfDiffuse(model.Build(set), values).Conditional;
            foreach (bool fillsGaps in new[] { true, false })
            {
                var likelihood =
                    new DifferencedLikelihood(model, new DifferencedSeries(model, [[.. values]], fillsGaps)) { Unit = 3 };
                KalmanLikelihood found = likelihood.Evaluate(set, 0).Likelihood;
                Close(
                    [dense.ObservedCount, dense.S2, dense.UnscaledLogLikelihood],
                    [found.ObservedCount, found.S2, found.UnscaledLogLikelihood],
                    1e-8);
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    [InlineData(0.5)]
    public void A_steep_line_under_two_differences_changes_nothing(double missing)
    {
        double[] walk = Walk(9, 200, missing), steep = [.. walk.Select((value, t) => value + (1e6 * t))];
        var options = new ArimaOptions { Order = new(1, 2, 0) };

        ArimaFit plain = ArimaFit.Fit(walk, options, Halt), tilted = ArimaFit.Fit(steep, options, Halt);

        Close(
            [plain.Coefficients[0], plain.Sigma2, plain.LogLikelihood],
            [tilted.Coefficients[0], tilted.Sigma2, tilted.LogLikelihood],
            1e-5);
        Assert.Equal(plain.Forecast(3, Halt).Mean[2] + 202e6, tilted.Forecast(3, Halt).Mean[2], 1e-3);
        Close(plain.Interpolate(Halt).Variance.AsSpan(), tilted.Interpolate(Halt).Variance.AsSpan(), 1e-4);
    }

    [Fact]
    public void With_white_noise_a_regression_is_least_squares()
    {
        // About x = 2 and y = 4, Σxx = 10, Σxy = 18 and Σyy = 38.
        var options = new ArimaOptions { Regressors = [new Regressor("x", [0, 1, 2, 3, 4, 10])] };

        var fit = ArimaFit.Fit([1, 2, 4, 4, 9], options, Halt);

        double variance = (38 - (1.8 * 18)) / 5;
        Close(
            [0.4, 1.8, variance, variance / 10, -2 * variance / 10],
            [.. fit.Coefficients, fit.Sigma2, fit.Covariance[1, 1], fit.Covariance[0, 1]],
            1e-12);
        Assert.Equal(18.4, fit.Forecast(1, Halt).Mean[0], 1e-12);
        Assert.Equal("steps", Assert.Throws<InvalidInputException>(() => fit.Forecast(2, Halt)).Notice.Option);
    }

    [Fact]
    public void The_covariance_is_the_inverse_Hessian_of_the_whole_likelihood()
    {
        double[] x = Noise(new Random(1), 60), values = [.. Walk(2, 60, 0.05).Select((value, t) => value + (2 * x[t]))];
        var options = new ArimaOptions { Order = new(1, 1, 0), Drift = true, Regressors = [new Regressor("x", x)] };
        var fit = ArimaFit.Fit(values, options, Halt);
        double Objective(ReadOnlySpan<double> c)
        {
            ParameterRule[] rules = [.. c.ToArray().Select((value, i) => ParameterRule.Fix(fit.Covariance.Names[i], value))];
            return -ArimaFit.Fit(values, options with { Rules = rules }, Halt).LogLikelihood;
        }

        double[] expected =
            Covariance.FromHessian(NumericalHessian.Compute(Objective, [.. fit.Coefficients], [1, 1, 1]), 3).Matrix;

        Assert.Equal(["ar1", "drift", "x"], fit.Covariance.Names);
        Close(expected, [.. Enumerable.Range(0, 9).Select(k => fit.Covariance[k / 3, k % 3])], 1e-5);
        KalmanResult replay = Kalman.Run(fit.SeriesModel, values, null, Halt);
        Close([fit.LogLikelihood, fit.Sigma2], [replay.Likelihood.LogLikelihood, replay.Likelihood.S2], 1e-9);
    }

    [Fact]
    public void Rules_hold_and_a_fixed_coefficient_does_not_count()
    {
        double[] values = Walk(4, 150);
        var options = new ArimaOptions { Order = new(2, 1, 1), Drift = true };
        ArimaFit With(params ParameterRule[] rules) => ArimaFit.Fit(values, options with { Rules = rules }, Halt);

        ArimaFit held = With(ParameterRule.Fix("ar2", 0), ParameterRule.Fix("drift", 0));
        var smaller = ArimaFit.Fit(values, new ArimaOptions { Order = new(1, 1, 1) }, Halt);

        Close(
            [smaller.Aic, smaller.Coefficients[0], 0, 0],
            [held.Aic, held.Coefficients[0], held.Coefficients[1], held.StandardErrors[1]],
            1e-4);
        Assert.Equal(2, With(ParameterRule.Bounds("drift", 2, 3)).Coefficients[3], 1e-9);
        Assert.Equal(0.3, With(ParameterRule.Normal("ma1", 0.3, 1e-3)).Coefficients[2], 1e-3);
        Assert.Equal(StopReason.IterationLimit, ArimaFit.Fit(values, options with { MaxIterations = 1 }, Halt).StopReason);
        Assert.Contains(
            "ar1, ar2, ma1, drift", Assert.Throws<InvalidInputException>(() => With(ParameterRule.Fix("ar3", 0))).Message);
        Assert.Throws<InvalidInputException>(() => With(ParameterRule.Fix("ar2", 1.5)));
    }

    [Fact]
    public void A_regressor_that_the_differences_remove_is_refused()
    {
        var year = new Regressor("year", [.. Enumerable.Range(0, 50).Select(t => 1990 + (t / 12.0))]);
        var options = new ArimaOptions { Order = new(0, 2, 1), Regressors = [year] };

        Assert.Contains("'year'", Assert.Throws<InvalidInputException>(() => ArimaFit.Fit(Walk(1, 50), options, Halt)).Message);
    }

    [Fact]
    public void The_search_finds_the_differences_and_a_criterion_as_good_as_the_true_orders()
    {
        double[] noise = Noise(new Random(11), 200), values = new double[200];
        for (int t = 0; t < 200; t++)
        {
            values[t] = t < 13
                ? 20 * Math.Sin(t * Math.Tau / 12)
                : values[t - 1] + values[t - 12] - values[t - 13]
                    + noise[t] - (0.3 * noise[t - 1]) - (0.6 * noise[t - 12]) + (0.18 * noise[t - 13]);
        }

        var search = AutoArima.Fit(values, new AutoArimaOptions { Period = 12 }, Halt);
        var truth = ArimaFit.Fit(values, new ArimaOptions { Order = new(0, 1, 1), Seasonal = new(0, 1, 1), Period = 12 }, Halt);

        Assert.Equal((1, 1), (search.Best.Options.Order.D, search.Best.Options.Seasonal.D));
        Assert.True(search.Best.Aicc <= truth.Aicc + 1e-6);
        Assert.Equal(search.Best.Aicc, search.Tried[0].Score);
        ArimaOptions white =
            AutoArima.Fit(noise, new AutoArimaOptions { Period = 12, Criterion = InformationCriterion.Bic }, Halt).Best.Options;
        Assert.Equal((default, default), (white.Order, white.Seasonal));
    }

    [Fact]
    public void A_structural_fit_has_the_dense_components_and_the_optimum_of_the_general_fit()
    {
        double[] x = Noise(new Random(5), 40), values = [.. Walk(3, 40, 0.1).Select((value, t) => value + (3 * (t % 4)) + x[t])];
        var options = new StructuralOptions { Type = StructuralType.Bsm, Period = 4, Regressors = [new Regressor("x", x)] };
        var shape = new StructuralShape(options);

        var fit = StructuralFit.Fit(values, options, Halt);
        var general = StateSpaceFit.Fit(
            p => RegressionStates.Append(shape.Build([p[0] + 1e-300, .. p[1..]]), null, null, options.Regressors, p[4..]),
            [.. Enumerable.Range(0, 4).Select(i => new StateSpaceParameter(shape.Name(i), 0.3, lower: 0)), new("x", 0)],
            values,
            null,
            Halt);

        Assert.Equal(general.LogLikelihood, fit.LogLikelihood, 1e-6);
        Close(general.Estimates.AsSpan(), fit.Estimates.AsSpan(), 1e-3);
        Assert.Equal(general.StandardErrors[4], fit.StandardErrors[4], 1e-3);
        JointGaussian oracle = JointGaussian.OfDiffuse(fit.Model, values);
        var parts = fit.Decompose(Halt);
        for (int t = 0; t < 40; t++)
        {
            Close(oracle.State(t).Mean.AsSpan(0, 3), [.. parts.Take(3).Select(part => part.Mean[t])], 1e-8);
            Assert.Equal(oracle.State(t).Covariance[14], parts[2].Variance[t], 1e-8);
            double sum = parts.Where(part => part.Name != "slope").Sum(part => part.Mean[t]);
            Assert.True(double.IsNaN(values[t]) || Math.Abs(values[t] - sum) < 1e-9);
        }
    }

    [Fact]
    public void A_general_fit_of_a_variance_has_the_known_estimate_interval_and_posterior()
    {
        double[] values = Noise(new Random(7), 40);
        double squares = values.Sum(value => value * value), best = squares / 40;
        double Drop(double variance) => 20 * (Math.Log(variance / best) + (best / variance) - 1);
        StateSpaceFit Fit(params ParameterRule[] rules) => StateSpaceFit.Fit(
            p => new StateSpaceModel(0, 1, 0, p[0]), [new("h", 5, lower: 0)], values, new() { Rules = rules }, Halt);

        StateSpaceFit fit = Fit();
        var (lower, upper) = fit.Interval("h", Halt);

        Close([best, best / Math.Sqrt(20)], [fit.Estimates[0], fit.StandardErrors[0]], 1e-4);
        Close([1.9207, 1.9207], [Drop(lower), Drop(upper)], 0.01);
        Assert.True(lower < best && best < upper);
        Assert.Equal(squares / 38, Fit(ParameterRule.LogUniform("h", 0.01, 100)).Sample(null, Halt)["h"].Mean, 0.02);
        Assert.Equal(FitWarningKind.Boundary, Assert.Single(Fit(ParameterRule.Bounds("h", 3, 9)).Warnings).Kind);
    }

    /// <summary>A random walk seen through noise. Its ends are never missing.</summary>
    private static double[] Walk(int seed, int count, double missing = 0)
    {
        var random = new Random(seed);
        double sum = 0;
        return
        [
            .. Noise(random, count).Select(step => (sum += step) + random.NextNormal())
                .Select((value, t) => random.NextDouble() < missing && t < count - 1 ? double.NaN : value),
        ];
    }
}
