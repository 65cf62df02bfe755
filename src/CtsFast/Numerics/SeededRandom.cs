using System.Numerics;

namespace CtsFast.Numerics;

/// <summary>
/// The random numbers behind every simulation: xoshiro256** (Blackman and Vigna), seeded through SplitMix64, with normal
/// deviates by the polar method. Users rely on a seed giving the same stream in every release, so nothing here may change.
/// </summary>
internal sealed class SeededRandom
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    private ulong _a, _b, _c, _d;
    private double? _spare;

    /// <summary>One of a seed's independent streams, such as one for each path.</summary>
    public SeededRandom(long seed, int stream = 0)
    {
        ulong counter = (ulong)seed ^ Mix((ulong)stream);
        _a = Mix(counter += Golden);
        _b = Mix(counter += Golden);
        _c = Mix(counter += Golden);
        _d = Mix(counter + Golden);
    }

    public ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(_b * 5, 7) * 9;
        ulong shifted = _b << 17;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = BitOperations.RotateLeft(_d, 45);
        return result;
    }

    /// <summary>Uniform on [0, 1).</summary>
    public double NextUniform() => (NextBits() >> 11) * (1.0 / (1L << 53));

    public double NextNormal()
    {
        if (_spare is { } spare)
        {
            _spare = null;
            return spare;
        }

        while (true)
        {
            double x = (2 * NextUniform()) - 1;
            double y = (2 * NextUniform()) - 1;
            double square = (x * x) + (y * y);
            if (square is 0 or >= 1)
                continue;
            double factor = Math.Sqrt(-2 * Math.Log(square) / square);
            _spare = y * factor;
            return x * factor;
        }
    }

    public void FillNormal(Span<double> draws)
    {
        foreach (ref double draw in draws)
            draw = NextNormal();
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
