namespace CtsFast.Cli;

/// <summary>The exit codes that scripts rely on.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int ComputationFailed = 1;
    public const int WrongCall = 2;
    public const int Interrupted = 130;
}
