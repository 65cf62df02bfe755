using CtsFast.Estimation;

namespace CtsFast.Tests.Estimation;

/// <summary>The estimation layer on problems whose answers have closed forms.</summary>
[Trait("Category", "Numerical")]
public class SearchTests
{
    private static readonly double[] Sample = [1, 2, 4, 9];
    private static readonly Parameter Mean = new("mean"), Sd = new("sd", Transform.Log);
    private static readonly SearchLimits Limits = new(1e-10, 100);

    [Theory]
    [InlineData(-10, 10, 4)]
    [InlineData(-10, 3, 3)]
    [InlineData(6, 6, 6)]
    public void A_climb_finds_the_mean_and_sd_of_a_sample_within_its_bounds(double lowest, double highest, double mean)
    {
        LocalSearch climb = Climb(new Gaussian(Mean with { Lower = lowest, Upper = highest }, Sd));

        double[] values = climb.Problem.Space.ValuesAt(climb.Point);
        Assert.Equal(mean, values[0], 1e-4);
        Assert.Equal(Math.Sqrt(Sample.Average(y => (y - mean) * (y - mean))), values[1], 1e-4);
    }

    [Fact]
    public void A_normal_prior_gives_the_precision_weighted_mean()
    {
        LocalSearch climb = Climb(new Gaussian(Mean with { Prior = new(false, 10, 2) }, Sd with { Lower = 2, Upper = 2 }));

        Assert.Equal((16 + 10) / 5.0, climb.Point[0], 1e-5);
        Assert.Equal(0.5 * 2.4 * 2.4, climb.Best.PriorCost, 1e-4);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void The_profile_interval_of_a_mean_is_that_of_the_formula(int direction)
    {
        // The profile is n/2·log(1 + d²/s²), with s² = 9.5.
        LocalSearch climb = Climb(new Gaussian(Mean, Sd));
        double End(double limit) => Scheduler.Run(
            scheduler =>
                Profile.End(scheduler, climb.Best, Profile.Coordinate(0), direction, climb.Value + Profile.Drop95, limit),
            1,
            Halt);

        Assert.Equal(4 + (direction * Math.Sqrt(9.5 * (Math.Exp(Profile.Drop95 / 2) - 1))), End(direction * 100), 0.01);
        Assert.Equal(direction * double.PositiveInfinity, End(4 + (direction * 3)));
    }

    [Fact]
    public void Many_starts_find_the_best_optimum_and_its_rival_on_any_threads()
    {
        var problem = new TwoWells();
        Optima Run(int threads) => Scheduler.Run(
            scheduler => new MultiStart().Run(
                scheduler, [.. new[] { -3, -2.5, 0.4, 1.5, 3 }.Select(x => new LocalSearch(problem, [x], Limits))]),
            threads,
            Halt);

        Optima optima = Run(1);

        Assert.Equal(2, optima.Best.Point[0], 1e-5);
        Assert.Equal((5, 3), (optima.Starts, optima.Agreeing));
        Assert.Equal(-2, Assert.Single(optima.Rivals).Point[0], 0.1);
        Assert.Equal(optima.Best.Point[0], Run(4).Best.Point[0]);
    }

    [Fact]
    public void Every_transform_has_its_inverse_and_its_slope() => Assert.All(Enum.GetValues<Transform>(), transform =>
    {
        var parameter = new Parameter("x", transform, Unit: 3, Stretch: 2);
        double at = parameter.CoordinateOf(1.7);
        Assert.Equal(1.7, parameter.ValueAt(at), 1e-14);
        Assert.Equal((parameter.ValueAt(at + 1e-6) - parameter.ValueAt(at - 1e-6)) / 2e-6, parameter.SlopeAt(1.7), 1e-8);
    });

    [Fact]
    public void The_hessian_is_that_of_the_formula()
    {
        static double At(double mean, double log) => Sample.Sum(y => 0.5 * (log + (Math.Pow(y - mean, 2) / Math.Exp(log))));
        double[] hessian = NumericalHessian.Compute(x => At(x[0], x[1]), [3, Math.Log(10.5)], [1e3, 1]);

        Assert.Equal(4 / 10.5, hessian[0], 1e-4);
        Assert.Equal(4 / 10.5, hessian[1], 1e-4);
        Assert.Equal(2, hessian[3], 1e-4);
    }

    private static LocalSearch Climb(Problem problem) =>
        Scheduler.Run(s => new LocalSearch(problem, [0, 0], Limits).Run(s), 1, Halt);

    private sealed class Gaussian(params Parameter[] parameters) : InnovationProblem(new(parameters), Sample.Length, threads: 2)
    {
        public override double Cost => 0;

        protected override double Innovate(
            Trial trial, ReadOnlySpan<double> point, bool isCentre, Span<double> innovations, Span<double> variances)
        {
            double sum = 0;
            for (int i = 0; i < Sample.Length; i++)
            {
                (innovations[i], variances[i]) = (Sample[i] - point[0], Math.Exp(2 * point[1]));
                sum += point[1] + (0.5 * innovations[i] * innovations[i] / variances[i]);
            }

            return sum;
        }
    }

    /// <summary>Least at 2, with a second minimum 1 higher at −2.</summary>
    private sealed class TwoWells() : InnovationProblem(new(new Parameter("x")), 1)
    {
        public override double Cost => 1e6;

        protected override double Innovate(
            Trial trial, ReadOnlySpan<double> point, bool isCentre, Span<double> innovations, Span<double> variances)
        {
            (innovations[0], variances[0]) = ((point[0] * point[0]) - 4, 1);
            return (0.5 * innovations[0] * innovations[0]) + (point[0] < 0 ? 1 : 0);
        }
    }
}
