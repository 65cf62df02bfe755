using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Fit the model to many data sets separately, on all cores, and write one row for each.</summary>
[Verb("sde batch", Product = VerbProduct.Rows)]
public sealed partial class SdeBatchRequest : SdeRequest<BatchResponse>
{
    /// <summary>
    /// Long tables with an <see cref="ReadingOptions.Id"/> column; or files, folders and patterns of data sets.
    /// </summary>
    [Option("PATH", IsOperand = true)]
    public required IReadOnlyList<Input> Data { get; init; }

    /// <summary>Name the .csv, .jsonl or .parquet file for the rows.</summary>
    [Option("FILE", Section = "Output", FileUse = FileUse.Written)]
    public required string Output { get; init; }

    /// <summary>The objective and the search.</summary>
    [OptionGroup(Without = ["Trace"])]
    public SdeFittingOptions Fitting { get; init; } = new();

    /// <summary>How to read the data. The model names the columns.</summary>
    [OptionGroup(Without = ["Value", "Error", "Band", "Duplicates"])]
    public ReadingOptions Reading { get; init; } = new();

    /// <summary>Which part to do.</summary>
    [OptionGroup]
    public BulkOptions Bulk { get; init; } = new();

    private protected override Response Respond(Job job)
    {
        var work = new SdeBatch(ReadModel(job), Fitting.ForEngine(), Reading.ForReader(), job.Tell) { Spelling = job.Spelling };
        return Bulk.Run(job, Data, work, Output);
    }
}
