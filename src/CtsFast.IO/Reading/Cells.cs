using System.Globalization;

namespace CtsFast.IO;

/// <summary>What the text of a cell means, whatever the machine's locale.</summary>
internal static class Cells
{
    /// <summary>Reads a number. Infinities count as numbers, so that they are refused for what they are.</summary>
    public static bool TryNumber(string cell, out double number)
    {
        if (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out number))
            return true;

        number = cell.StartsWith('-') ? double.NegativeInfinity : double.PositiveInfinity;
        return cell.AsSpan().TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase);
    }

    public static bool IsMissing(string cell) =>
        cell.ToUpperInvariant() is "" or "NA" or "N/A" or "#N/A" or "NAN" or "-NAN" or "NULL";
}
