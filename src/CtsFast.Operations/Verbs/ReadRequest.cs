using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Show how a file is read: its format, the columns chosen, and the rows kept and skipped.</summary>
[Verb("read")]
public sealed partial class ReadRequest : Request<ReadResponse>
{
    private const int RowsAtEachEnd = 5;

    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>How to read the data.</summary>
    [OptionGroup]
    public ReadingOptions Reading { get; init; } = new();

    private protected override Response Respond(Job job)
    {
        SourcedSeries data = job.ReadSeries(Data, Reading);
        return new ReadResponse(data)
        {
            Text = report => WriteText(report, data),
            Json = json => WriteJson(json, data, job),
            Table = () => ToTable(data, [.. Enumerable.Range(0, data.Series.Count)]),
        };
    }

    private static void WriteText(TextReport report, SourcedSeries data)
    {
        TimeSeries series = data.Series;
        string unit = data.Axis.UnitName is { } name ? $" {name}" : "";
        List<string[]> facts =
        [
            ["format", data.Format],
            ["time", $"{data.TimeColumn}: {data.Axis.Format(series.Times[0])} to {data.Axis.Format(series.Times[^1])}"],
            ["value", $"{data.ValueColumn}: {Figures.Plain(series.Values.Min())} to {Figures.Plain(series.Values.Max())}"],
            ["error", data.ErrorColumn ?? "none"],
        ];
        if (data.BandColumn is not null)
            facts.Add(["band", $"{data.BandColumn}: {Phrases.List(series.BandNames)}"]);

        facts.Add(["kept", $"{Phrases.Count(series.Count, "row")}, {Phrases.Count(series.RepeatedTimeCount, "repeated time")}"]);
        facts.Add(["median gap", Figures.Significant(series.MedianGap) + unit]);
        foreach (SkippedRows rows in data.Skipped)
            facts.Add(["skipped", $"{Phrases.Count(rows.Count, "row")} with {rows.Reason}"]);

        report.Line(data.Source);
        report.Table(facts, labelColumns: 2);
        if (data.AllColumns.Any(column => column.Length > 0))
        {
            report.Line();
            string[] numbered = [.. data.AllColumns.Select((column, i) => $"{column} ({i + 1})")];
            report.Paragraph(Phrases.List(numbered, limit: 60), "columns: ");
        }

        bool abridged = series.Count > 2 * RowsAtEachEnd;
        report.Heading(abridged ? $"The first and last {RowsAtEachEnd} rows (-o FILE.csv writes all)" : "The rows");
        int[] shown = [.. Enumerable.Range(0, series.Count).Where(i => i < RowsAtEachEnd || i >= series.Count - RowsAtEachEnd)];
        report.Table(ToTable(data, shown));
    }

    private static void WriteJson(Utf8JsonWriter json, SourcedSeries data, Job job)
    {
        TimeSeries series = data.Series;
        json.WriteString("format", data.Format);
        json.WriteStartObject("columns");
        json.WriteString("time", data.TimeColumn);
        json.WriteString("value", data.ValueColumn);
        json.WriteString("error", data.ErrorColumn);
        json.WriteString("band", data.BandColumn);
        json.WriteEndObject();
        json.WriteNumber("n", series.Count);
        json.WriteNumber("skipped", data.SkippedRows);
        json.WriteStartObject("skippedBy");
        foreach (SkippedRows rows in data.Skipped)
            json.WriteNumber(rows.Reason, rows.Count);

        json.WriteEndObject();
        json.WriteNumber("repeatedTimes", series.RepeatedTimeCount);
        json.WriteString("timeUnit", data.Axis.UnitName);
        json.WriteTimes(data.Axis, series.Times.AsSpan());
        json.WriteNumbers("value", series.Values.AsSpan());
        if (series.Errors.IsEmpty)
        {
            json.WriteNull("error");
        }
        else
        {
            json.WriteNumbers("error", series.Errors.AsSpan());
        }

        if (!series.BandIndices.IsEmpty)
            WriteTexts(json, "band", series.BandIndices.Select(band => series.BandNames[band]));

        WriteTexts(json, "notes", job.Spell(data.Notices, warnings: false));
        WriteTexts(json, "warnings", job.Spell(data.Notices, warnings: true));
    }

    private static void WriteTexts(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
            json.WriteStringValue(text);

        json.WriteEndArray();
    }

    private static ResultTable ToTable(SourcedSeries data, int[] rows)
    {
        TimeSeries series = data.Series;
        ResultTable table = new ResultTable()
            .AddTime(data.Axis, Array.ConvertAll(rows, i => series.Times[i]))
            .AddExact("value", Array.ConvertAll(rows, i => series.Values[i]));
        if (!series.Errors.IsEmpty)
            table.AddExact("error", Array.ConvertAll(rows, i => series.Errors[i]));

        return series.BandIndices.IsEmpty
            ? table
            : table.Add("band", Array.ConvertAll(rows, i => series.BandNames[series.BandIndices[i]]));
    }
}

/// <summary>The result of <see cref="ReadRequest"/>.</summary>
public sealed class ReadResponse : Response
{
    internal ReadResponse(SourcedSeries data) => Data = data;

    /// <summary>The series, as it was read.</summary>
    public SourcedSeries Data { get; }
}
