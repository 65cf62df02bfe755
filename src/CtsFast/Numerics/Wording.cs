using System.Globalization;

namespace CtsFast;

/// <summary>Numbers as they appear in messages, whatever the machine's culture.</summary>
internal static class Wording
{
    public static string Rough(double value) => Brief(double.Parse(Rounded(value, 2), CultureInfo.InvariantCulture));

    public static string Brief(double value) => Rounded(value, 4);

    public static string Rounded(double value, int digits) =>
        value.ToString($"G{digits}", CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{Exact(count)} {noun}s";
}
