using CtsFast.GreyBox;

namespace CtsFast.Tests.GreyBox;

/// <summary>Short ways to write models and data.</summary>
internal static class Sde
{
    public const string Relaxation =
        "system dx ~ a*(b + k*u - x)*dt + s*dw1; observe y ~ x; variance y ~ r^2; input u; parameter x0 = 1 free;"
        + "parameter a = 0.5 in [0, 20]; parameter b = 1 free; parameter k = 2 free; parameter s = 0.4 in [0, 10];"
        + "parameter r = 0.2 in [0, 10]";

    /// <summary>A model whose statements are separated by semicolons.</summary>
    public static SdeModel Model(string text) => SdeModel.Parse(text.Replace(';', '\n'));

    public static SdeData Data(double[] times, params (string Name, double[] Values)[] columns) =>
        new(times, columns.ToDictionary(column => column.Name, column => column.Values));

    public static double[] Sequence(int count, Func<int, double> term) => [.. Enumerable.Range(0, count).Select(term)];

    /// <summary>Uneven times, with the input u and outputs drawn from a model.</summary>
    public static SdeData Draw(SdeModel model, int rows, long seed = 1, double step = 0.5)
    {
        double[] times = Sequence(rows, i => step * (i + (0.3 * (i % 3))));
        (string, double[]) input = ("u", Sequence(rows, i => 1 + Math.Sin(0.3 * i) + (i % 7 / 4)));
        SdePath path = model.Simulate(Data(times, input), seed).Single();
        return Data(times, [input, .. model.Outputs.Select((name, j) => (name, path.Outputs[j].ToArray()))]);
    }

    public static void Same(IEnumerable<SdeTrack> expected, IEnumerable<SdeTrack> actual, double tolerance)
    {
        foreach (var (first, second) in expected.Zip(actual))
        {
            Assert.Equal(first.Mean, second.Mean, (a, b) => Math.Abs(a - b) <= tolerance);
            Assert.Equal(first.Sd, second.Sd, (a, b) => Math.Abs(a - b) <= tolerance);
        }
    }
}
