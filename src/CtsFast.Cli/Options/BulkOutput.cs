using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary><c>-o</c>, <c>--report</c> and <c>--json</c> of a batch or a merge, its closing summary and its exit code.</summary>
internal sealed class BulkOutput
{
    private readonly Flag _output;
    private readonly Flag _report;
    private readonly Flag _json;

    public BulkOutput(Verb verb)
    {
        const string Section = OutputOptions.Section;
        _output = new Flag("--output", "FILE", "Name the .csv, .jsonl or .parquet file for the rows.", Section)
        {
            Aliases = { "-o" },
            NamesFile = true,
        };
        verb.Add(_output);
        _report = verb.AddFlag("--report", "FILE", "Write an HTML overview of the parameters and the failures.", Section);
        _report.NamesFile = true;
        _json = verb.AddFlag("--json", null, "Print the counts as one JSON document.", Section);
    }

    public bool EndsIn(Call call, string extension) =>
        call.Text(_output)?.EndsWith(extension, StringComparison.OrdinalIgnoreCase) ?? false;

    /// <summary>Checks the destinations, has the output written, and reports on it.</summary>
    public void Deliver(Call call, Func<string, BatchProgress> write)
    {
        string output = Destination.Of(call, _output)?.Path
            ?? throw new UsageException($"{call.Command.Name} needs -o FILE, a .csv, .jsonl or .parquet file for the rows.");
        Destination? report = Destination.Of(call, _report);
        if (report is not null && !report.Path.EndsWith(".html", StringComparison.OrdinalIgnoreCase))
            throw new UsageException($"--report writes a web page, which {report.Path} does not name. End the name in .html.");

        BatchProgress done = write(output);
        call.Terminal.Message(Summary(done, output));
        report?.Write(stream => BatchReport.Write(stream, output, call.Cancellation));
        if (call.Has(_json))
            WriteJson(call.Terminal.Output, done, output);

        // A shard that no series fell to has done all that it was asked.
        if (done.Rows > 0 && done.Failed == done.Rows)
        {
            call.Terminal.Output.Flush();
            string first = done.FirstFailure is null ? "" : $" The first is {done.FirstFailure}";
            throw new ComputationException($"No series was fitted; {output} has the reasons.{first}");
        }

        if (done.FirstFailure is not null)
            call.Terminal.Note($"Each failed row has its reason. The first is {done.FirstFailure}");
    }

    private static string Summary(BatchProgress done, string output)
    {
        double seconds = done.Elapsed.TotalSeconds;
        string earlier = done.Resumed > 0 ? $", {done.Resumed} from earlier runs" : "";
        string speed = done.Rows > done.Resumed
            ? $" in {ProgressDisplay.Duration(seconds)} ({ProgressDisplay.Rate((done.Rows - done.Resumed) / seconds)})"
            : "";
        return $"{output}: {done.Rows} series, {done.Rows - done.Failed} fitted, {done.Failed} failed{earlier}{speed}.";
    }

    private static void WriteJson(Stream stream, BatchProgress done, string output) => JsonOutput.WriteLine(stream, json =>
    {
        json.WriteStartObject();
        json.WriteString("output", output);
        json.WriteNumber("rows", done.Rows);
        json.WriteNumber("fitted", done.Rows - done.Failed);
        json.WriteNumber("failed", done.Failed);
        json.WriteNumber("resumed", done.Resumed);
        json.WriteNumber("seconds", done.Elapsed.TotalSeconds);
        json.WriteEndObject();
    });
}
