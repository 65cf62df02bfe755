using CtsFast.Diagnostics;
using CtsFast.IO;
using CtsFast.Numerics;

namespace CtsFast.Operations;

/// <summary>The plot and the HTML report of every discrete verb.</summary>
internal static class DiscreteView
{
    private const int FewestResiduals = 8;

    public static Chart[] Charts(EvenData data, OutputView[] outputs) => Array.ConvertAll(outputs, view => Draw(data, view));

    /// <summary>The page holds the plots, <paramref name="summary"/> and the residual tests.</summary>
    public static void WritePage(Stream stream, string title, EvenData data, OutputView[] outputs, Action<HtmlPage> summary) =>
        HtmlPage.Write(stream, title, data.Description, page =>
        {
            foreach (OutputView view in outputs)
            {
                page.Figure(
                    Draw(data, view),
                    "The line is the estimate from all the points used, within its 95% band. The band widens where values are "
                    + "missing, and in the forecast.");
            }

            page.Section("Results");
            summary(page);
            foreach (OutputView view in outputs)
                AddResiduals(page, data, view);
        });

    /// <summary>Prints a forecast with its 95% interval, if it has any steps.</summary>
    public static void PrintForecast(TextReport report, EvenData data, string name, Curve forecast)
    {
        if (forecast.Mean.Length == 0)
            return;

        double[] errors = Array.ConvertAll(forecast.Variance, Math.Sqrt);
        var (lower, upper) = (new double[errors.Length], new double[errors.Length]);
        for (int i = 0; i < errors.Length; i++)
        {
            lower[i] = forecast.Mean[i] - (Distributions.Normal95 * errors[i]);
            upper[i] = forecast.Mean[i] + (Distributions.Normal95 * errors[i]);
        }

        report.Heading($"Forecast of {name}");
        report.Table(new ResultTable()
            .AddTime(data.Axis, data.Times(data.Count, errors.Length))
            .Add("mean", forecast.Mean)
            .Add("se", errors)
            .Add("lower 95%", lower)
            .Add("upper 95%", upper));
    }

    /// <summary>A column of a table: values from a row on, and NaN elsewhere.</summary>
    public static double[] Column(ReadOnlySpan<double> values, int rows, int first = 0)
    {
        var column = new double[rows];
        Array.Fill(column, double.NaN);
        values[..Math.Min(values.Length, rows - first)].CopyTo(column.AsSpan(first));
        return column;
    }

    private static Chart Draw(EvenData data, OutputView view)
    {
        int smoothed = view.Smoothed.Mean.Length;
        var chart = new Chart($"{view.Name} in {data.Source}", data.TimeAxis, new(view.Name)) { IsWide = true }
            .Estimate(data.Times(0, smoothed), view.Smoothed.Mean, view.Smoothed.Variance, Palette.Model, "smoothed");
        if (view.Forecast.Mean.Length is > 0 and < Chart.FewestForCurve and var steps)
        {
            chart.Estimate(data.Times(smoothed, steps), view.Forecast.Mean, view.Forecast.Variance, Palette.Accent, "forecast");
        }
        else if (view.Forecast.Mean.Length > 0)
        {
            // It starts from the last smoothed point, so that the two lines join.
            chart.Estimate(
                data.Times(smoothed - 1, view.Forecast.Mean.Length + 1),
                [view.Smoothed.Mean[^1], .. view.Forecast.Mean],
                [view.Smoothed.Variance[^1], .. view.Forecast.Variance],
                Palette.Accent,
                "forecast");
        }

        if (Array.Exists(view.LeftOut, double.IsFinite))
            chart.Points(data.Times(0, view.LeftOut.Length), view.LeftOut, Palette.Muted, "not used");
        return chart.Points(data.Times(0, view.Values.Length), view.Values, Palette.Data, "data");
    }

    private static void AddResiduals(HtmlPage page, EvenData data, OutputView view)
    {
        double[] residuals = Array.FindAll(view.Residuals, double.IsFinite);
        if (residuals.Length < FewestResiduals || Array.TrueForAll(residuals, residual => residual == residuals[0]))
            return;

        double[] times = [.. data.Times(0, view.Residuals.Length).Where((_, t) => double.IsFinite(view.Residuals[t]))];
        var tests = ResidualDiagnostics.Of(residuals);
        page.Section($"Residuals of {view.Name}");
        page.Callout(tests.Verdict, tests.LooksAdequate);
        DiagnosticCharts.AddTo(page, tests, times, data.TimeAxis);
    }
}
