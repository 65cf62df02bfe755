using CtsFast.IO;
using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>Sends a result to stdout as text or JSON, or to a file in the format of its extension, and saves its model.</summary>
internal sealed class SummaryPresenter : Presenter
{
    private readonly List<ResponseFormat> _formats =
        [ResponseFormat.Json, ResponseFormat.Csv, ResponseFormat.JsonLines, ResponseFormat.Parquet, ResponseFormat.Text];

    private Flag _json = null!;
    private Flag _output = null!;
    private Flag? _save;

    private string Extensions
    {
        get
        {
            var extensions = new string[_formats.Count];
            for (int i = 0; i < extensions.Length; i++)
                extensions[i] = Response.ExtensionOf(_formats[i]);
            return Phrases.List(extensions, "or");
        }
    }

    public override void Declare(VerbCommand command)
    {
        Verb verb = command.Verb;
        if (verb.HasCharts)
            _formats.Add(ResponseFormat.Svg);
        if (verb.HasReport)
            _formats.Add(ResponseFormat.Html);

        _json = command.AddFlag("json", null, "Print one JSON document in place of the readable text.", Section);
        _output = command.AddFlag("output", "FILE", $"Write the result to a {Extensions} file.", Section, namesFile: true);
        if (verb.SaveHelp is { } help)
            _save = command.AddFlag("save", verb.SaveName, Spelling.OfHelp(help, FlagSpelling.Spell), Section, namesFile: true);
    }

    public override void Run(Call call)
    {
        Destination? file = Destination.Of(call, _output) is { IsStandardOutput: false } named ? named : null;
        ResponseFormat format = file is null ? default : FormatOf(file.Path);
        Destination? saved = _save is null ? null : Destination.Of(call, _save);
        if (saved is { IsStandardOutput: true })
            throw new UsageException("--save needs a file name. To pipe a model, use --json, whose output --model - reads.");

        Response response = call.Respond();
        call.Cancellation.ThrowIfCancellationRequested();
        saved?.Write(response, ResponseFormat.Model);
        file?.Write(response, format);
        if (call.Has(_json) || file is null)
            response.Write(call.Terminal.Output, call.Has(_json) ? ResponseFormat.Json : ResponseFormat.Text);
    }

    private ResponseFormat FormatOf(string path)
    {
        foreach (ResponseFormat format in _formats)
        {
            if (path.EndsWith(Response.ExtensionOf(format), StringComparison.OrdinalIgnoreCase))
                return format;
        }

        throw new UsageException($"The extension of {path} names no format of this verb. End the name in {Extensions}.");
    }
}
