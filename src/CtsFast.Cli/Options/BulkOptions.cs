using System.Globalization;
using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary>
/// The flags of a verb that fits many data sets, and the run itself. The verb supplies a <see cref="BatchWork"/>.
/// </summary>
internal sealed class BulkOptions
{
    private const string Section = "Run";

    private readonly Flag _shard;
    private readonly Flag _resume;
    private readonly BulkOutput _output;

    public BulkOptions(Verb verb)
    {
        _shard = verb.AddFlag("--shard", "I/N", "Do every N-th series, from the I-th. I counts from 0. See merge.", Section);
        _resume = verb.AddFlag("--resume", null, "Keep what an earlier run of the same call has done.", Section);
        _output = new BulkOutput(verb);
    }

    public bool WritesParquet(Call call) => _output.EndsIn(call, ResultFile.Parquet);

    public void Run(Call call, List<string> paths, BatchWork work)
    {
        (int shard, int shards) = ReadShard(call);
        _output.Deliver(call, output =>
        {
            using var progress = new ProgressDisplay(call.Terminal);
            var options = new BatchOptions
            {
                Shard = shard,
                ShardCount = shards,
                Resume = call.Has(_resume),
                Progress = progress.Show,
            };
            try
            {
                return BatchJob.Run(work, paths, () => call.Open("-"), output, options, call.Cancellation);
            }
            catch (Exception stop) when (stop is OperationCanceledException or IOException)
            {
                string remedy = stop is IOException ? "Once the fault is mended, the same" : "The same";
                if (Directory.Exists(output + RunRecord.FolderSuffix))
                    call.Terminal.Note($"{output} is unfinished. {remedy} call with --resume does the rest.");

                throw;
            }
        });
    }

    private (int Shard, int Shards) ReadShard(Call call)
    {
        if (call.Text(_shard) is not { } text)
            return (0, 1);

        return text.Split('/') is [var first, var second]
            && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out int shard)
            && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out int shards)
            && shard < shards
                ? (shard, shards)
                : throw new UsageException($"--shard takes I/N with I from 0 to N - 1, as in 0/4, not {Phrases.Quote(text)}.");
    }
}
