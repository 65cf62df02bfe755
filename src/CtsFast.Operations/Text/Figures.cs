using System.Globalization;

namespace CtsFast.Operations;

/// <summary>Numbers for people to read, the same in any locale. What does not exist is a dash.</summary>
internal static class Figures
{
    public const string Absent = "-";

    /// <summary>Rounded to significant digits, with an exponent only for the very large and the very small.</summary>
    public static string Significant(double value, int digits = 6)
    {
        if (!double.IsFinite(value))
            return double.IsNaN(value) ? Absent : value > 0 ? "inf" : "-inf";

        double size = Math.Abs(value);
        if (size is >= 1e-4 and < 1e10)
            return Fixed(value, Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size))));

        return size == 0 ? "0" : value.ToString($"0.{new string('0', digits - 1)}e+00", CultureInfo.InvariantCulture);
    }

    public static string StandardError(double error, int digits) =>
        double.IsInfinity(error) ? "unbounded" : Significant(error, digits);

    public static string Fixed(double value, int decimals) =>
        Math.Abs(value) < 1e15 ? value.ToString($"F{decimals}", CultureInfo.InvariantCulture) : Significant(value);

    public static string Duration(double seconds) => seconds switch
    {
        < 10 => $"{Fixed(seconds, 1)} s",
        < 100 => $"{Fixed(seconds, 0)} s",
        < 6000 => $"{Fixed(seconds / 60, 0)} min",
        _ => $"{Fixed(seconds / 3600, 1)} h",
    };

    public static string Rate(double perSecond) => $"{Significant(perSecond, 2)}/s";

    /// <summary>Up to twelve digits with no padding: for times, counts and values that the user gave.</summary>
    public static string Plain(double value) =>
        double.IsFinite(value) ? value.ToString("g12", CultureInfo.InvariantCulture) : Significant(value);
}
