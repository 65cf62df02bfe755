using CtsFast.Tests;
using static CtsFast.Cli.Tests.AnalysisFiles;

namespace CtsFast.Cli.Tests;

[Trait("Category", "Browser")]
public class SdeReportBrowserTests
{
    [Theory]
    [InlineData("house", "--profiles", 1280)]
    [InlineData("drug", "--id=patient", 375)]
    public async Task The_page_is_laid_out_well(string sample, string flag, int width)
    {
        using var folder = new ScratchFolder();
        string path = folder.PathOf("report.html");
        Cli.Run("sde", "report", Sample($"{sample}.sde"), Sample($"{sample}.csv"), flag, "-o", path).Succeeded();
        await Browser.Inspect(path, width, async page =>
            Assert.True(await page.EvaluateExpressionAsync<int>("document.querySelectorAll('figure > svg').length") > 20));
    }
}
