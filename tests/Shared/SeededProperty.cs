using CsCheck;

namespace CtsFast.Tests;

internal static class SeededProperty
{
    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first, and draws the rest afresh.</summary>
    public static void Check<T>(this Gen<T> generator, Action<T> property, string seed, long iter = 100)
    {
        var random = PCG.Parse(seed);
        for (long i = 0; i < iter; i++)
            property(generator.Generate(random, null, out _));
    }

    public static void Check<T>(this Gen<T> generator, Func<T, bool> property, string seed, long iter = 100) =>
        generator.Check(value => Assert.True(property(value), $"It fails for {CsCheck.Check.Print(value)}."), seed, iter);
}
