using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CtsFast.Operations;
using CtsFast.Tests;
using static CtsFast.Cli.Tests.AnalysisFiles;

namespace CtsFast.Cli.Tests;

public sealed partial class ReportTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("cycle.csv", "")]
    [InlineData("cycle.csv", "--order 2 --noise --ages")]
    [InlineData("quasar.csv", "--drw")]
    public void The_page_holds_every_part(string sample, string flags)
    {
        string page = Cli.Run(["report", Sample(sample), "-o", "-", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
            .Succeeded().Output;
        page.Has(
            "forecast", "Order choice", "std. error", "Spectrum over the periodogram", "Roots", "Components", "Normal QQ plot");
        Assert.True(Plots(page).Length >= 8);
        Assert.Equal(Plots(page).Length, page.Split("<figcaption>").Length - 1);
        Assert.DoesNotMatch("NaN|Infinity|https?:|<script", page);
    }

    [Fact]
    public void Four_points_and_a_given_model_still_make_a_page() =>
        Cli.Pipe(FourPoints, "report", "-", "--model", _folder.Walk(), "-o", "-")
            .Succeeded().Output.Has("Log-likelihood -3.579", "too few");

    [Fact]
    public void A_long_series_makes_a_small_page_that_shows_a_single_spike()
    {
        var model = new CarModel(1, [-0.3], 1);
        double[] times = [.. Enumerable.Range(0, 40_000).Select(i => (double)i)];
        double[] values = model.Simulate(times, 1, cancellationToken: Halt);
        values[10_001] = 25;
        string table = string.Join('\n', times.Zip(values, (time, value) => FormattableString.Invariant($"{time},{value}")));
        string page = Cli.Pipe(table, "report", "-", "--order", "1", "-o", "-").Succeeded().Output;
        Assert.InRange(page.Length, 100_000, 2_500_000);

        // The highest dot stands far above the next, a quarter of the way along.
        static double Read(XElement dot, string name) => double.Parse(dot.Attribute(name).Value, CultureInfo.InvariantCulture);
        XElement[] dots = [.. Plots(page)[0].Elements().First().Descendants("ellipse").Where(dot => Read(dot, "cy") > 25)
            .OrderBy(dot => Read(dot, "cy"))];
        Assert.True(Read(dots[1], "cy") - Read(dots[0], "cy") > 100);
        Assert.InRange(Read(dots[0], "cx"), 270, 320);
    }

    [Theory]
    [InlineData(1e-15, 3e-15, "2e−15")]
    [InlineData(1.7e9, 1.7e9 + 100, "1700000040")]
    [InlineData(0.1, 0.4, "0.3")]
    [InlineData(5, 5, "5")]
    [InlineData(-1e300, 1e300, "0")]
    public void Ticks_are_round_and_distinct_at_any_magnitude(double low, double high, string expected)
    {
        string[] labels = [.. new AxisScale(new("x"), [[low, high]], 0.05).Ticks(6).Select(tick => tick.Label)];
        Assert.Contains(expected, labels);
        Assert.Distinct(labels);
        Assert.InRange(labels.Length, 3, 8);
    }

    private static XElement[] Plots(string page) => [.. Svg().Matches(page).Select(match => XElement.Parse(match.Value))];

    [GeneratedRegex("<svg.*?</svg>", RegexOptions.Singleline)]
    private static partial Regex Svg();
}
