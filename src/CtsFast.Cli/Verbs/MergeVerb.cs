using System.CommandLine;
using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary><c>merge</c>: the outputs of a batch's shards, as one.</summary>
internal sealed class MergeVerb : Verb
{
    private readonly Argument<string[]> _parts;
    private readonly BulkOutput _output;

    public MergeVerb()
        : base("merge", "Join the outputs of a batch's shards, in the order of the input.")
    {
        _parts = AddArguments("PART", "The output of every shard, in any order; or a folder or pattern of them.");
        _output = new BulkOutput(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "merge part-0.csv part-1.csv part-2.csv -o fits.csv",
        "merge parts/ -o fits.parquet --report fits.html",
    ];

    public override void Run(Call call)
    {
        List<string> parts = call.All(_parts) is [_, ..] given ? given : throw call.Missing(_parts);
        _output.Deliver(call, output => BatchFile.Merge(parts, output, call.Cancellation));
    }
}
