namespace CtsFast.Tests;

/// <summary>Test data that owe nothing to the engine's own generator.</summary>
internal static class RandomDraws
{
    /// <summary>A standard normal number, by Box and Muller's method.</summary>
    public static double NextNormal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
