namespace CtsFast.IO;

/// <summary>Writes a file whole or not at all: to a temporary file beside it, which then takes its place.</summary>
internal static class AtomicFile
{
    private static readonly List<string> Unfinished = [];

    /// <summary>Refuses a path that cannot become a file. Call it before long work whose result goes there.</summary>
    public static void Check(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InvalidFileException(
                FileProblem.NotWritten, $"'{path}' is not the name of a file. Name the file to write.");
        }

        string? folder = Path.GetDirectoryName(path);
        if (!string.IsNullOrEmpty(folder) && !Directory.Exists(folder))
        {
            throw new InvalidFileException(
                FileProblem.NotWritten, $"{path} cannot be written, because there is no folder {folder}. Create it first.");
        }
    }

    public static void Write(string path, Action<Stream> write)
    {
        Check(path);
        try
        {
            if (IsDevice(path))
            {
                using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                write(device);
            }
            else
            {
                Replace(Resolve(path), write);
            }
        }
        catch (UnauthorizedAccessException cause)
        {
            throw new InvalidFileException(
                FileProblem.NotPermitted, $"{path} may not be written. Check the permissions, or write elsewhere.", cause);
        }
        catch (IOException cause)
        {
            throw new InvalidFileException(FileProblem.NotWritten, $"{path} was not written: {cause.Message}", cause);
        }
        catch (ArgumentOutOfRangeException cause) when (FileSizeLimit.Caused(cause))
        {
            throw new InvalidFileException(FileProblem.NotWritten, $"{path} was not written. {FileSizeLimit.Message}", cause);
        }
    }

    /// <summary>The full path of the file that a path stands for, through any symbolic links to it.</summary>
    public static string Resolve(string path)
    {
        var file = new FileInfo(path);
        return (file.LinkTarget is null ? null : file.ResolveLinkTarget(returnFinalTarget: true))?.FullName ?? file.FullName;
    }

    /// <summary>Deletes the temporary files of writes under way, for a process that is about to be ended.</summary>
    public static void DiscardUnfinished()
    {
        lock (Unfinished)
        {
            Unfinished.ForEach(File.Delete);
        }
    }

    // Renaming a file over /dev/null or /dev/stdout would replace the device itself.
    private static bool IsDevice(string path) =>
        Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd" or "/proc/self/fd"
        || Path.GetDirectoryName(Resolve(path)) is "/dev";

    private static void Replace(string target, Action<Stream> write)
    {
        string temporary = Path.Join(Path.GetDirectoryName(target), $".ctsfast-{Path.GetRandomFileName()}.tmp");
        var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, 1 << 16);
        lock (Unfinished)
        {
            Unfinished.Add(temporary);
        }

        try
        {
            using (stream)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
            lock (Unfinished)
            {
                Unfinished.Remove(temporary);
            }
        }
    }
}
