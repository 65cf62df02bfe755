using CtsFast.Carma;
using CtsFast.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CtsFast.Tests.Carma;

/// <summary>The posterior of CAR and CARMA models, against quadrature with a dense covariance.</summary>
[Trait("Category", "Numerical")]
public class PosteriorTests
{
    private static readonly double[] Times = [.. Enumerable.Range(0, 24).Select(i => (3 * i) + (1.4 * Math.Sin(i * i)))];

    private static readonly FitOptions Walk = new()
    {
        Order = 1,
        MovingAverageOrder = 0,
        Rules = [ParameterRule.LogUniform("timeScale", 1, 300), ParameterRule.LogUniform("sd", 0.2, 10)],
    };

    [Theory]
    [InlineData(1, true)]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void A_damped_random_walk_matches_quadrature_in_its_parameters_and_its_forecast(int bands, bool hasErrors)
    {
        TimeSeries series = Simulate(bands, hasErrors);
        FitOptions options = bands == 1 ? Walk : Walk with { Rules = [.. Walk.Rules, ParameterRule.Fix("amplitude[b1]", 2)] };
        List<Node> grid = Quadrature(series, at: 80);
        double Expect(Func<Node, double> of) => grid.Sum(node => node.Weight * of(node)) / grid.Sum(node => node.Weight);

        var posterior = ProcessPosterior.Sample(series, options, new() { Draws = 20000 }, Halt);

        Assert.True(posterior.Converged);
        Assert.Equal(Expect(node => Math.Log(node.TimeScale)), posterior["timeScale"].Draws.Average(Math.Log), 0.05);
        Assert.Equal(Expect(node => Math.Log(node.Sd)), posterior["sd"].Draws.Average(Math.Log), 0.02);
        PosteriorParameter mean = posterior.Parameters[^1];
        double Below(double limit) => Expect(node => Distributions.NormalCdf((limit - node.Mean) / node.MeanSd));
        Assert.Equal(0.025, Below(mean.Lower), 0.006);
        Assert.Equal(0.5, Below(mean.Median), 0.02);
        Assert.Equal(0.975, Below(mean.Upper), 0.006);

        Prediction forecast = posterior.Predict([80], new() { Band = bands == 1 ? null : "b0" }, Halt);
        double centre = Expect(node => node.Forecast);
        double variance = Expect(node => node.ForecastVariance + Math.Pow(node.Forecast - centre, 2));
        Assert.Equal(centre, forecast.Mean[0], 0.06 * Math.Sqrt(variance));
        Assert.Equal(1, forecast.Variance[0] / variance, 0.08);
    }

    [Fact]
    public void A_wide_prior_on_the_mean_gives_what_the_flat_one_does_and_a_narrow_one_holds_it()
    {
        PosteriorParameter Mean(params ParameterRule[] rules) => ProcessPosterior
            .Sample(Simulate(1, true), Walk with { Rules = [.. Walk.Rules, .. rules] }, new() { Draws = 20000 }, Halt)["mean"];
        PosteriorParameter flat = Mean(), wide = Mean(ParameterRule.Uniform("mean", -90, 110));

        Assert.Equal(("flat", "uniform(-90,110)"), (flat.Prior, wide.Prior));
        Assert.Equal(flat.Quantile(0.1), wide.Quantile(0.1), 0.1 * flat.Sd);
        Assert.Equal(flat.Quantile(0.9), wide.Quantile(0.9), 0.1 * flat.Sd);
        Assert.Equal(0.001, Mean(ParameterRule.Normal("mean", 10, 0.001)).Sd, 0.0001);
    }

