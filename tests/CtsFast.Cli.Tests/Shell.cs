using System.Diagnostics;
using System.Runtime.InteropServices;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

/// <summary>Runs bash in a scratch folder with a copy of samples/, where build/run is the program that was just built.</summary>
internal sealed class Shell : IDisposable
{
    public Shell()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("This test needs bash.");
            return;
        }

        Directory.CreateDirectory(Folder.PathOf("build"));
        string run = Folder.Write("build/run", $"#!/bin/sh\nexec '{Dotnet}' '{typeof(Application).Assembly.Location}' \"$@\"\n");
        File.SetUnixFileMode(run, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        Folder.Copy(Path.Combine(SharedData.RepositoryRoot, "samples"), "samples");
    }

    public static string Dotnet => Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet"));

    public ScratchFolder Folder { get; } = new();

    public async Task<Outcome> Run(string script)
    {
        var start = new ProcessStartInfo("bash", ["-o", "pipefail", "-c", script])
        {
            WorkingDirectory = Folder.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // This build is not precompiled, and starts sooner with the quick first tier.
            Environment = { ["DOTNET_TieredCompilation"] = "1" },
        };
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var process = Process.Start(start);
        using CancellationTokenRegistration stop = limit.Token.Register(() => process.Kill(entireProcessTree: true));
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync(limit.Token);
        Task<string> error = process.StandardError.ReadToEndAsync(limit.Token);
        await process.WaitForExitAsync(limit.Token);
        return new Outcome(process.ExitCode, await output, await error);
    }

    public void Dispose() => Folder.Dispose();
}
