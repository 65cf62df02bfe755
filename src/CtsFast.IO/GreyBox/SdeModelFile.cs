using System.Text;
using CtsFast.GreyBox;

namespace CtsFast.IO;

/// <summary>Reads grey-box models from their text.</summary>
public static class SdeModelFile
{
    /// <summary>More than the longest model that is accepted, so that an endless stream is refused too.</summary>
    private const int MostRead = 1 << 20;

    /// <summary>Reads the text of a model.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="InvalidFileException">
    /// It cannot be read, or has a fault whose line and column the message gives.
    /// </exception>
    public static SdeModel Load(string path)
    {
        using FileStream stream = InputFile.Open(path);
        return Read(stream, path);
    }

    /// <summary>Reads the text of a model from a stream, and leaves the stream open.</summary>
    /// <param name="stream">The text.</param>
    /// <param name="source">What messages call it.</param>
    /// <exception cref="InvalidFileException">It has a fault, whose line and column the message gives.</exception>
    public static SdeModel Read(Stream stream, string source)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(source);
        using var reader = new StreamReader(stream, leaveOpen: true);
        var text = new StringBuilder();
        var block = new char[1 << 12];
        while (text.Length < MostRead && reader.Read(block) is var count and > 0)
            text.Append(block, 0, count);
        try
        {
            return SdeModel.Parse(text.ToString());
        }
        catch (InvalidInputException fault)
        {
            string place = fault.Cause.StartsWith("Line ", StringComparison.Ordinal)
                ? $", l{fault.Cause[1..]}"
                : $": {fault.Cause}";
            throw new InvalidFileException(new Notice(fault.Problem, $"{source}{place} {fault.Remedy}"), fault);
        }
    }
}
