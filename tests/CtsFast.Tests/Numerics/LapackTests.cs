using System.Numerics;
using CsCheck;
using CtsFast.Numerics;

namespace CtsFast.Tests.Numerics;

[Trait("Category", "Numerical")]
public class LapackTests
{
    [Fact]
    public void The_expected_backend_is_loaded()
    {
        var expected = Environment.GetEnvironmentVariable("CTSFAST_EXPECT_LAPACK");
        string[] allowed = string.IsNullOrEmpty(expected) ? ["openblas", "mkl", "reference", "managed"] : [expected];
        Assert.Contains(EngineInfo.LapackBackend, allowed);
    }

    [Fact]
    public void A_setting_that_is_not_a_shim_is_refused()
    {
        var missing = Assert.Throws<InvalidOperationException>(() => ShimLoader.Load("no/such/shim.so"));
        Assert.Contains("CTSFAST_LAPACK is 'no/such/shim.so', but there is no such file", missing.Message);

        var text = Path.Combine(SharedData.RepositoryRoot, "global.json");
        Assert.Contains("not a library", Assert.Throws<InvalidOperationException>(() => ShimLoader.Load(text)).Message);
        Assert.False(ShimLoader.Load("managed").IsNative);
    }

    [Fact]
    public void Real_roots_are_exactly_real_and_conjugates_are_adjacent()
    {
        Gen.Double[-2, 2].Array[1, Lapack.MaxDegree].Check(
            coefficients =>
            {
                var roots = Roots(coefficients);
                for (var i = 0; i < roots.Length; i++)
                {
                    if (roots[i].Imaginary == 0)
                        continue;
                    Assert.True(roots[i].Imaginary > 0);
                    Assert.Equal(Complex.Conjugate(roots[i]), roots[++i]);
                }

                Assert.Equal(-coefficients[0], roots.Sum(root => root.Real), 1e-10);
            },
            seed: "0000000000aa",
            iter: 40);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(14)]
    [InlineData(20)]
    public void Roots_of_widely_different_sizes_keep_their_digits(int degree)
    {
        var expected = new List<Complex>();
        while (expected.Count < degree)
        {
            var modulus = Math.Pow(10, -4 + 5.0 * expected.Count / degree);
            var root = Complex.FromPolarCoordinates(modulus, 2);
            var isReal = expected.Count % 3 == 0 || expected.Count == degree - 1;
            expected.AddRange(isReal ? [-modulus] : [root, Complex.Conjugate(root)]);
        }

        var roots = Roots(Coefficients(expected));
        Assert.All(expected, root => Assert.InRange(roots.Min(found => (found - root).Magnitude) / root.Magnitude, 0, 1e-9));
    }

    [Fact]
    public void Trailing_zeros_are_exact_roots()
    {
        Assert.Equal([3, 0, 0], Roots([-3, 0, 0]));
        Assert.Equal([0, 0], Roots([0, 0]));
        Assert.Empty(Roots([]));
    }

    [Fact]
    public void Roots_on_a_ring_are_found()
    {
        for (var degree = 1; degree <= 32; degree++)
        {
            var coefficients = new double[degree];
            coefficients[^1] = 1e-3;
            Assert.All(Roots(coefficients), root => Assert.InRange((Complex.Pow(root, degree) + 1e-3).Magnitude, 0, 1e-13));
        }
    }

