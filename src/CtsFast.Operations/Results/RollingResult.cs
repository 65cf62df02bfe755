using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The text, JSON and table of a rolling backtest.</summary>
internal sealed class RollingResult(RollingBacktest test, SourcedSeries data, bool refitted)
{
    private static readonly (string Key, Func<ForecastScore, double> Of)[] Scores =
    [
        ("lead", score => score.Lead),
        ("rmse", score => score.Rmse),
        ("mae", score => score.Mae),
        ("bias", score => score.Bias),
        ("coverage95", score => score.Coverage95),
        ("lastValueRmse", score => score.LastValueRmse),
        ("lastValueMae", score => score.LastValueMae),
    ];

    private int Origins => test.Forecasts.Length / test.ByHorizon.Length;

    public BacktestResponse Describe() => new(null, test)
    {
        Text = WriteText,
        Json = WriteJson,
        Table = () => Scores.Aggregate(
            new ResultTable().AddExact("horizon", [.. test.ByHorizon.Select((_, i) => i + 1.0)]),
            (table, score) => table.Add(score.Key, [.. test.ByHorizon.Select(score.Of)])),
        Charts = () => BacktestCharts.Rolling(test, data),
    };

    private static string Percent(double share) => $"{Figures.Fixed(100 * share, 0)}%";

    private void WriteText(TextReport report)
    {
        string fitted = test.Fit is null ? "The model was given."
            : refitted ? $"The model was fitted again at each origin; the last is a {FitText.ModelName(test.Model)}."
            : "The model was fitted once, to the points up to the first origin.";
        report.Paragraph(
            $"{(refitted ? "Forecasts" : $"{FitText.ModelName(test.Model)} forecasts")} of {data.ValueColumn} from "
            + $"{Phrases.Count(Origins, "origin")}, {Phrases.Count(test.Stride, "point")} apart, starting at "
            + $"{data.Axis.Format(test.Forecasts[0].Origin)}. {fitted}");
        string[] Row(string name, ForecastScore score) =>
        [
            name,
            Durations.Of(score.Lead, data, 3),
            Figures.Significant(score.Rmse, 4),
            Figures.Significant(score.LastValueRmse, 4),
            Figures.Significant(score.Mae, 4),
            Figures.Significant(score.LastValueMae, 4),
            Percent(score.Coverage95),
        ];

        report.Line();
        report.Table(
            [
                ["points ahead", "mean lead", "RMSE", "last value's", "MAE", "last value's", "within 95%"],
                .. test.ByHorizon.Select((score, i) => Row($"{i + 1}", score)),
                Row("all", test.Overall),
            ],
            labelColumns: 0);
        double ratio = test.Overall.Rmse / test.Overall.LastValueRmse;
        string comparison = !double.IsFinite(ratio) ? "The last value carried forward made no error."
            : $"The model's RMSE is {Percent(Math.Abs(1 - ratio))} {(ratio <= 1 ? "below" : "above")} that of the last value "
                + "carried forward.";
        report.Line();
        report.Paragraph($"{comparison} Its 95% intervals held {Percent(test.Overall.Coverage95)} of the points.");
    }

    private void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("origins", Origins);
        json.WriteNumber("stride", test.Stride);
        WriteScore(json, test.Overall);
        json.WriteStartArray("horizons");
        foreach (var (i, score) in test.ByHorizon.Index())
        {
            json.WriteStartObject();
            json.WriteNumber("horizon", i + 1);
            WriteScore(json, score);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        double[] Each(Func<RollingForecast, double> number) => [.. test.Forecasts.Select(number)];
        json.WriteStartObject("forecasts");
        json.WriteNumbers("origin", Each(forecast => data.Axis.FromEngine(forecast.Origin)));
        json.WriteNumbers("horizon", Each(forecast => forecast.Horizon));
        json.WriteTimes(data.Axis, Each(forecast => forecast.Time));
        BandRows.Write(json, [.. test.Forecasts.Select(forecast => forecast.Band).OfType<string>()]);
        json.WriteNumbers("observed", Each(forecast => forecast.Observed));
        json.WriteNumbers("mean", Each(forecast => forecast.Mean));
        json.WriteNumbers("variance", Each(forecast => forecast.Variance));
        json.WriteNumbers("lastValue", Each(forecast => forecast.LastValue));
        json.WriteEndObject();
        json.WritePropertyName("model");
        ModelFile.Write(json, test.Model, data.Axis.UnitName);
    }

    private static void WriteScore(Utf8JsonWriter json, ForecastScore score)
    {
        foreach ((string key, Func<ForecastScore, double> of) in Scores)
            json.WriteFinite(key, of(score));
    }
}
