using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>
/// The result of a batch or a merge, in which a series that fails costs only its own row. The rows are in the output file, from
/// which the table and the report are read when they are asked for.
/// </summary>
public sealed class BatchResponse : Response
{
    private BatchResponse(BatchProgress counts, string output)
    {
        Counts = counts;
        Output = output;
    }

    /// <summary>How many series there were, and how many failed.</summary>
    public BatchProgress Counts { get; }

    /// <summary>The file of the rows.</summary>
    public string Output { get; }

    internal static BatchResponse Of(Job job, BatchProgress done, string output) => new(done, output)
    {
        Text = report => report.Line(Summary(done, output)),
        Json = json => WriteJson(json, done, output),
        Table = () => ReadRows(output),
        Report = stream => BatchReport.Write(stream, output, job.Cancellation),
    };

    private static string Summary(BatchProgress done, string output)
    {
        double seconds = done.Elapsed.TotalSeconds;
        string earlier = done.Resumed > 0 ? $", {done.Resumed} from earlier runs" : "";
        string speed = done.Rows > done.Resumed
            ? $" in {Figures.Duration(seconds)} ({Figures.Rate((done.Rows - done.Resumed) / seconds)})"
            : "";
        return $"{output}: {done.Rows} series, {done.Rows - done.Failed} fitted, {done.Failed} failed{earlier}{speed}.";
    }

    private static void WriteJson(Utf8JsonWriter json, BatchProgress done, string output)
    {
        json.WriteString("output", output);
        json.WriteNumber("rows", done.Rows);
        json.WriteNumber("fitted", done.Rows - done.Failed);
        json.WriteNumber("failed", done.Failed);
        json.WriteNumber("resumed", done.Resumed);
        json.WriteNumber("seconds", done.Elapsed.TotalSeconds);
    }

    private static ResultTable ReadRows(string output)
    {
        RunRecord run = BatchOverview.RecordOf(output);
        return ParquetResults.ToTable(run.Columns, [.. ResultFile.Values(output, run.Extension, run.Columns)]);
    }
}
