using System.Globalization;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Which part of a batch to do.</summary>
[Section("Run")]
public sealed class BulkOptions
{
    /// <summary>Do every N-th series, from the I-th. I counts from 0. See merge.</summary>
    [Option("I/N")]
    public string? Shard { get; init; }

    /// <summary>Keep what an earlier run of the same call has done.</summary>
    [Option]
    public bool Resume { get; init; }

    /// <summary>Does the work of any family of models on the inputs, and writes its rows.</summary>
    internal BatchResponse Run(Job job, IReadOnlyList<Input> inputs, BatchWork work, string output)
    {
        (int shard, int shards) = ReadShard();

        // The batch asks for a stream in place of each "-", in order, and copies it beside its output.
        var streams = new Queue<Input>(inputs.Where(input => input.Path is null));
        Input? opened = null;
        Stream OpenNext() => (opened = streams.Dequeue()).Open();
        var options = new BatchOptions
        {
            Shard = shard,
            ShardCount = shards,
            Resume = Resume,
            NameOfInput = () => opened!.Name,
            Progress = done => job.Report(new RunProgress
            {
                Done = done.Rows,
                Expected = done.Expected,
                Failed = done.Failed,
                Resumed = done.Resumed,
                Elapsed = done.Elapsed,
            }),
        };

        List<string> paths = [.. inputs.Select(input => input.Path switch { null => "-", "-" => "./-", var path => path })];
        try
        {
            BatchProgress done = BatchJob.Run(work, paths, OpenNext, output, options, job.Cancellation);
            return BatchResponse.Of(job, done, output);
        }
        catch (Exception stop) when (stop is OperationCanceledException or IOException)
        {
            string remedy = stop is IOException ? "Once the fault is mended, the same" : "The same";
            if (Directory.Exists(output + RunRecord.FolderSuffix))
                job.Note("unfinished", $"{output} is unfinished. {remedy} call with {Named("resume")} does the rest.");
            throw;
        }
    }

    private (int Shard, int Shards) ReadShard()
    {
        if (Shard is null)
            return (0, 1);
        return Shard.Split('/') is [var first, var second]
            && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out int shard)
            && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out int shards)
            && shard < shards
            ? (shard, shards)
            : throw new UsageException(
                $"{Named("shard")} takes I/N with I from 0 to N - 1, as in 0/4, not {Phrases.Quote(Shard)}.");
    }
}
