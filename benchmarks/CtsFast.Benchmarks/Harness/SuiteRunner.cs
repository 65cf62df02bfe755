using System.Reflection;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace CtsFast.Benchmarks;

/// <summary>Times each benchmark of a suite with BenchmarkDotNet, and its peers straight after it.</summary>
internal static class SuiteRunner
{
    private static readonly IConfig Config = ManualConfig.CreateEmpty()
        .AddJob(Job.Default
            .WithToolchain(InProcessEmitToolchain.Instance)
            .WithIterationTime(TimeInterval.FromMilliseconds(100))
            .WithMinInvokeCount(1)
            .WithUnrollFactor(1)
            .WithWarmupCount(2)
            .WithIterationCount(9))
        .AddDiagnoser(MemoryDiagnoser.Default)
        .AddLogger(NullLogger.Instance)
        .WithArtifactsPath(Folders.Logs);

    public static IEnumerable<Measurement> Run(Type suite)
    {
        var instance = Unwrapped(() => Activator.CreateInstance(suite)!);
        var benchmarks = BenchmarkConverter.TypeToBenchmarks(suite, Config);
        foreach (var benchmark in benchmarks.BenchmarksCases)
        {
            var method = benchmark.Descriptor.WorkloadMethod;
            var work = method.GetCustomAttribute<BenchmarkAttribute>()!.Description ?? method.Name;
            Console.Error.WriteLine($"Timing: {work}");
            var answers = Answers(Unwrapped(() => method.Invoke(instance, null)));
            var summary = BenchmarkRunner.Run(new BenchmarkRunInfo([benchmark], suite, benchmarks.Config));
            var ours = Measure(work, summary.Reports.SingleOrDefault());

            var peers = method.GetCustomAttributes<PeerAttribute>().ToArray();
            if (peers.Length == 0)
                yield return ours;
            foreach (var peer in peers)
            {
                var theirs = PeerProcess.Time(peer);
                yield return ours with
                {
                    Peer = peer.Name,
                    PeerSeconds = theirs?.Seconds / benchmark.Descriptor.OperationsPerInvoke,
                    Agreement = theirs is null ? null : peer.Compare(answers, theirs.Value.Answers),
                };
            }
        }

        foreach (var measurement in (instance as ITimesSingleCalls)?.TimeSingleCalls() ?? [])
            yield return measurement;
    }

    private static Measurement Measure(string work, BenchmarkReport? report) =>
        report?.ResultStatistics is { } nanoseconds
            ? new Measurement(work, nanoseconds.Median * 1e-9, report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase))
            : throw new InvalidOperationException($"'{work}' did not run. The log is in {Folders.Logs}.");

    private static double[] Answers(object? result) => result switch
    {
        double number => [number],
        IEnumerable<double> numbers => [.. numbers],
        _ => [],
    };

    private static T Unwrapped<T>(Func<T> reflectedCall)
    {
        try
        {
            return reflectedCall();
        }
        catch (TargetInvocationException error) when (error.InnerException is { } cause)
        {
            throw new InvalidOperationException(cause.Message, cause);
        }
    }
}
