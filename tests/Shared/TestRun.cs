namespace CtsFast.Tests;

/// <summary>Its members are in scope in every test.</summary>
internal static class TestRun
{
    /// <summary>Cancelled when the runner is stopped.</summary>
    public static CancellationToken Halt => TestContext.Current.CancellationToken;
}
