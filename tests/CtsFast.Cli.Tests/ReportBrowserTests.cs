using System.Globalization;
using CtsFast.Tests;
using static CtsFast.Cli.Tests.AnalysisFiles;

namespace CtsFast.Cli.Tests;

[Trait("Category", "Browser")]
public sealed class ReportBrowserTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1280)]
    [InlineData(375)]
    public async Task Markup_in_names_stays_text(int width)
    {
        await Browser.Inspect(Report(_folder.MarkedUp()), width, async page =>
        {
            Assert.Equal($"{Markup} in <b onclick=x>.csv",
                await page.EvaluateExpressionAsync<string>("document.querySelector('h1').textContent"));
            Assert.Equal(0, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('img, b, i, script').length"));
        });
    }

    [Theory]
    [InlineData(1280)]
    [InlineData(375)]
    public async Task A_dated_series_with_errors_shows_every_plot_with_its_caption(int width)
    {
        IEnumerable<string> rows = File.ReadLines(Sample("quasar.csv")).Skip(1).Select(line => line.Split(',', 2)).Select(cells =>
            $"{new DateTime(1858, 11, 17).AddDays(double.Parse(cells[0], CultureInfo.InvariantCulture)):s},{cells[1]}");
        string data = _folder.Write("dated.csv", $"date,mag,magerr\n{string.Join('\n', rows)}");
        await Browser.Inspect(Report(data, "--drw"), width, async page =>
        {
            Assert.True(
                await page.EvaluateExpressionAsync<int>("document.querySelectorAll('figure > svg + figcaption').length") >= 8);
            (await page.EvaluateExpressionAsync<string>("document.querySelector('svg').textContent")).Has("2020", "date (UTC)");
        });
    }

    private string Report(params string[] input)
    {
        Cli.Run(["report", .. input, "-o", _folder.PathOf("report.html")]).Succeeded();
        return _folder.PathOf("report.html");
    }
}