    [Theory]
    [InlineData(1, null, false, MeanMode.Subtract)]
    [InlineData(2, 1, true, MeanMode.Estimate)]
    [InlineData(3, 2, false, MeanMode.Marginalize)]
    [InlineData(5, null, true, MeanMode.Estimate)]
    public void Every_draw_is_a_model_with_its_parameters_and_every_parameter_has_a_prior(
        int p, int? q, bool noise, MeanMode mean)
    {
        var options = new FitOptions { Order = p, MovingAverageOrder = q, EstimateNoise = noise, Mean = mean };
        var posterior = ProcessPosterior.Sample(Simulate(1, true), options, new() { Draws = 64 }, Halt);

        Assert.Equal(
            ProcessSampling.NamesOf(p, q, options, hasBands: false),
            posterior.Parameters.Select(each => each.Name).Concat(posterior.Fixed.Select(each => each.Key)));
        Assert.All(posterior.Parameters, each => Assert.NotNull(each.Prior));
        Assert.All(Enumerable.Range(0, 64), draw =>
        {
            ProcessModel model = posterior.ModelAt(draw);
            Assert.Equal((p, q is null), (model.Order, model is CarModel));
            Assert.Equal(1, Math.Sqrt(model.Variance) / posterior["sd"].Draws[draw], 1e-4);
            Assert.Equal(noise ? posterior["noiseSd"].Draws[draw] : 0, Math.Sqrt(model.NoiseVariance), 1e-12);
            if (p % 2 == 1)
                Assert.Contains(model.Roots, root => Math.Abs((root.Real * posterior["timeScale"].Draws[draw]) + 1) < 1e-4);
            if (p == 5)
                Assert.True(posterior["naturalFrequency1"].Draws[draw] <= posterior["naturalFrequency2"].Draws[draw]);
        });
    }

    [Fact]
    public void Each_set_of_roots_has_one_labelling_that_is_admitted()
    {
        var (random, labels, coordinates) =
            (new SeededRandom(1), new FactorLabels(0, 5, _ => false), new FactorCoordinates(5, 0));
        for (int i = 0; i < 500; i++)
        {
            var point = new double[5];
            random.FillNormal(point);
            double[] relabelled = [.. point];
            labels.Relabel(relabelled);

            Assert.True(labels.Admits(relabelled));
            Assert.Equal(labels.Admits(point), point.Zip(relabelled).All(pair => Math.Abs(pair.First - pair.Second) < 1e-9));
            Assert.All(
                coordinates.Coefficients(point, 1).Zip(coordinates.Coefficients(relabelled, 1)),
                pair => Assert.Equal(1, pair.First / pair.Second, 1e-7));
        }
    }

    [Fact]
    public void Default_priors_follow_the_units_and_give_way_to_bounds()
    {
        TimeSeries series = Simulate(1, true);
        var scaled = new TimeSeries([.. series.Times.Select(t => 1e6 * t)], [.. series.Values.Select(y => 1e-6 * y)],
            [.. series.Errors.Select(e => 1e-6 * e)]);
        ProcessPosterior Sample(TimeSeries data, params ParameterRule[] rules) =>
            ProcessPosterior.Sample(data, Walk with { Rules = rules }, null, Halt);

        ProcessPosterior plain = Sample(series), other = Sample(scaled);

        Assert.Equal(1e6, other["timeScale"].Median / plain["timeScale"].Median, 2e5);
        Assert.Equal(1e-6, other["sd"].Median / plain["sd"].Median, 1e-7);
        Assert.Contains("timeScale from above", Assert.Single(plain.Warnings).Message);
        Assert.Equal("loguniform(2,5000)", Sample(series, ParameterRule.Bounds("timeScale", 2, 5000))["timeScale"].Prior);
        Assert.Equal(
            "loguniform(500,50000)", Sample(series, ParameterRule.Bounds("sd", 500, double.PositiveInfinity))["sd"].Prior);
    }

