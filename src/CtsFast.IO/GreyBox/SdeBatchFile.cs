using CtsFast.GreyBox;

namespace CtsFast.IO;

/// <summary>
/// Fits one grey-box model to many data sets separately, with the outputs, shards and resuming of <see cref="BatchFile"/>.
/// </summary>
public static class SdeBatchFile
{
    /// <summary>Fits every data set, and writes one row for each, in the order of the input.</summary>
    /// <param name="model">The model, whose values are the start of every fit.</param>
    /// <param name="paths">
    /// Long tables, whose id column the read options name; or files, folders and patterns of data sets.
    /// </param>
    /// <param name="output">A file whose name ends in .csv, .jsonl or .parquet.</param>
    /// <param name="fitOptions">The objective, the search and the number of threads; null takes the defaults.</param>
    /// <param name="readOptions">The columns of times and ids; null finds the times from the header.</param>
    /// <param name="options">The shard, and whether to resume; null does everything afresh.</param>
    /// <param name="cancellationToken">Stops the run, which can then be resumed.</param>
    /// <returns>The final counts.</returns>
    /// <exception cref="InvalidFileException">A path or a table is unusable, or the run to resume is another one.</exception>
    /// <exception cref="InvalidInputException">There is no path, or an option is out of range.</exception>
    /// <exception cref="IOException">Reading or writing failed, as on a full disk. The run can be resumed.</exception>
    public static BatchProgress Fit(
        SdeModel model,
        IReadOnlyList<string> paths,
        string output,
        SdeOptions? fitOptions = null,
        SeriesReadOptions? readOptions = null,
        BatchOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        BatchFile.RequirePaths(paths);
        ArgumentNullException.ThrowIfNull(output);
        options ??= new BatchOptions();
        var work = new SdeBatch(model, fitOptions ?? new SdeOptions(), readOptions ?? new SeriesReadOptions(), options.Notify);
        return BatchJob.Run(work, paths, Console.OpenStandardInput, output, options, cancellationToken);
    }
}
