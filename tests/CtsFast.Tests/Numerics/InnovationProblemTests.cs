using CtsFast.Numerics;

namespace CtsFast.Tests.Numerics;

[Trait("Category", "Numerical")]
public class InnovationProblemTests
{
    private static readonly double[] Sample = [1, 2, 4, 9];

    [Theory]
    [InlineData(10, 4)]
    [InlineData(3, 3)]
    public void FindsTheMeanAndVarianceOfASampleWithinABox(double highest, double mean)
    {
        var problem = new InnovationProblem(Gaussian, 4, [-10, -10], [highest, 10], threads: 2);
        var search = new ScoringSearch(problem, [0, 0], 1e-10, 100);
        while (search.Outcome is null)
            search.Step();

        Assert.Equal(mean, search.Point[0], 1e-4);
        Assert.Equal(Math.Log(Sample.Average(y => (y - mean) * (y - mean))), search.Point[1], 1e-4);
    }

    [Fact]
    public void TheHessianIsThatOfTheFormula()
    {
        double[] hessian =
            NumericalHessian.Compute(x => Gaussian(x, new double[4], new double[4]), [3, Math.Log(10.5)], [1e3, 1]);

        Assert.Equal(4 / 10.5, hessian[0], 1e-4);
        Assert.Equal(4 / 10.5, hessian[1], 1e-4);
        Assert.Equal(2, hessian[3], 1e-4);
    }

    private static double Gaussian(ReadOnlySpan<double> point, Span<double> innovations, Span<double> variances)
    {
        double sum = 0;
        for (int i = 0; i < Sample.Length; i++)
        {
            (innovations[i], variances[i]) = (Sample[i] - point[0], Math.Exp(point[1]));
            sum += 0.5 * (point[1] + (innovations[i] * innovations[i] / variances[i]));
        }

        return sum;
    }
}
