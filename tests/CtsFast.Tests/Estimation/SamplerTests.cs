using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Tests.Estimation;

/// <summary>The sampler on posteriors whose quantiles have closed forms.</summary>
[Trait("Category", "Numerical")]
public class SamplerTests
{
    private static readonly Parameter Free = new("x");

    public static TheoryData<string, double, double, double> Priors => new()
    {
        { "loguniform(1,10000)", Math.Pow(10, 0.1), 100, Math.Pow(10, 3.9) },
        { "uniform(0,10)", 0.25, 5, 9.75 },
        { "lognormal(1,2)", Math.Exp(1 - (2 * 1.96)), Math.E, Math.Exp(1 + (2 * 1.96)) },
        { "normal(100,5)", 90.2, 100, 109.8 },

        // Cut at zero, it is a half-normal.
        { "normal(0,1)", 0.03134, 0.6745, 2.2414 },
    };

    [Theory]
    [MemberData(nameof(Priors))]
    public void Without_data_the_draws_follow_the_prior_in_every_coordinate(
        string prior, double lower, double median, double upper)
    {
        foreach (Transform transform in new[] { Transform.Log, Transform.LogOnePlusSquare, Transform.Asinh, Transform.Linear })
        {
            Parameter[] parameters = [new Parameter("x", transform, Unit: 3, Stretch: 2) { Lower = 0 }];
            ParameterRule.Apply([ParameterRule.Parse("prior", $"x={prior}")], parameters);
            var problem = new Formula(_ => 0, parameters);

            Posterior posterior = Sample(problem, [problem.Space.PointOf([median])], new() { Draws = 20000 });

            Assert.True(posterior.Converged, $"{transform}");
            Assert.StartsWith(prior, posterior["x"].Prior);
            AssertShareBelow(0.025, posterior["x"], lower);
            AssertShareBelow(0.5, posterior["x"], median);
            AssertShareBelow(0.975, posterior["x"], upper);
        }
    }

    [Fact]
    public void The_mean_of_a_sample_follows_Students_t_and_a_fixed_parameter_is_not_drawn()
    {
        double[] sample = [1, 2, 4, 9];
        var problem = new Formula(
            v => sample.Sum(y => Math.Log(v[2]) + (0.5 * Math.Pow((y - v[0] - v[1]) / v[2], 2))),
            new Parameter("mean"),
            new Parameter("offset") { Lower = 1, Upper = 1 },
            new Parameter("sd", Transform.Log) { Lower = 1e-3, Upper = 1e5, Prior = new(OfLog: true) });

        Posterior posterior = Sample(problem, [[0, 1, 0]], new() { Draws = 20000 });

        Assert.Equal(["mean", "sd"], posterior.Parameters.Select(parameter => parameter.Name));
        Assert.Equal(("flat", "loguniform(0.001,100000)"), (posterior["mean"].Prior, posterior["sd"].Prior));
        Assert.Equal(new("offset", 1), Assert.Single(posterior.Fixed));
        AssertShareBelow(0.975, posterior["mean"], 3 + (3.1824 * Math.Sqrt(38 / 12.0)));
        AssertShareBelow(0.025, posterior["sd"], Math.Sqrt(38 / 9.3484));
        Assert.Contains("mean, sd", Assert.Throws<InvalidInputException>(() => posterior["offset"]).Message);
    }

    [Fact]
    public void A_needle_that_a_search_found_and_a_broad_mode_that_it_did_not_get_their_shares()
    {
        static double Normal(double[] v, double centre, double sd) =>
            Math.Exp(-0.5 * v.Sum(x => Math.Pow((x - centre) / sd, 2))) / Math.Pow(sd, v.Length);
        var problem = new Formula(
            v => -Math.Log((0.3 * Normal(v, 5, 1e-4)) + (0.7 * Normal(v, -4, 1))),
            [.. "xyz".Select(name => new Parameter($"{name}") { Lower = -10, Upper = 10 })])
        { Curvature = 1e8 };

        Posterior posterior = Sample(problem, [[5, 5, 5]], new() { Draws = 8000 });

        Assert.True(posterior.Converged);
        AssertShareBelow(0.7, posterior["x"], 2);
        AssertShareBelow(0.7 + (0.3 * 0.8413), posterior["y"], 5.0001);
    }

    [Fact]
    public void A_curved_ridge_in_six_dimensions_is_followed()
    {
        var problem = new Formula(
            v => 0.5 * Enumerable.Range(0, 3).Sum(
                i => Math.Pow(v[2 * i], 2) + Math.Pow((v[(2 * i) + 1] - (v[2 * i] * v[2 * i])) / 0.5, 2)),
            [.. "abcdef".Select(name => new Parameter($"{name}") { Lower = -50, Upper = 50 })]);

        Posterior posterior = Sample(problem, [new double[6]], new());

        Assert.True(posterior.Converged);
        AssertShareBelow(0.975, posterior["c"], 1.96);
        Assert.Equal(1, posterior["d"].Mean, 0.15);
    }

