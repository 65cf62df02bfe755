using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Join the outputs of a batch's shards, in the order of the input.</summary>
[Verb("merge", Product = VerbProduct.Rows)]
public sealed partial class MergeRequest : Request<BatchResponse>
{
    /// <summary>The output of every shard, in any order; or a folder or pattern of them.</summary>
    [Option("PART", IsOperand = true)]
    public required IReadOnlyList<Input> Parts { get; init; }

    /// <summary>Name the .csv, .jsonl or .parquet file for the rows.</summary>
    [Option("FILE", Section = "Output", FileUse = FileUse.Written)]
    public required string Output { get; init; }

    private protected override Response Respond(Job job)
    {
        string PathOf(Input part) => part.Path
            ?? throw new UsageException(
                $"{Named("parts")} must be a file, with its record beside it, and {part.Name} is none. Give its path.");
        return BatchResponse.Of(job, BatchFile.Merge([.. Parts.Select(PathOf)], Output, job.Cancellation), Output);
    }
}
