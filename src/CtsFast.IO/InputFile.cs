namespace CtsFast.IO;

/// <summary>Opens files for reading, and says in plain words why one cannot be opened.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (Directory.Exists(path))
            throw new InvalidFileException(FileProblem.NotFound, $"{path} is a folder. Name a file in it.");

        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception cause) when (cause is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InvalidFileException(
                FileProblem.NotFound, $"There is no file '{path}'. Check the name and the working directory.", cause);
        }
        catch (UnauthorizedAccessException cause)
        {
            throw new InvalidFileException(FileProblem.NotPermitted, $"{path} may not be read. Check its permissions.", cause);
        }
        catch (IOException cause)
        {
            throw new InvalidFileException(FileProblem.Unreadable, $"{path} cannot be read: {cause.Message}", cause);
        }
    }
}