    [Fact]
    public void A_default_range_is_widened_to_take_in_a_fit_that_the_data_insist_on()
    {
        double[] times = [.. Enumerable.Range(0, 200).Select(i => i + (0.3 * Math.Sin(i * i)))];
        double[] values = [.. times.Select((time, i) => Math.Sin(0.01 * time) + (i % 2 * 1e-7))];
        double[] errors = [.. times.Select(_ => 1e-7)];
        var options = new FitOptions { Order = 1, MovingAverageOrder = 0, Rules = [ParameterRule.Fix("sd", 10)] };

        // With steps so small beside that sd, the time scale must be thousands of times the span.
        var posterior = ProcessPosterior.Sample(new TimeSeries(times, values, errors), options, null, Halt);

        Assert.True(posterior.Converged);
        Assert.Equal(1, posterior["timeScale"].Median * -posterior.Fit.Model.Roots[0].Real, 0.05);
        Assert.True(posterior["timeScale"].Lower > 1e3 * times[^1]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_draws_do_not_depend_on_the_threads(int order)
    {
        double[] times = [.. Enumerable.Range(0, 3000).Select(i => i + (0.3 * Math.Sin(i)))];
        var series = new TimeSeries(times, new CarmaModel([0.3, 0.1], [2], 1).Simulate(times, 1, null, Halt));
        double[] Draws(int threads) =>
        [
            .. ProcessPosterior.Sample(series, new() { Order = order, Threads = threads }, new() { Draws = 50 }, Halt)
                .Parameters.SelectMany(parameter => parameter.Draws),
        ];

        Assert.Equal(Draws(1), Draws(3));
    }

    /// <summary>The second band, if there is one, has twice the amplitude and another mean.</summary>
    private static TimeSeries Simulate(int bands, bool hasErrors)
    {
        double[] path = new CarmaModel([0.1], [], 0.2).Simulate(Times, 4, null, Halt), noise = new double[Times.Length];
        new SeededRandom(2).FillNormal(noise);
        double error = hasErrors ? 0.3 : 0;
        return new TimeSeries(
            Times,
            [.. path.Select((y, i) => ((1 + (i % bands)) * (10 + y)) + (error * noise[i]))],
            hasErrors ? [.. Times.Select(_ => error)] : [],
            bands == 1 ? [] : [.. Times.Select((_, i) => $"b{i % bands}")]);
    }

    /// <summary>
    /// The midpoint rule over the priors of <see cref="Walk"/>, with the means integrated out by least squares.
    /// </summary>
    private static List<Node> Quadrature(TimeSeries series, double at)
    {
        const int Steps = 50;
        int n = series.Count, bands = Math.Max(1, series.BandNames.Length);
        Matrix<double> design = Matrix<double>.Build.Dense(n, bands, (i, band) => i % bands == band ? 1 : 0);
        Vector<double> values = Vector<double>.Build.DenseOfEnumerable(series.Values);
        List<Node> nodes = [];
        for (int cell = 0; cell < Steps * Steps; cell++)
        {
            double tau = Math.Pow(300, ((cell / Steps) + 0.5) / Steps), sd = 0.2 * Math.Pow(50, ((cell % Steps) + 0.5) / Steps);
            double With(int i, double time) => (1 + (i % bands)) * sd * sd * Math.Exp(-Math.Abs(Times[i] - time) / tau);
            var covariance = Matrix<double>.Build.Dense(
                n, n, (i, j) =>
                    ((1 + (j % bands)) * With(i, Times[j])) + (i == j && !series.Errors.IsEmpty ? 0.09 : 0)).Cholesky();
            Matrix<double> spread = design.TransposeThisAndMultiply(covariance.Solve(design)).Inverse();
            Vector<double> means = spread * design.TransposeThisAndMultiply(covariance.Solve(values));
            Vector<double> residuals = values - (design * means), cross = Vector<double>.Build.Dense(n, i => With(i, at));
            Vector<double> gains = covariance.Solve(cross), left = design.Row(0) - design.TransposeThisAndMultiply(gains);
            nodes.Add(new Node(
                Math.Exp(-0.5 * (covariance.DeterminantLn - Math.Log(
                    spread.Determinant()) + (residuals * covariance.Solve(residuals)))),
                tau,
                sd,
                means[^1],
                Math.Sqrt(spread[bands - 1, bands - 1]),
                means[0] + (gains * residuals),
                (sd * sd) - (gains * cross) + (left * spread * left)));
        }

        return nodes;
    }

    private sealed record Node(
        double Weight, double TimeScale, double Sd, double Mean, double MeanSd, double Forecast, double ForecastVariance);
}
