using System.Globalization;

namespace CtsFast;

/// <summary>Numbers as they appear in messages, whatever the machine's culture.</summary>
internal static class Wording
{
    public static string Rough(double value) =>
        Brief(double.Parse(value.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));

    public static string Brief(double value) => value.ToString("G4", CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{Exact(count)} {noun}s";
}
