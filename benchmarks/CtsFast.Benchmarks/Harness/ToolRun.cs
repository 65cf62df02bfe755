using System.Diagnostics;

namespace CtsFast.Benchmarks;

/// <summary>One whole process of this checkout's tool. The peak is its resident memory, sampled while it runs.</summary>
internal sealed record ToolRun(double Seconds, long PeakBytes, string Output)
{
    public static ToolRun Of(params string[] arguments)
    {
        string tool = Path.Combine(Folders.Root, "build", "run");
        var clock = Stopwatch.StartNew();
        var start = new ProcessStartInfo(tool, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> errors = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(100))
            peak = Math.Max(peak, PeakOf(process));

        return process.ExitCode == 0
            ? new ToolRun(clock.Elapsed.TotalSeconds, peak, output.Result)
            : throw new InvalidOperationException($"ctsfast ended with exit code {process.ExitCode}: {errors.Result}");
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
