using System.Collections.Immutable;
using System.Text;
using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The forms that a <see cref="Response"/> is written in.</summary>
public enum ResponseFormat
{
    /// <summary>The summary for people to read.</summary>
    Text = 0,

    /// <summary>One JSON document, on one line.</summary>
    Json = 1,

    /// <summary>The table, as CSV.</summary>
    Csv = 2,

    /// <summary>The table, as a JSON object for each row.</summary>
    JsonLines = 3,

    /// <summary>The table, as Parquet.</summary>
    Parquet = 4,

    /// <summary>All the charts, in one SVG document.</summary>
    Svg = 5,

    /// <summary>The report, as one HTML page that needs no network.</summary>
    Html = 6,

    /// <summary>The model or the fit, as the stored file that later requests read.</summary>
    Model = 7,
}

/// <summary>
/// The result of a request. Each verb describes its result once, here, and every front writes it from that description. A form
/// is worked out only when it is asked for. Threads may share a response.
/// </summary>
public abstract class Response
{
    private protected Response()
    {
    }

    /// <summary>The notes and warnings of the run, in their order. It keeps the first thousand.</summary>
    public ImmutableArray<Notice> Notices => [.. Job.Notices];

    /// <summary>The forms that this response has. All have text, JSON and a table.</summary>
    public ImmutableArray<ResponseFormat> Formats => [.. Enum.GetValues<ResponseFormat>().Where(Has)];

    internal Job Job { get; set; } = null!;

    internal Action<TextReport> Text { get; init; } = null!;

    /// <summary>Writes the keys of the result. The enclosing object is written around them.</summary>
    internal Action<Utf8JsonWriter>? Json { get; init; }

    internal Func<ResultTable> Table { get; init; } = null!;

    internal Func<Chart[]>? Charts { get; init; }

    internal Action<Stream>? Report { get; init; }

    /// <summary>Writes the stored file, which is also the JSON of a result that has no keys of its own.</summary>
    internal Action<Utf8JsonWriter>? Stored { get; init; }

    /// <summary>The summary that the tool prints.</summary>
    public string ToText() => AsString(ResponseFormat.Text);

    /// <summary>The JSON document that the tool prints, with its line end.</summary>
    public string ToJson() => AsString(ResponseFormat.Json);

    /// <summary>The report, as one HTML page.</summary>
    /// <exception cref="RequestException">The response has no report, or it cannot be worked out.</exception>
    public string ToHtml() => AsString(ResponseFormat.Html);

    /// <summary>The columns of the table that the tool writes as CSV.</summary>
    public ImmutableArray<Column> GetTable() => [.. Job.Guard(Table).Columns.Select(Column.Of)];

    /// <summary>The charts; empty if the response has none.</summary>
    public ImmutableArray<ChartImage> GetCharts() =>
        Charts is null ? [] : [.. Job.Guard(Charts).Select(chart => new ChartImage(chart))];

    /// <summary>Writes one form to a stream, and leaves the stream open. Text is UTF-8.</summary>
    /// <param name="stream">Where it goes.</param>
    /// <param name="format">One of <see cref="Formats"/>.</param>
    /// <exception cref="RequestException">The response has no such form, or it cannot be worked out.</exception>
    public void Write(Stream stream, ResponseFormat format)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (!Has(format))
        {
            string known = Phrases.List([.. Formats.Select(each => $"{each}")], "or");
            throw new RequestException("noSuchFormat", null, $"{Job.Verb.Name} gives no {format}. Ask for {known}.");
        }

        Job.Guard(() =>
        {
            WriteForm(stream, format);
            return stream;
        });
    }

    /// <summary>Writes one form to a file, whole or not at all.</summary>
    /// <param name="path">The file.</param>
    /// <param name="format">One of <see cref="Formats"/>.</param>
    /// <exception cref="RequestException">The response has no such form, or the file cannot be written.</exception>
    public void Save(string path, ResponseFormat format)
    {
        ArgumentNullException.ThrowIfNull(path);
        Job.Guard(() =>
        {
            AtomicFile.Write(path, stream => Write(stream, format));
            return path;
        });
    }

    /// <summary>The extension of a format's files.</summary>
    internal static string ExtensionOf(ResponseFormat format) => format switch
    {
        ResponseFormat.Text => ".txt",
        ResponseFormat.Csv => ".csv",
        ResponseFormat.JsonLines => ".jsonl",
        ResponseFormat.Parquet => ".parquet",
        ResponseFormat.Svg => ".svg",
        ResponseFormat.Html => ".html",
        _ => ".json",
    };

    private bool Has(ResponseFormat format) => format switch
    {
        ResponseFormat.Svg => Charts is not null,
        ResponseFormat.Html => Report is not null,
        ResponseFormat.Model => Stored is not null,
        _ => format is >= ResponseFormat.Text and <= ResponseFormat.Parquet,
    };

    private void WriteForm(Stream stream, ResponseFormat format)
    {
        switch (format)
        {
            case ResponseFormat.Text:
                TextReport.Write(stream, Text);
                break;
            case ResponseFormat.Json when Json is not null:
                JsonOutput.WriteLine(stream, json =>
                {
                    json.WriteStartObject();
                    Json(json);
                    json.WriteEndObject();
                });
                break;
            case ResponseFormat.Json or ResponseFormat.Model:
                JsonOutput.WriteLine(stream, Stored!);
                break;
            case ResponseFormat.Svg:
                WriteCharts(stream);
                break;
            case ResponseFormat.Html:
                Report!(stream);
                break;
            default:
                TableFormats.Writers[ExtensionOf(format)](stream, Table());
                break;
        }
    }

    // On its own, so that the plotting library is loaded only to draw.
    private void WriteCharts(Stream stream) => ChartSvg.WriteFile(stream, Charts!());

    private string AsString(ResponseFormat format)
    {
        using var bytes = new MemoryStream();
        Write(bytes, format);
        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }
}
