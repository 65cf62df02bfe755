using System.Globalization;

namespace CtsFast.Benchmarks;

/// <summary>Keeps the README's table: the range of ratios in tables of the performance page, against the faster peer.</summary>
internal static class Headlines
{
    private static readonly Headline[] All =
    [
        new("a CAR fit, or a scan of 14 orders", "cts", ["car"]),
        new("a batch from file to file, for each series", "cts", ["process"], RowsFrom: "batch"),
        new("one CARMA likelihood", "celerite2", ["likelihood"], RowsFrom: "one"),
        new("32 of them at once", "celerite2", ["likelihood"], RowsFrom: "32"),
        new("effective draws from a light curve's posterior", "emcee on celerite2", ["posterior"]),
        new("a Kalman filter or smoother", "the faster of R and statsmodels", ["kalman-filter", "kalman-smoother"]),
        new("a grey-box fit", "ctsmr", ["sde"]),
    ];

    public static void Update()
    {
        string table = "| Work | Peer | Times as fast |\n| --- | --- | ---: |\n";
        foreach (var (work, peer, suites, rowsFrom) in All)
        {
            double[] ratios =
            [
                .. suites.SelectMany(Ratios)
                    .Where(row => row.Work.StartsWith(rowsFrom, StringComparison.Ordinal))
                    .GroupBy(row => row.Work, (_, rows) => rows.Min(row => row.Ratio)),
            ];
            if (ratios.Length > 0)
                table += RatioTable.Line([work, peer, $"{RatioTable.Ratio(ratios.Min())} to {RatioTable.Ratio(ratios.Max())}"]);
        }

        new MarkedPage("README.md").Write("headlines", table);
    }

    private static IEnumerable<(string Work, double Ratio)> Ratios(string suite)
    {
        string[][] lines =
        [
            .. (PerformancePage.Table(suite, 256) ?? "").Split('\n')
                .Where(line => line.StartsWith('|'))
                .Select(line => line.Split('|', StringSplitOptions.TrimEntries)),
        ];
        int column = lines.Length == 0 ? -1 : Array.IndexOf(lines[0], RatioTable.RatioHeading);
        return lines.Skip(2)
            .Where(cells => column >= 0 && cells[column] != "" && !cells.Contains("DIFFERS"))
            .Select(cells => (cells[1], double.Parse(cells[column], CultureInfo.InvariantCulture)));
    }

    /// <summary>It covers the rows of its suites whose work starts with RowsFrom.</summary>
    private sealed record Headline(string Work, string Peer, string[] Suites, string RowsFrom = "");
}
