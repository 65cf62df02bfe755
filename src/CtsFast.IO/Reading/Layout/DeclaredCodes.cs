namespace CtsFast.IO;

/// <summary>Finds the missing-value codes that the text above a table declares, as in "Missing values: -999".</summary>
internal static class DeclaredCodes
{
    private static readonly string[] Keywords =
        ["missing", "nodata", "no data", "no_data", "fillvalue", "fill value", "fill_value", "null value", "bad value"];

    private static readonly string[] Joiners = ["value", "values", "data", "code", "codes", "flag", "is", "are", "_value"];

    private static readonly char[] Breaks = [' ', '\t', ':', '=', ',', ';', '\'', '"', '(', ')', '[', ']', '{', '}', '#'];

    public static void Find(ReadOnlySpan<byte> preamble, List<string> codes)
    {
        foreach (ReadOnlySpan<char> line in Cells.Decode(preamble).AsSpan().EnumerateLines())
        {
            foreach (string keyword in Keywords)
            {
                int at = line.IndexOf(keyword, StringComparison.OrdinalIgnoreCase);
                if (at >= 0 && line.Length < 300 && codes.Count < 20)
                    Read(line[..at].ToString(), line[(at + keyword.Length)..].ToString(), codes);
            }
        }
    }

    private static bool IsLikelyCode(double number) =>
        MissingCodes.IsWellKnown(number) || (number <= -9 && double.IsInteger(number));

    private static void Read(string before, string after, List<string> codes)
    {
        string[] words = after.Split(Breaks, StringSplitOptions.RemoveEmptyEntries);
        string[] rest = Array.FindAll(words, word => Array.IndexOf(Joiners, word.ToLowerInvariant()) < 0);

        // "Missing value: 0" gives a code, while "Missing values: 12" may give a count.
        bool stated = rest.Length == 1 && after.AsSpan().ContainsAny(':', '=');
        bool singular = Array.Exists(words, word => word.ToLowerInvariant() is "value" or "_value" or "code" or "flag");
        bool mayCount = !stated && !singular && !(before + after).Contains('=', StringComparison.Ordinal);
        string[] leading = before.Split(Breaks, StringSplitOptions.RemoveEmptyEntries);
        foreach (string word in (string[])[.. leading, .. rest])
        {
            string code = word.TrimEnd('.');
            bool isStated = stated && word == rest[0];
            bool isCode = Cells.TryNumber(code, out double number)
                ? (isStated && (singular || number < 0)) || (IsLikelyCode(number) && !(mayCount && number is 99 or 999))
                : isStated && code.Length <= 4;
            if (isCode && !Cells.IsMissing(code) && !codes.Contains(code))
                codes.Add(code);
        }
    }
}
