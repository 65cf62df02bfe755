using System.Globalization;
using System.Numerics;

namespace CtsFast.IO;

/// <summary>
/// Writes the shortest decimal that reads back as the same double, laid out as the runtime does it but several times as fast.
/// The method is R. Giulietti's Schubfach (2020): scale the interval that rounds to the double by a power of ten, chosen so
/// that it holds at least one whole number and at most one multiple of ten.
/// </summary>
internal static class ShortestDouble
{
    public const int MostBytes = 32;

    private const int FractionBits = 52, ExponentBias = 1075, LeastPower = -292, GreatestPower = 324;

    // Filled as needed. Threads that race for an entry write the same value.
    private static readonly Power?[] Powers = new Power[GreatestPower - LeastPower + 1];

    private static ReadOnlySpan<byte> DigitPairs =>
        "00010203040506070809101112131415161718192021222324252627282930313233343536373839404142434445464748495051525354555657"u8 +
        "585960616263646566676869707172737475767778798081828384858687888990919293949596979899"u8;

    /// <summary>Writes a finite number into at least <see cref="MostBytes"/> bytes, and gives its length.</summary>
    public static int Write(double value, Span<byte> text)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        int exponent = (int)(bits >> FractionBits) & 0x7FF;
        if (bits == 0)
        {
            text[0] = (byte)'0';
            return 1;
        }

        if (exponent == 0 || Math.Abs(value) >= 1e15)
        {
            value.TryFormat(text, out int length, provider: CultureInfo.InvariantCulture);
            return length;
        }

        ulong significand = ToDecimal((ulong)bits & ((1UL << FractionBits) - 1), exponent, out int power);
        Span<byte> digits = stackalloc byte[18];
        WriteDigits((uint)(significand / 100_000_000 % 100_000_000), digits[2..]);
        WriteDigits((uint)(significand % 100_000_000), digits[10..]);
        WritePair((uint)(significand / 10_000_000_000_000_000), digits);
        int first = 0;
        int end = digits.Length;
        while (digits[first] == '0')
            first++;

        while (digits[end - 1] == '0')
            end--;

        int sign = bits < 0 ? 1 : 0;
        text[0] = (byte)'-';
        return sign + LayOut(digits[first..end], digits.Length - first + power, text[sign..]);
    }

    /// <summary>
    /// The digits d of c·2^q, which is about d·10^k. Scaled values have two more bits, so that halves are whole.
    /// </summary>
    private static ulong ToDecimal(ulong fraction, int exponent, out int k)
    {
        ulong c = fraction | (1UL << FractionBits);
        int q = exponent - ExponentBias;

        // Below a power of two the doubles lie twice as close. The constants are log₁₀2 and log₁₀(4/3), times 2²².
        bool narrowBelow = fraction == 0 && exponent > 1;
        k = ((q * 1262611) - (narrowBelow ? 524031 : 0)) >> 22;
        Power scale = Powers[-k - LeastPower] ??= new Power(-k);
        int shift = q + scale.Log2 + 1;
        ulong open = c & 1;
        ulong lower = scale.Times(((4 * c) - (narrowBelow ? 1UL : 2UL)) << shift) + open;
        ulong middle = scale.Times((4 * c) << shift);
        ulong upper = scale.Times(((4 * c) + 2) << shift) - open;

        ulong whole = middle / 4;
        ulong tens = whole / 10 * 10;
        if (lower <= 4 * tens != (4 * (tens + 10) <= upper))
            return lower <= 4 * tens ? tens : tens + 10;

        if (lower <= 4 * whole != (4 * (whole + 1) <= upper))
            return lower <= 4 * whole ? whole : whole + 1;

        return middle + (whole & 1) > (4 * whole) + 2 ? whole + 1 : whole;
    }

    /// <summary>Writes 0.digits × 10^point, with an exponent below 0.0001.</summary>
    private static int LayOut(ReadOnlySpan<byte> digits, int point, Span<byte> text)
    {
        if (point >= digits.Length)
        {
            digits.CopyTo(text);
            for (int i = digits.Length; i < point; i++)
                text[i] = (byte)'0';

            return point;
        }

        if (point > 0)
        {
            digits[..point].CopyTo(text);
            text[point] = (byte)'.';
            digits[point..].CopyTo(text[(point + 1)..]);
            return digits.Length + 1;
        }

        if (point > -4)
        {
            "0.000"u8.CopyTo(text);
            digits.CopyTo(text[(2 - point)..]);
            return 2 - point + digits.Length;
        }

        int length = LayOut(digits, 1, text);
        uint size = (uint)(1 - point);
        text[length++] = (byte)'E';
        text[length++] = (byte)'-';
        if (size >= 100)
            text[length++] = (byte)('0' + (size / 100));

        WritePair(size % 100, text[length..]);
        return length + 2;
    }

    private static void WriteDigits(uint eight, Span<byte> text)
    {
        WritePair(eight / 1_000_000, text);
        WritePair(eight / 10_000 % 100, text[2..]);
        WritePair(eight / 100 % 100, text[4..]);
        WritePair(eight % 100, text[6..]);
    }

    private static void WritePair(uint pair, Span<byte> text)
    {
        text[1] = DigitPairs[(2 * (int)pair) + 1];
        text[0] = DigitPairs[2 * (int)pair];
    }

    /// <summary>The leading 128 bits of a power of ten, rounded up.</summary>
    private sealed class Power
    {
        private readonly ulong _high;
        private readonly ulong _low;

        public Power(int exponent)
        {
            // The constant is log₂10 times 2¹⁹.
            Log2 = (exponent * 1741647) >> 19;
            BigInteger numerator = BigInteger.Pow(10, Math.Max(exponent, 0)) << Math.Max(127 - Log2, 0);
            BigInteger denominator = BigInteger.Pow(10, Math.Max(-exponent, 0)) << Math.Max(Log2 - 127, 0);
            BigInteger leading = (numerator + denominator - 1) / denominator;
            (_high, _low) = ((ulong)(leading >> 64), (ulong)(leading & ulong.MaxValue));
        }

        public int Log2 { get; }

        /// <summary>The product's top 64 bits, made odd if the rest is more than the power's own rounding.</summary>
        public ulong Times(ulong factor)
        {
            ulong carried = Math.BigMul(_low, factor, out _);
            ulong top = Math.BigMul(_high, factor, out ulong rest);
            rest += carried;
            return (top + (rest < carried ? 1UL : 0)) | (rest > 1 ? 1UL : 0);
        }
    }
}
