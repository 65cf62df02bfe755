using System.CommandLine;
using System.CommandLine.Parsing;
using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>One command line: the words that it gave, its streams and its cancellation. An absent flag reads as null.</summary>
internal sealed class Call(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
{
    private bool _inputTaken;

    public Terminal Terminal => terminal;

    public CancellationToken Cancellation => cancellation;

    public Command Command => parsed.CommandResult.Command;

    public bool Has(Flag flag) => parsed.GetResult(flag) is not null;

    /// <summary>Every value of an argument or a repeatable flag.</summary>
    public List<string> All(Symbol symbol)
    {
        var values = new List<string>();
        foreach (Token token in parsed.GetResult(symbol)?.Tokens ?? [])
            values.Add(token.Value);
        return values;
    }

    public string? Text(Symbol symbol) => All(symbol) switch
    {
        [] => null,
        [var only] => only,
        _ => throw new UsageException($"{symbol.Name} is given more than once. Keep one."),
    };

    public UsageException Missing(Symbol symbol)
    {
        ((VerbCommand)Command).Describe();
        return new UsageException($"{Command.Name} needs {symbol.Name}. {symbol.Description}");
    }

    /// <summary>Refuses a call that lacks a required flag or, failing that, an argument. Its presenter checks -o.</summary>
    public void RequireInputs()
    {
        Symbol? absent = null;
        foreach ((VerbOption option, Symbol symbol) in ((VerbCommand)Command).Symbols)
        {
            bool isAbsent = option.IsRequired && option.Section != Presenter.Section && All(symbol).Count == 0;
            if (isAbsent && (absent is null || !option.IsOperand))
                absent = symbol;
        }

        if (absent is not null)
            throw Missing(absent);
    }

    /// <summary>Makes the verb's request of the arguments and flags and runs it, with its notes and progress on stderr.</summary>
    public Response Respond()
    {
        var command = (VerbCommand)Command;
        Request request = ToRequest(command);
        using var progress = new ProgressDisplay(terminal);
        bool isTraced = command.Verb.Find("trace") is { } trace && Has((Flag)command.Symbols[trace]);
        bool mayBeLong = command.Verb.Product == VerbProduct.Rows || (command.Verb.Name != command.Name && !isTraced);
        var options = new RunOptions
        {
            OnNotice = notice => terminal.Message($"{(notice.IsWarning ? "warning" : "note")}: {notice.Message}"),
            OnTrace = line => terminal.Message($"trace: {line}"),
            OnProgress = mayBeLong ? progress.Show : null,
            Answers = terminal.Output,
            MeasureElsewhere = OwnProcess.Bench,
        };
        return request.Run(options, cancellation);
    }

    private Request ToRequest(VerbCommand command)
    {
        RequireInputs();
        var request = new RequestBuilder(command.Verb, command.Spell);
        foreach (VerbOption option in command.Verb.OptionArray)
        {
            if (option.FileUse == FileUse.Live)
                request.Add(option.Name, StandardInput());
            else if (option.Type == OptionType.Switch)
                request.Add(option.Name, Has((Flag)command.Symbols[option]) ? "true" : "false");
            else
                AddValues(request, option, All(command.Symbols[option]));
        }

        return request.Build();
    }

    private void AddValues(RequestBuilder request, VerbOption option, List<string> values)
    {
        foreach (string value in values)
        {
            if (option.Type == OptionType.Input && value == "-")
                request.Add(option.Name, StandardInput());
            else
                request.Add(option.Name, value);
        }
    }

    private Input StandardInput()
    {
        if (_inputTaken)
            throw new UsageException("Only one input can come from stdin. Give the other as a file.");

        _inputTaken = true;
        return Input.Deferred(() => terminal.Input, "stdin");
    }
}
