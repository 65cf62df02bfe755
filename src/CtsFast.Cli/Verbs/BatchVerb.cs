using System.CommandLine;
using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary><c>batch</c>: a model of each of many series.</summary>
internal sealed class BatchVerb : Verb
{
    private readonly Argument<string[]> _paths;
    private readonly FittingOptions _fitting;
    private readonly SeriesOptions _input;
    private readonly BulkOptions _bulk;

    public BatchVerb()
        : base("batch", "Fit many series on all cores, and write one row for each.")
    {
        _paths = AddArguments("PATH", "A long table with an id column, or - for stdin; or files, folders and patterns.");
        _fitting = new FittingOptions(this);
        _input = new SeriesOptions(this, _paths);
        _bulk = new BulkOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "batch survey.csv.gz --drw -o fits.parquet --report fits.html",
        "batch curves/ --max-order 6 -o fits.csv --resume",
        "batch survey.csv --id object --order 2 --ma 1 --shard 0/4 -o part-0.jsonl",
    ];

    public override void Run(Call call)
    {
        List<string> paths = call.All(_paths) is [_, ..] given ? given : throw call.Missing(_paths);
        FitOptions options = _fitting.Read(call);
        WarmUp.Start(options, _bulk.WritesParquet(call));
        var work = new ProcessBatch(options, _input.ReadOptions(call), notice => call.Terminal.Note(notice.WithFlags()))
        {
            Explain = Advice.For,
            Spelling = FlagSpelling.Spell,
        };
        _bulk.Run(call, paths, work);
    }
}
