using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary><c>sde batch</c>: one model fitted to each of many data sets.</summary>
internal sealed class SdeBatchVerb : Verb
{
    private readonly SdeModelOptions _model;
    private readonly SdeFitOptions _fitting;
    private readonly SdeDataOptions _data;
    private readonly BulkOptions _bulk;

    public SdeBatchVerb()
        : base("batch", "Fit the model to many data sets separately, on all cores, and write one row for each.")
    {
        _model = new SdeModelOptions(this);
        _fitting = new SdeFitOptions(this, SdeFlags.Search);
        _data = new SdeDataOptions(this, "PATH", "Long tables with an --id column; or files, folders and patterns of data sets.");
        _bulk = new BulkOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "sde batch house.sde houses/ -o fits.csv --report fits.html",
        "sde batch dose.sde trial.csv --id patient --shard 0/4 -o part-0.jsonl",
    ];

    public override void Run(Call call)
    {
        void Note(Notice notice) => call.Terminal.Note(notice.WithFlags());
        var work = new SdeBatch(_model.Read(call), _fitting.Read(call), _data.Input.ReadOptions(call), Note)
        {
            Spelling = FlagSpelling.Spell,
        };
        _bulk.Run(call, _data.Paths(call), work);
    }
}
