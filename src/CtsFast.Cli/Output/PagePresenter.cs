using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>Sends a report to an HTML file, or to stdout.</summary>
internal sealed class PagePresenter : Presenter
{
    private Flag _output = null!;

    public override void Declare(VerbCommand command) => _output =
        command.AddFlag("output", "FILE", "The .html file to write, or - for stdout.", Flag.OwnSection, namesFile: true);

    public override void Run(Call call)
    {
        Destination file = Destination.Of(call, _output) ?? throw call.Missing(_output);
        if (!file.IsStandardOutput && Path.GetExtension(file.Path).ToLowerInvariant() is not (".html" or ".htm"))
            throw new UsageException($"A report is an HTML page. End the name of {file.Path} in .html.");

        Response response = call.Respond();
        if (file.IsStandardOutput)
            response.Write(call.Terminal.Output, ResponseFormat.Html);
        else
            file.Write(response, ResponseFormat.Html);
    }
}
