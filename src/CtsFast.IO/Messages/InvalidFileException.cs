namespace CtsFast.IO;

/// <summary>A file cannot be used as asked. The message names the file, the place, the cause and the remedy.</summary>
public sealed class InvalidFileException : Exception, IUnusableInput
{
    internal InvalidFileException(Notice notice, Exception? cause = null)
        : base(notice.Message, cause) => Notice = notice;

    internal InvalidFileException(FileProblem problem, Sentence message, Exception? cause = null)
        : this(new Notice(problem, message), cause)
    {
    }

    internal InvalidFileException(string message, Exception? cause = null)
        : this(FileProblem.Unreadable, message, cause)
    {
    }

    /// <summary>The message, with its code and the option that it concerns.</summary>
    public Notice Notice { get; }

    /// <summary>The engine's refusal of what a file holds.</summary>
    internal static InvalidFileException At(string place, InvalidInputException fault) =>
        new(new Notice(fault.Problem, $"{place}: {fault.Cause} {fault.Advice}"), fault);

    /// <summary>The same refusal, with more words at its end.</summary>
    internal InvalidFileException Adding(Sentence more) => new(new Notice(Notice.Code, $"{Notice.Text}{more}"), InnerException);
}
