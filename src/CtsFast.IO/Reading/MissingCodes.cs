namespace CtsFast.IO;

/// <summary>Codes that stand for a missing value: the ones declared, and well-known ones far from the data.</summary>
internal sealed class MissingCodes
{
    private static readonly double[] WellKnown = [-999, -9999, -99999, -999.9, -999.99, -99, -99.9, -99.99, 99.99, 999.9, 9999];

    private readonly List<string> _texts = [];
    private readonly List<double> _numbers = [];
    private readonly bool _keepWellKnown;

    public MissingCodes(IReadOnlyList<string> declared)
    {
        foreach (string code in declared)
        {
            if (code.Equals("none", StringComparison.OrdinalIgnoreCase))
            {
                _keepWellKnown = true;
            }
            else if (Cells.TryNumber(code, out double number))
            {
                _numbers.Add(number);
            }
            else
            {
                _texts.Add(code);
            }
        }
    }

    /// <summary>Reads a cell, giving NaN where it is missing. False if it is neither a number nor a code.</summary>
    public bool TryRead(string cell, out double number)
    {
        bool isNumber = Cells.TryNumber(cell, out number);
        bool missing = isNumber ? _numbers.Contains(number) : Cells.IsMissing(cell) || _texts.Contains(cell);
        number = missing ? double.NaN : number;
        return isNumber || missing;
    }

    /// <summary>The well-known codes among the values that lie over five times the range of the rest away from it.</summary>
    public List<double> FindUndeclared(ReadOnlySpan<double> values)
    {
        var found = new List<double>();
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        foreach (double value in _keepWellKnown ? [] : values)
        {
            if (!WellKnown.AsSpan().Contains(value))
            {
                lowest = Math.Min(lowest, value);
                highest = Math.Max(highest, value);
            }
            else if (!found.Contains(value))
            {
                found.Add(value);
            }
        }

        double margin = 5 * (highest - lowest);
        return found.FindAll(code => margin > 0 && (code < lowest - margin || code > highest + margin));
    }
}
