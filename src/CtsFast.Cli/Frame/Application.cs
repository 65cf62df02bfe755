using System.CommandLine;
using CtsFast.IO;
using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>Parses a command line, runs its verb, and turns every failure into a message and an exit code.</summary>
internal static class Application
{
    public static int Run(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            Dispatch(args, terminal, cancellation);
            terminal.Output.Flush();
            return ExitCode.Done;
        }
        catch (IOException failure) when (Terminal.IsClosedPipe(failure))
        {
            return ExitCode.Done;
        }
#pragma warning disable CA1031 // No failure may reach the user as a stack trace.
        catch (Exception failure)
#pragma warning restore CA1031
        {
            (int code, string message) = Describe(failure);
            bool hasSteps = Array.Exists(args, word => word.Split('=')[0] is "--steps" or "--predict-end");
            terminal.Error(
                failure is OutOfMemoryException && hasSteps ? "There is not enough memory. Forecast fewer steps." : message);
            return code;
        }
    }

    private static void Dispatch(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        var help = new Flag("--help", null, "Show this help.") { Recursive = true, Aliases = { "-h" } };
        var version = new Flag("--version", null, "Show the version, the LAPACK backend and the vector width.");
        Command root = args is ["--version"] ? CommandTree.Root() : CommandTree.For(args);
        root.Add(help);
        root.Add(version);
        var configuration = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        ParseResult parsed = root.Parse(args is ["help", .. var topic] ? [.. topic, "--help"] : args, configuration);
        var call = new Call(parsed, terminal, cancellation);
        if (call.Has(help))
        {
            TextReport.Write(terminal.Output, report => Help.Write(report, call.Command));
        }
        else if (call.Has(version))
        {
            string machinery = $"LAPACK: {EngineInfo.LapackBackend}, vectors: {EngineInfo.VectorBits} bits";
            TextReport.Write(terminal.Output, report => report.Line($"ctsfast {EngineInfo.Version} ({machinery})"));
        }
        else
        {
            CallCheck.VerbOf(parsed, call).Output.Run(call);
        }
    }

    private static bool NamesSetting(Exception failure) => failure.Message.Contains("CTSFAST_", StringComparison.Ordinal);

    private static (int Code, string Message) Describe(Exception failure) => failure switch
    {
        AggregateException or TypeInitializationException when failure.InnerException is { } cause => Describe(cause),
        OperationCanceledException => (ExitCode.Interrupted, "Interrupted."),
        RequestException fault => (fault.IsBadInput ? ExitCode.WrongCall : ExitCode.ComputationFailed, fault.Message),
        UsageException => (ExitCode.WrongCall, failure.Message),
        IUnusableInput input => (ExitCode.WrongCall, input.Notice.ToString(FlagSpelling.Spell)),
        InvalidOperationException when NamesSetting(failure) => (ExitCode.WrongCall, failure.Message),
        ComputationException => (ExitCode.ComputationFailed, failure.Message),
        IOException or UnauthorizedAccessException => (ExitCode.ComputationFailed, $"Input or output failed: {failure.Message}"),
        OutOfMemoryException => (ExitCode.ComputationFailed, "There is not enough memory. Use fewer points or a lower order."),
        _ when FileSizeLimit.Caused(failure) => (ExitCode.ComputationFailed, FileSizeLimit.Message),
        _ => (ExitCode.ComputationFailed, $"A fault in ctsfast; please report it. {failure.GetType().Name}: {failure.Message}"),
    };
}
