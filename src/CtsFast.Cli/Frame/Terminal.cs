using System.Text;
using CtsFast.Operations;
using Microsoft.Win32.SafeHandles;

namespace CtsFast.Cli;

/// <summary>The standard streams. Results go to <see cref="Output"/>; notes, warnings and progress to the error stream.</summary>
internal sealed class Terminal(Func<Stream> openInput, Stream output, Stream error, bool isInteractive = false)
{
    private readonly Lock _errorLock = new();
    private Stream? _input;
    private bool _hasStatus;

    public Stream Input => _input ??= openInput();

    /// <summary>Buffered: a verb that answers line by line flushes it.</summary>
    public Stream Output { get; } = new BufferedStream(output, 1 << 16);

    /// <summary>Whether the error stream is a screen, where a progress bar can be redrawn.</summary>
    public bool IsInteractive => isInteractive;

    public static Terminal OfProcess() =>
        new(Console.OpenStandardInput, OpenOutput(), Console.OpenStandardError(), !Console.IsErrorRedirected);

    /// <summary>Whether a write failed because the reader has gone, as after <c>| head</c>.</summary>
    public static bool IsClosedPipe(IOException failure) => failure.HResult == 32;

    public void Note(string message) => Message($"note: {message}");

    public void Error(string message) => Message($"error: {message}");

    /// <summary>Writes a line to the error stream, from any thread.</summary>
    public void Message(string line) => WriteRaw(TerminalText.Clean(line) + "\n");

    /// <summary>Shows a line that whatever is written next replaces, such as a progress bar. An empty one clears it.</summary>
    public void Status(string line)
    {
        lock (_errorLock)
        {
            // Wrapping is off for the line, since only its last row could be erased on a narrow screen.
            WriteRaw(line.Length > 0 ? $"\e[?7l{line}\e[?7h" : "");
            _hasStatus = line.Length > 0;
        }
    }

    /// <summary>Writes to the error stream as it is, control characters included. Never pass users' text.</summary>
    public void WriteRaw(string text)
    {
        lock (_errorLock)
        {
            try
            {
                error.Write(Encoding.UTF8.GetBytes(_hasStatus ? $"\r\e[K{text}" : text));
                _hasStatus = false;
                error.Flush();
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // There is nowhere left to say so, and the result may still get through.
            }
        }
    }

    // The console's stream hides a closed pipe, so an endless verb would never stop. A FileStream reports it, but keeps
    // an offset of its own, which would overwrite what others append to a shared file.
    private static Stream OpenOutput()
    {
        if (!OperatingSystem.IsWindows())
        {
            var direct = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!direct.CanSeek)
                return direct;

            direct.Dispose();
        }

        return Console.OpenStandardOutput();
    }
}
