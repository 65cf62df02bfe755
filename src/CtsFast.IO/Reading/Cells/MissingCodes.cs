using System.Text;

namespace CtsFast.IO;

/// <summary>Codes that stand for a missing value: the ones declared, and well-known ones far from the data.</summary>
internal sealed class MissingCodes
{
    private static readonly double[] WellKnownSizes =
    [
        9.999, 99, 99.9, 99.99, 99.999, 99.9999, 999, 999.25, 999.9, 999.99, 999.999, 7777, 8888, 9999, 9999.9, 9999.99,
        9999.999, 32767, 32768, 99999, 99999.9, 99999.99, 999999, 9999999, 99999999, 2147483647, 1e20, 1e30, 1e31, 1e32, 1e34,
        1e35, 1e36, 9.96921e36, 1e37, 9.9e37, 1e38, 3.4028235e38,
    ];

    private readonly List<byte[]> _texts = [];
    private readonly List<double> _numbers = [];

    public MissingCodes(IReadOnlyList<string> declared)
    {
        foreach (string code in declared)
        {
            byte[] text = Encoding.UTF8.GetBytes(code.Trim());
            if (code.Equals("none", StringComparison.OrdinalIgnoreCase))
            {
                KeepsWellKnown = true;
            }
            else if (NumberText.Read(text) is { IsNumber: true } number)
            {
                _numbers.Add(number.Either);
            }
            else
            {
                _texts.Add(text);
            }
        }
    }

    public bool KeepsWellKnown { get; }

    public bool HasNumbers => _numbers.Count > 0;

    public static bool IsWellKnown(double value)
    {
        double size = Math.Abs(value);
        if (size < 9.9 || double.IsInfinity(size))
            return false;

        foreach (double known in WellKnownSizes)
        {
            if (Same(size, known))
                return true;
        }

        return Same(value, -9.99);
    }

    /// <summary>
    /// The test for well-known codes that lie far from the other values; null if there are none. Far is beyond twice
    /// their range (five times, for under ten values), or −99 and below where no other value is negative.
    /// </summary>
    public Predicate<double>? FindUndeclared(ReadOnlySpan<double> values, Extent all)
    {
        if (KeepsWellKnown || !(IsWellKnown(all.Lowest) || IsWellKnown(all.Highest)))
            return null;

        return FarFrom(Extent.Of(values, IsWellKnown));
    }

    /// <summary>Whether one value is a well-known code that lies far from an expected range.</summary>
    public bool IsUndeclared(double value, double lowest, double highest) =>
        !KeepsWellKnown && IsWellKnown(value) && FarFrom(Extent.Of([lowest, highest]))(value);

    /// <summary>A lowest or highest value that repeats and stands apart, as an undeclared code would; else NaN.</summary>
    public double FindSuspect(ReadOnlySpan<double> values, Extent all)
    {
        if (KeepsWellKnown)
            return double.NaN;

        if (all.LowestCount >= 3 && StandsApart(values, all.Lowest))
            return all.Lowest;

        return all.HighestCount >= 3 && StandsApart(values, all.Highest) ? all.Highest : double.NaN;
    }

    public bool IsDeclared(double value)
    {
        foreach (double code in _numbers)
        {
            if (Same(value, code))
                return true;
        }

        return false;
    }

    public bool IsDeclared(ReadOnlySpan<byte> cell)
    {
        foreach (byte[] code in _texts)
        {
            if (cell.SequenceEqual(code) || Ascii.EqualsIgnoreCase(cell, code))
                return true;
        }

        return false;
    }

    // A code that was stored in single precision is no longer the decimal that was meant.
    private static bool Same(double value, double code) => value == code || value == (float)code;

    private static Predicate<double> FarFrom(Extent rest)
    {
        if (rest.Count == 0)
            return value => value <= -99;

        double margin = rest.Range > 0 ? (rest.Count < 10 ? 5 : 2) * rest.Range : 10 * Math.Abs(rest.Highest);
        bool neverNegative = rest.Count >= 3 && rest.Lowest >= 0;
        return value =>
            (value < rest.Lowest - margin || value > rest.Highest + margin || (neverNegative && value <= -99))
            && IsWellKnown(value);
    }

    private static bool StandsApart(ReadOnlySpan<double> values, double extreme)
    {
        var rest = Extent.Of(values, value => value == extreme);
        double gap = Math.Max(rest.Lowest - extreme, extreme - rest.Highest);
        bool onlyNegative = extreme < 0 && rest.Lowest >= 0 && gap > 0.05 * rest.Range && rest.LowestCount < rest.Count / 10;
        return rest.Count >= 10 && rest.Range > 0 && (gap > rest.Range || onlyNegative);
    }
}
