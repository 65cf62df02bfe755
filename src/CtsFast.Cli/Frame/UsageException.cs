namespace CtsFast.Cli;

/// <summary>A wrong call or unusable input, in words that name the cause and the remedy. It ends the run with exit 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
