using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Fit many series on all cores, and write one row for each.</summary>
[Verb("batch", Product = VerbProduct.Rows)]
public sealed partial class BatchRequest : Request<BatchResponse>
{
    /// <summary>A long table with an id column; or files, folders and patterns.</summary>
    [Option("PATH", IsOperand = true)]
    public required IReadOnlyList<Input> Data { get; init; }

    /// <summary>Name the .csv, .jsonl or .parquet file for the rows.</summary>
    [Option("FILE", Section = "Output", FileUse = FileUse.Written)]
    public required string Output { get; init; }

    /// <summary>What to fit.</summary>
    [OptionGroup]
    public FittingOptions Fitting { get; init; } = new();

    /// <summary>Whether to add each series' posterior to its row.</summary>
    [OptionGroup]
    public SamplingOptions Sampling { get; init; } = new();

    /// <summary>Whether to fit ARIMA models instead.</summary>
    [OptionGroup]
    public ArimaBatchOptions Discrete { get; init; } = new();

    /// <summary>How to read the data.</summary>
    [OptionGroup]
    public ReadingOptions Reading { get; init; } = new();

    /// <summary>Which part to do.</summary>
    [OptionGroup]
    public BulkOptions Bulk { get; init; } = new();

    private protected override Response Respond(Job job)
    {
        FitOptions options = Fitting.ForEngine(job, Reading, reportsTrials: false);
        SeriesReadOptions reading = Reading.ForReader() with { Regressors = Fitting.RegressorNames };
        if (Discrete.IfAskedFor(job, options, GivenNames, reading) is { } arima)
        {
            return Sampling.IfAskedFor(1) is null
                ? Bulk.Run(job, Data, arima, Output)
                : throw ArimaBatchOptions.Conflict("posterior");
        }

        WarmUp.Start(options, Output.EndsWith(ResultFile.Parquet, StringComparison.OrdinalIgnoreCase));
        var work = new ProcessBatch(options, reading, job.Tell, Sampling.IfAskedFor(options.Effort))
        {
            Explain = (fault, data) => Advice.For(fault, data).Spell(job.Spelling),
            Spelling = job.Spelling,
        };
        return Bulk.Run(job, Data, work, Output);
    }
}
