using System.Numerics;
using CtsFast.Carma;
using CtsFast.Numerics;

namespace CtsFast.Tests;

[Trait("Category", "Numerical")]
public class OnlineFilterStressTests
{
    [Fact]
    public void Changing_form_and_resuming_keep_the_digits_of_the_standard_filter() =>
        Assert.All(Enumerable.Range(0, 600).Append(96182), Compare);

    // Roots, gaps and errors each span decades, so that the filter changes form often.
    private static void Compare(int seed)
    {
        var random = new Random(seed);
        double Decades(double from, double to) => Math.Pow(10, from + ((to - from) * random.NextDouble()));
        List<Complex> roots = [];
        for (int factors = random.Next(1, 5); factors > 0; factors--)
        {
            var root = new Complex(-Decades(-2, 1), Decades(-2, 1));
            roots.AddRange(random.Next(2) == 0 ? [root.Real] : [root, Complex.Conjugate(root)]);
        }

        double[] beta = [.. Enumerable.Range(0, random.Next(roots.Count)).Select(_ => Decades(-1, 1))];
        CarmaModel model = StreamCases.WithRoots(beta, [.. roots]);
        using Workspace workspace = Workspace.Rent();
        var reference = new StandardFilter(model.Process.Factored, null, 1, workspace);
        var filter = new OnlineFilter(model);
        double time = 0;
        for (int i = 0; i < 60; i++)
        {
            double next = time + (random.Next(12) == 0 ? Decades(-9, -1) : Decades(-0.5, 1.5));
            reference.Advance((next - time) * model.Process.Rate);
            time = next;
            double error = seed % 2 == 0 ? Decades(-8, -6) : Decades(-8, 0);
            double sd = Math.Sqrt(reference.Variance + (error * error));
            double z = (4 * random.NextDouble()) - 2;
            filter = i == 30 ? new OnlineFilter(filter.GetState()) : filter;
            OnlineUpdate update = filter.Add(time, reference.Mean(0) + (z * sd), error);
            reference.Observe([z * sd], error * error);
            Assert.Equal(1, update.Sd / sd, 1e-6);
            Assert.Equal(z, update.Z, 1e-6 + (1e-13 / sd));
        }
    }
}
