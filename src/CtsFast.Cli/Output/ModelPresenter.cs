using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>Sends a model file to stdout or to a file, whatever its extension.</summary>
internal sealed class ModelPresenter : Presenter
{
    private Flag _json = null!;
    private Flag _output = null!;

    public override void Declare(VerbCommand command)
    {
        _json = command.AddFlag("json", null, "Print the model even with --output. It is JSON in any case.", Section);
        _output = command.AddFlag("output", "FILE", "Write the model to a file.", Section, namesFile: true);
    }

    public override void Run(Call call)
    {
        Destination? file = Destination.Of(call, _output) is { IsStandardOutput: false } named ? named : null;
        Response response = call.Respond();
        file?.Write(response, ResponseFormat.Model);
        if (file is null || call.Has(_json))
            response.Write(call.Terminal.Output, ResponseFormat.Model);
    }
}
