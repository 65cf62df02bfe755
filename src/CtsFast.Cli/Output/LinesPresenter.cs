using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>Runs a verb between stdin and stdout. Its answers are written as they come, so nothing is left to show.</summary>
internal sealed class LinesPresenter : Presenter
{
    private readonly List<Flag> _files = [];
    private readonly List<Flag> _written = [];

    public override void Declare(VerbCommand command)
    {
        foreach ((VerbOption option, System.CommandLine.Symbol symbol) in command.Symbols)
        {
            if (symbol is Flag { NamesFile: true } flag)
                _files.Add(flag);
            if (option.FileUse == FileUse.Written)
                _written.Add((Flag)symbol);
        }

        command.AddFlag("json", null, "Changes nothing: the output is always JSON lines.", Flag.OwnSection);
    }

    public override void Run(Call call)
    {
        if (_files.Exists(flag => call.Text(flag) == "-"))
        {
            string flags = IO.Phrases.List(_files.ConvertAll(flag => flag.Name));
            throw new UsageException($"{call.Command.Name} reads its points from stdin. Give {flags} as files.");
        }

        foreach (Flag flag in _written)
            Destination.Of(call, flag);
        call.Respond();
    }
}
