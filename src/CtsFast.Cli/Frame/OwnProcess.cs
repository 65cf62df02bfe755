using System.Diagnostics;
using System.Runtime.InteropServices;

namespace CtsFast.Cli;

/// <summary>Starts this tool again, for what is fixed when a process starts.</summary>
internal static class OwnProcess
{
    /// <summary>The JSON of bench with a variable set, or null if it fails.</summary>
    public static string? Bench(string variable, string value, Dictionary<string, string> options)
    {
        string host = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "CtsFast.Cli.dll"), "bench", "--json",
            .. options.Select(option => $"--{option.Key}={option.Value}"),
        ];
        var start = new ProcessStartInfo(host, arguments) { RedirectStandardOutput = true, Environment = { [variable] = value } };
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : null;
    }
}
