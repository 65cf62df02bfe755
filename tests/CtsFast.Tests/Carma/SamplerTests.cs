namespace CtsFast.Tests.Carma;

[Trait("Category", "Numerical")]
public class SamplerTests
{
    private static readonly TimeSeries Series =
        CarmaFitTests.Simulated(new CarmaModel([0.5, 1.1, 0.1], [1], 0.2, 3), 150, 1, 0.1);

    [Fact]
    public void Many_vectors_give_the_likelihoods_of_their_models()
    {
        var likelihood = new CarmaLikelihood(Series, 5, 3, withNoise: true);
        int n = likelihood.ParameterNames.Length;
        var random = new CtsFast.Numerics.SeededRandom(1, stream: 1);
        double[] vectors = [.. Enumerable.Range(0, 37 * n).Select(_ => (4 * random.NextUniform()) - 2)];
        vectors[5 * n] = double.NaN;
        vectors[(6 * n) + n - 2] = double.PositiveInfinity;
        Array.Clear(vectors, 7 * n, n);
        var results = new double[37];
        likelihood.Evaluate(vectors, results);
        for (int i = 0; i < 37; i++)
        {
            if (i is 5 or 6)
            {
                Assert.Equal(double.NegativeInfinity, results[i]);
                continue;
            }

            CarmaModel model = likelihood.ToModel(vectors.AsSpan(i * n, n));
            Assert.Equal(1, model.LogLikelihood(Series) / results[i], 1e-9);
            Assert.Equal(1, likelihood.Gradient(likelihood.ToParameters(model), new double[n]) / results[i], 1e-8);
        }
    }

    [Theory]
    [InlineData("real", new[] { 3.3, 0.92, 0.06 })]
    [InlineData("complex", new[] { 0.5, 1.1, 0.1 })]
    [InlineData("sharp", new[] { 0.102, 1.0002, 0.1 })]
    [InlineData("double", new[] { 2.2, 1.4, 0.2 })]
    [InlineData("triple", new[] { 3.0, 3, 1 })]
    [InlineData("double pair", new[] { 0.8, 2.16, 0.8, 1 })]
    public void The_gradient_matches_central_differences(string roots, double[] alpha)
    {
        var likelihood = new CarmaLikelihood(Series, alpha.Length, 1, withNoise: true);
        double[] x = likelihood.ToParameters(new CarmaModel(alpha, [0.8], 0.3, 2.9, 0.02));
        var gradient = new double[x.Length];
        likelihood.Gradient(x, gradient);
        for (int k = 0; k < x.Length; k++)
        {
            double At(double step) =>
                likelihood.ToModel([.. x.Select((value, i) => i == k ? value + step : value)]).LogLikelihood(Series);
            double expected = (At(3e-6) - At(-3e-6)) / 6e-6;
            Assert.True(
                Math.Abs(gradient[k] - expected) < 1e-6 * Math.Max(1, Math.Abs(expected)), $"{roots}: {gradient[k]}, {expected}");
        }
    }

    [Fact]
    public void Neither_call_allocates_once_warm()
    {
        var likelihood = new CarmaLikelihood(Series, 3, 1);
        double[] x = likelihood.ToParameters(new CarmaModel([3, 3, 1], [0.8], 0.3));
        double[] many = [.. x, .. x.Select(value => value * 0.5 + 0.3)];
        var results = new double[x.Length];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            likelihood.Evaluate(many, results.AsSpan(0, 2));
            likelihood.Gradient(x, results);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, Enumerable.Range(0, 5).Min(_ => Allocated()));
    }
}
