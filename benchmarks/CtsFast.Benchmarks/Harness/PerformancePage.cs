using System.Text.RegularExpressions;

namespace CtsFast.Benchmarks;

/// <summary>Keeps the tables of docs/performance.md, each of which stands between two comments that name its suite.</summary>
internal static class PerformancePage
{
    /// <summary>Rewrites a suite's table for the vector width in force. False if the page has none.</summary>
    public static bool Update(string suite, IReadOnlyList<Measurement> measurements)
    {
        string path = Path.Combine(Folders.Root, "docs", "performance.md");
        string page = File.ReadAllText(path);
        var place =
            new Regex($"(?<=<!-- {suite}, {EngineInfo.VectorBits} bits -->\n).*?(?=<!-- end -->)", RegexOptions.Singleline);
        if (!place.IsMatch(page))
            return false;
        using var table = new StringWriter { NewLine = "\n" };
        RatioTable.Write(table, measurements);
        File.WriteAllText(path, place.Replace(page, _ => $"{table}\n"));
        return true;
    }
}
