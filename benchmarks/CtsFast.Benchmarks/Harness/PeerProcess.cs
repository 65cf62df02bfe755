using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace CtsFast.Benchmarks;

/// <summary>Runs a peer's script, which times itself and prints "seconds answer answer …" as its last line.</summary>
internal static class PeerProcess
{
    private const int NotInstalledExitCode = 3;

    /// <returns>Null where the peer, or its interpreter, is not installed.</returns>
    public static (double Seconds, double[] Answers)? Time(PeerAttribute peer)
    {
        // Some peers write files where they run.
        var scratch = Directory.CreateTempSubdirectory("ctsfast-peer-");
        try
        {
            using var process = Process.Start(StartInfo(peer, scratch.FullName))!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode == NotInstalledExitCode)
                return null;
            if (process.ExitCode != 0)
                throw new InvalidOperationException($"{peer.Script} ended with exit code {process.ExitCode}: {errors.Result}");

            var lastLine = output.TrimEnd().Split('\n')[^1];
            var numbers = lastLine.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Parse).ToArray();
            return numbers is [> 0 and var seconds, .. var answers]
                ? (seconds, answers)
                : throw new InvalidOperationException($"{peer.Script} did not print its time: {output}");
        }
        catch (Win32Exception)
        {
            return null;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static double Parse(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    private static ProcessStartInfo StartInfo(PeerAttribute peer, string workingDirectory)
    {
        var interpreter = Path.GetExtension(peer.Script) switch
        {
            ".R" => "Rscript",
            ".py" => "python3",
            _ => "bash",
        };
        return new ProcessStartInfo(interpreter, [Path.Combine(Folders.Peers, peer.Script), .. peer.Arguments])
        {
            WorkingDirectory = workingDirectory,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["CTSFAST_SHARED"] = Folders.Shared,
                ["CTSFAST_PEERS"] = Folders.Peers,
                ["OPENBLAS_NUM_THREADS"] = "1",
                ["OMP_NUM_THREADS"] = "1",
            },
        };
    }
}