    [Fact]
    public void Extreme_coefficients_give_finite_roots_or_a_refusal()
    {
        double[] extremes = [0, 1, -1, 1e-300, -1e-150, 1e150, -1e300, double.Epsilon, double.MaxValue];
        Gen.Int[0, extremes.Length - 1].Select(index => extremes[index]).Array[1, 8].Check(
            coefficients =>
            {
                var roots = new Complex[coefficients.Length];
                return !Lapack.CompanionRoots(coefficients, roots) || roots.All(Complex.IsFinite);
            },
            seed: "0000000000bb",
            iter: 2000);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Non_finite_input_is_refused(double bad)
    {
        Assert.False(Lapack.CompanionRoots([1, bad, 2], new Complex[3]));
        Assert.False(Lapack.Solve([1, bad, 2, 3], [1, 1], 2, 1));
        Assert.False(Lapack.Solve([1, 0, 2, 3], [bad, 1], 2, 1));
    }

    [Fact]
    public void A_singular_system_is_refused()
    {
        Assert.False(Lapack.Solve([1, 2, 2, 4], [1, 1], 2, 1));
        Assert.False(Lapack.Solve([0], [0], 1, 1));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(4, 3)]
    [InlineData(21, 21)]
    [InlineData(260, 2)]
    public void Solve_recovers_a_known_solution(int n, int count)
    {
        var matrix = Draw(n * n, seed: n);
        var expected = Draw(n * count, seed: n + 1);
        var solution = new double[n * count];
        for (var i = 0; i < solution.Length; i++)
            solution[i] = Enumerable.Range(0, n).Sum(k => matrix[k * n + i % n] * expected[i / n * n + k]);

        Assert.True(Lapack.Solve(matrix, solution, n, count));
        Assert.Equal(expected, solution, (left, right) => Math.Abs(left - right) < 1e-9);
    }

    [Fact]
    public void The_bits_do_not_depend_on_where_the_buffers_lie()
    {
        for (var n = 1; n <= 40; n++)
        {
            for (var offset = 1; offset < 8; offset++)
            {
                Assert.Equal(SolveAt(0, n, 1), SolveAt(offset, n, 1));
                Assert.Equal(SolveAt(0, n, n), SolveAt(offset, n, n));
            }
        }
    }

    [Theory]
    [InlineData(4)]
    [InlineData(14)]
    public async Task Eight_threads_get_the_bits_of_one(int n)
    {
        const int Threads = 8;
        using var start = new Barrier(Threads);
        var cases = Enumerable.Range(0, Threads).Select(seed => Draw(n * n + n, seed)).ToArray();
        var expected = cases.Select(RootsAndSolution).ToArray();

        await Task.WhenAll(Enumerable.Range(0, Threads).Select(thread => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                for (var repeat = 0; repeat < 1000; repeat++)
                    Assert.True(RootsAndSolution(cases[thread]).SequenceEqual(expected[thread]));
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default)));

        Complex[] RootsAndSolution(double[] numbers)
        {
            var solution = numbers[..n];
            Assert.True(Lapack.Solve(numbers.AsSpan(n).ToArray(), solution, n, 1));
            return [.. Roots(numbers[..n]), .. solution];
        }
    }

    [Fact]
    public void A_shim_allocates_nothing()
    {
        Assert.SkipWhen(Lapack.Backend == "managed", "The managed backend allocates.");
        double[] coefficients = [0.5, 0.2, -0.1];
        double[] matrix = [2, 1, 1, 3];
        double[] solution = [1, 1];
        var roots = new Complex[3];
        bool Call() => Lapack.CompanionRoots(coefficients, roots) && Lapack.Solve(matrix, solution, 2, 1);
        Assert.True(Call());

        var before = GC.GetAllocatedBytesForCurrentThread();
        Call();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static double[] SolveAt(int offset, int n, int count)
    {
        double[] buffer = [.. new double[offset], .. Draw(n * n + n * count, seed: n)];
        var solution = buffer.AsSpan(offset + n * n);
        Assert.True(Lapack.Solve(buffer.AsSpan(offset), solution, n, count));
        return solution.ToArray();
    }

    private static Complex[] Roots(double[] coefficients)
    {
        var roots = new Complex[coefficients.Length];
        Assert.True(Lapack.CompanionRoots(coefficients, roots));
        return roots;
    }

    private static double[] Coefficients(List<Complex> roots)
    {
        var product = new Complex[roots.Count + 1];
        product[0] = 1;
        foreach (var root in roots)
        {
            for (var i = roots.Count; i > 0; i--)
                product[i] -= root * product[i - 1];
        }

        return [.. product.Skip(1).Select(coefficient => coefficient.Real)];
    }

    private static double[] Draw(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
    }
}
