using CtsFast.IO;
using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>Closes a batch or a merge, which writes its own rows: the summary, report, counts and exit code.</summary>
internal sealed class RowsPresenter : Presenter
{
    private Flag _output = null!;
    private Flag _report = null!;
    private Flag _json = null!;

    public override void Declare(VerbCommand command)
    {
        _output = (Flag)command.Declare(command.Verb.Find("output")!);
        _report = command.AddFlag(
            "report", "FILE", "Write an HTML overview of the parameters and the failures.", Section, namesFile: true);
        _json = command.AddFlag("json", null, "Print the counts as one JSON document.", Section);
    }

    public override void Run(Call call)
    {
        call.RequireInputs();
        if (Destination.Of(call, _output) is null)
            throw new UsageException($"{call.Command.Name} needs -o FILE, a .csv, .jsonl or .parquet file for the rows.");
        Destination? report = Destination.Of(call, _report);
        if (report is not null && !report.Path.EndsWith(".html", StringComparison.OrdinalIgnoreCase))
            throw new UsageException($"--report writes a web page, which {report.Path} does not name. End the name in .html.");

        var response = (BatchResponse)call.Respond();
        call.Terminal.Message(response.ToText().TrimEnd());
        report?.Write(response, ResponseFormat.Html);
        if (call.Has(_json))
            response.Write(call.Terminal.Output, ResponseFormat.Json);

        // A shard that no series fell to has done all that it was asked.
        BatchProgress done = response.Counts;
        if (done.Rows > 0 && done.Failed == done.Rows)
        {
            call.Terminal.Output.Flush();
            string first = done.FirstFailure is null ? "" : $" The first is {done.FirstFailure}";
            throw new ComputationException($"No series was fitted; {response.Output} has the reasons.{first}");
        }

        if (done.FirstFailure is not null)
            call.Terminal.Note($"Each failed row has its reason. The first is {done.FirstFailure}");
    }
}
