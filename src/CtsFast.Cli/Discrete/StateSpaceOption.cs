using CtsFast.IO;
using CtsFast.StateSpace;

namespace CtsFast.Cli;

/// <summary><c>--model</c> for the verbs that run a given state-space model.</summary>
internal sealed class StateSpaceOption
{
    private readonly Flag _model;

    public StateSpaceOption(Verb verb)
    {
        _model = verb.AddFlag("--model", "MODEL", "A state-space model file, in R's letters or Kitagawa's.");
        _model.NamesFile = true;
    }

    public StateSpaceModel Load(Call call)
    {
        string path = call.Required(_model);
        using Stream stream = call.Open(path);
        return StateSpaceFile.Read(stream, Call.SourceName(path));
    }
}
