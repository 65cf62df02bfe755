using System.Diagnostics;

namespace CtsFast.Benchmarks;

/// <summary>One whole process of the tool. The peak is its resident memory, sampled while it runs.</summary>
internal sealed record ToolRun(double Seconds, long PeakBytes, string Output)
{
    /// <summary>Runs this checkout's tool.</summary>
    public static ToolRun Of(params string[] arguments) => In(Folders.Tool, arguments);

    /// <summary>Runs the tool that build/run has left in a folder.</summary>
    public static ToolRun In(string build, string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        var start = new ProcessStartInfo(Path.Combine(build, "dotnet"), [Path.Combine(build, "CtsFast.Cli.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> errors = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(50))
            peak = Math.Max(peak, PeakOf(process));

        return process.ExitCode == 0
            ? new ToolRun(clock.Elapsed.TotalSeconds, peak, output.Result)
            : throw new InvalidOperationException($"ctsfast ended with exit code {process.ExitCode}: {errors.Result}");
    }

    /// <summary>The median of several runs, with no peer.</summary>
    public static Measurement Row(string work, int runs, params string[] arguments)
    {
        Console.Error.WriteLine($"Timing: {work}");
        ToolRun[] all = [.. Enumerable.Range(0, runs).Select(_ => Of(arguments))];
        return new Measurement(work, Rounds.Median(all.Select(run => run.Seconds))) { PeakBytes = PeakOf(all) };
    }

    /// <summary>Null where every run ended before its memory was sampled.</summary>
    public static long? PeakOf(IEnumerable<ToolRun> runs) => runs.Max(run => run.PeakBytes) is > 0 and var peak ? peak : null;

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
