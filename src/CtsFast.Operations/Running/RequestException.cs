namespace CtsFast.Operations;

/// <summary>
/// A request cannot be answered. The message names the cause and the remedy, with options spelled as the request's front spells
/// them. Any inner exception is that of the engine or of a reader.
/// </summary>
public sealed class RequestException : Exception
{
    internal RequestException(string code, string? option, string message, Exception? cause = null)
        : base(message, cause)
    {
        Code = code;
        Option = option;
    }

    /// <summary>The kind of fault, for programs, such as "tooFewPoints". Later releases may add codes.</summary>
    public string Code { get; }

    /// <summary>The <see cref="VerbOption.Name"/> of the option that it concerns; null if none.</summary>
    public string? Option { get; }

    /// <summary>True if the request or its input is at fault, and false if valid input has no finite answer.</summary>
    public bool IsBadInput => InnerException is not ComputationException;
}
