using CtsFast.StateSpace;

namespace CtsFast.Tests.StateSpace;

/// <summary>Seeded models and series, and the comparison of two arrays.</summary>
internal static class Examples
{
    public static double[] Noise(Random random, int count, double missing = 0) =>
    [
        .. Enumerable.Range(0, count).Select(_ => random.NextDouble() < missing
            ? double.NaN
            : random.NextNormal()),
    ];

    /// <summary>A model whose state noise has about half rank. With more than one step, every matrix varies.</summary>
    public static StateSpaceModel Model(Random random, int states, int outputs = 1, int steps = 1) => new(
        new SystemMatrix(states, states, [.. Noise(random, steps * states * states).Select(x => 0.6 * x / Math.Sqrt(states))]),
        new SystemMatrix(outputs, states, Noise(random, steps * outputs * states)),
        Covariance(random, states, (states + 1) / 2, steps),
        Covariance(random, outputs, outputs + 1, steps),
        Noise(random, states),
        Covariance(random, states, states, 1));

    /// <summary>The same model, with a matrix that is said to vary, so that the general filter runs it.</summary>
    public static StateSpaceModel AsVarying(StateSpaceModel model, int steps) => new(
        model.Transition,
        model.Design,
        model.StateNoise,
        new SystemMatrix(1, 1, [.. Enumerable.Repeat(model.ObservationNoise.At(0)[0], steps)]),
        model.InitialState.AsSpan(),
        model.InitialCovariance,
        model.PredictedCovariance);

    /// <summary>Asserts agreement within a tolerance that is relative for values beyond ±1.</summary>
    public static void Close(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            double allowed = tolerance * Math.Max(1, Math.Abs(expected[i]));
            if (!expected[i].Equals(actual[i]) && !(Math.Abs(expected[i] - actual[i]) <= allowed))
                Assert.Fail($"Entry {i} is {actual[i]}, not {expected[i]}.");
        }
    }

    private static SystemMatrix Covariance(Random random, int size, int rank, int steps)
    {
        double[] root = Noise(random, steps * size * rank);
        return new SystemMatrix(size, size, [.. Enumerable.Range(0, steps * size * size).Select(k =>
            Enumerable.Range(0, rank).Sum(
                c => root[(k / size * rank) + c] * root[(((k / (size * size) * size) + (k % size)) * rank) + c]))]);
    }
}