    [Fact]
    public void A_seed_gives_the_same_draws_on_any_threads_and_another_seed_others()
    {
        var problem = new Formula(v => 0.5 * v[0] * v[0], Free) { Nanoseconds = 1e5 };
        double[] Draws(long seed, int threads) =>
            [.. Sample(problem, [[0]], new() { Seed = seed, Draws = 701 }, threads)["x"].Draws];

        Assert.Equal(701, Draws(5, 1).Length);
        Assert.Equal(Draws(5, 1), Draws(5, 4));
        Assert.NotEqual(Draws(5, 1), Draws(6, 1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void Too_few_draws_have_not_converged_and_say_so(int draws)
    {
        Posterior posterior = Sample(new Formula(v => 0.5 * v[0] * v[0], Free), [[0]], new() { Draws = draws });

        Assert.False(posterior.Converged);
        Assert.Equal(("notConverged", "draws"), (posterior.Warnings[0].Code, posterior.Warnings[0].Option));
        Assert.InRange(posterior["x"].EffectiveDraws, 0, draws);
    }

    [Fact]
    public void A_posterior_too_hard_for_the_effort_has_not_converged()
    {
        // A thin ring in each of three planes, where each trial is said to be so costly that few are allowed.
        var problem = new Formula(
            v => 0.5 * Enumerable.Range(0, 3).Sum(i => Math.Pow((double.Hypot(v[2 * i], v[(2 * i) + 1]) - 1) / 1e-3, 2)),
            [.. "abcdef".Select(name => new Parameter($"{name}") { Lower = -2, Upper = 2 })])
        { Nanoseconds = 1e8 };

        Posterior posterior = Sample(problem, [[1, 0, 1, 0, 1, 0]], new());

        Assert.False(posterior.Converged);
        Assert.Equal("effort", Assert.Single(posterior.Warnings).Option);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.8)]
    public void Effective_draws_are_those_of_an_autoregression_and_R_hat_sees_a_chain_apart(double phi)
    {
        const int Chains = 8, Length = 5001;
        var draws = new double[Chains * Length];
        new SeededRandom(3).FillNormal(draws);
        for (int i = Chains; i < draws.Length; i++)
            draws[i] = (phi * draws[i - Chains]) + (Math.Sqrt(1 - (phi * phi)) * draws[i]);
        var diagnostics = new ChainDiagnostics(Chains, Length);
        double RHat(Func<double, int, double> change) => diagnostics.Judge([.. draws.Select(change)]).RHat;

        Assert.Equal(1, diagnostics.Judge(draws).EffectiveDraws / (draws.Length * (1 - phi) / (1 + phi)), 0.1);
        Assert.InRange(RHat((x, _) => x), 0.999, PosteriorParameter.MostRHat);
        Assert.True(RHat((x, i) => i % Chains == 0 ? x + 1 : x) > 1.03, "shifted");
        Assert.True(RHat((x, i) => i % Chains == 0 ? 3 * x : x) > 1.03, "wider");
        Assert.True(RHat((x, i) => x + (2.0 * i / draws.Length)) > 1.03, "drifting");
        Assert.Equal(double.PositiveInfinity, RHat((_, i) => i % Chains));
    }

    private static void AssertShareBelow(double share, PosteriorParameter parameter, double value) => Assert.Equal(
        share,
        parameter.Draws.Count(draw => draw < value) / (double)parameter.Draws.Length,
        4 * Math.Sqrt(share * (1 - share) / parameter.EffectiveDraws));

    private static Posterior Sample(Problem problem, double[][] starts, PosteriorOptions options, int threads = 1) =>
        Scheduler.Run(
        scheduler =>
            Sampler.Run(new SamplingTarget(problem), starts, options, scheduler), threads, TestContext.Current.CancellationToken);

    /// <summary>
    /// A negative log-likelihood of the parameters' values. It claims that every start is a mode, of some curvature.
    /// </summary>
    private sealed class Formula(Func<double[], double> objective, params Parameter[] parameters) : Problem(
        new ParameterSpace(parameters))
    {
        public double Curvature { get; init; } = 1;

        public double Nanoseconds { get; init; } = 100;

        public override double Cost => Nanoseconds;

        public override long Prepare(Trial trial) => 1;

        public override void Evaluate(ReadOnlySpan<Trial> trials)
        {
            foreach (Trial trial in trials)
            {
                trial.Value = objective(Space.ValuesAt(trial.Point));
                if (trial.Wanted < Wanted.Gradient)
                    continue;
                Array.Clear(trial.Gradient);
                Dense.SetIdentity(trial.Information, Space.Count);
                Dense.Scale(trial.Information, Curvature);
            }
        }
    }
}
