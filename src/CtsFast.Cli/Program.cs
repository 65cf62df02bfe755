using System.Runtime.InteropServices;
using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary>Connects the application to the process: its standard streams and its signals.</summary>
internal static class Program
{
    private const int GraceMilliseconds = 1000;

    private static readonly CancellationTokenSource Interrupted = new();

    private static int Main(string[] args)
    {
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        return Application.Run(args, Terminal.OfProcess(), Interrupted.Token);
    }

    /// <summary>Lets the verb stop by itself. One that does not, such as a read that waits, is ended by the signal.</summary>
    private static void Stop(PosixSignalContext signal)
    {
        Interrupted.Cancel();
        Thread.Sleep(GraceMilliseconds);
        AtomicFile.DiscardUnfinished();
    }
}
