namespace CtsFast;

/// <summary>The input was valid, but the computation has no finite answer in double precision.</summary>
/// <param name="message">The cause, and what may help.</param>
public sealed class ComputationException(string message) : Exception(message)
{
    /// <summary>The message, with the code "computation".</summary>
    public Notice Notice => new("computation", Message);
}
