namespace CtsFast.IO;

/// <summary>A file cannot be used as asked. The message names the file, the place, the cause and the remedy.</summary>
public sealed class InvalidFileException : Exception
{
    internal InvalidFileException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
