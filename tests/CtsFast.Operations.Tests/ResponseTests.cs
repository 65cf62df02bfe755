using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using CtsFast.IO;
using CtsFast.Tests;

namespace CtsFast.Operations.Tests;

/// <summary>The forms of a response.</summary>
public sealed class ResponseTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_typed_result_the_json_the_table_and_the_charts_agree()
    {
        var response = new PredictRequest { Data = Arrays, Model = CycleModel, Steps = 9, Components = true }.Answer();
        double[] means = [.. response.Predictions[0].Mean];
        Assert.Equal(means, JsonElement.Parse(response.ToJson()).GetProperty("mean").EnumerateArray().Select(x => x.GetDouble()));
        Assert.Equal(means, response.GetTable().Named("mean").Numbers.ToArray());
        Assert.Contains(means[0].ToString("F4", CultureInfo.InvariantCulture), response.ToText(), StringComparison.Ordinal);

        Assert.Equal(1 + response.Predictions[0].Components.Length, response.GetCharts().Length);
        foreach (ChartImage chart in response.GetCharts())
            Assert.Equal(chart.Title, XElement.Parse(chart.ToSvg()).Elements().First().Value);
    }

    [Fact]
    public void A_report_also_has_the_figures_and_the_model_of_its_fit()
    {
        ReportResponse report = new ReportRequest { Data = Arrays, Fitting = new() { MaxOrder = 3 }, Title = "<b>" }.Answer();
        Assert.Equal(new FitRequest { Data = Arrays, Fitting = new() { MaxOrder = 3 } }.Answer().ToJson(), report.ToJson());
        Assert.Contains("<h1>&lt;b&gt;</h1>", report.ToHtml(), StringComparison.Ordinal);
        report.Save(_folder.PathOf("model.json"), ResponseFormat.Model);
        Assert.Equal($"{report.Model}", $"{ModelFile.Load(_folder.PathOf("model.json"))}");
    }

    [Fact]
    public void A_form_that_a_response_lacks_is_refused_and_leaves_no_file()
    {
        ReadResponse response = new ReadRequest { Data = Arrays }.Answer();
        Assert.Empty(response.GetCharts());
        Assert.DoesNotContain(ResponseFormat.Html, response.Formats);
        var fault = Assert.Throws<RequestException>(() => response.Save(_folder.PathOf("page.html"), ResponseFormat.Html));
        Assert.Equal("noSuchFormat", fault.Code);
        Assert.Empty(_folder.FileNames);
    }

    /// <summary>The tool runs without cultures, but a host of the library may have any.</summary>
    [Fact]
    public void No_form_depends_on_the_culture()
    {
        Input monthly = Sample("monthly.csv");
        Request[] requests =
        [
            new ReportRequest { Data = Sample("quasar.csv"), Fitting = new() { Drw = true, Clip = 2.5 } },
            new ReportRequest { Data = monthly, Fitting = new() { Order = 2 } },
            new BacktestRequest { Data = Arrays, Model = CycleModel, Last = 5 },
            new DiagnoseRequest { Data = Arrays, Model = CycleModel },
            new SpectrumRequest { Model = CycleModel },
            new PeriodogramRequest { Data = Arrays, Spans = [3] },
            new DescribeRequest { Model = CycleModel },
            new ReadRequest { Data = monthly },
            new ArimaRequest { Data = monthly, Order = new(1, 1, 0) },
            new ArRequest { Data = monthly },
            new SdeReportRequest { Model = Sample("house-simple.sde"), Data = [Sample("house.csv")] },
        ];
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        odd.NumberFormat = new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "~" };
        odd.DateTimeFormat.TimeSeparator = "h";
        Assert.All(requests, request => Assert.Equal(Forms(request, CultureInfo.InvariantCulture), Forms(request, odd)));
    }

    private static string Forms(Request request, CultureInfo culture)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            Response response = request.Run(null, Halt);
            using var bytes = new MemoryStream();
            foreach (ResponseFormat format in response.Formats.Remove(ResponseFormat.Parquet))
                response.Write(bytes, format);
            return string.Join('\n', response.Notices) + Encoding.UTF8.GetString(bytes.ToArray());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
