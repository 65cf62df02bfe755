using System.Runtime.CompilerServices;

namespace CtsFast.IO;

/// <summary>
/// Fits the series of files into one table of results, which appears whole or not at all. Its bytes do not depend on threads,
/// shards or interruptions. A record of the run is kept beside it, under its name with ".run.json" added.
/// </summary>
public static class BatchFile
{
    /// <summary>Fits every series, and writes one row for each, in the order of the input.</summary>
    /// <param name="paths">Long tables with an id column; or files, folders and patterns with one series in each file.</param>
    /// <param name="output">A file whose name ends in .csv, .jsonl or .parquet.</param>
    /// <param name="fitOptions">What to fit, and on how many threads; null takes the defaults.</param>
    /// <param name="readOptions">The columns and rows to take; null finds them from the header.</param>
    /// <param name="options">The shard, and whether to resume; null does everything afresh.</param>
    /// <param name="cancellationToken">Stops the run, which can then be resumed.</param>
    /// <returns>The final counts.</returns>
    /// <exception cref="InvalidFileException">A path or a table is unusable, or the run to resume is another one.</exception>
    /// <exception cref="InvalidInputException">There is no path, or an option is out of range.</exception>
    /// <exception cref="IOException">Reading or writing failed, as on a full disk. The run can be resumed.</exception>
    public static BatchProgress Fit(
        IReadOnlyList<string> paths,
        string output,
        FitOptions? fitOptions = null,
        SeriesReadOptions? readOptions = null,
        BatchOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        RequirePaths(paths);
        ArgumentNullException.ThrowIfNull(output);
        options ??= new BatchOptions();
        var work = new ProcessBatch(fitOptions ?? new FitOptions(), readOptions ?? new SeriesReadOptions(), options.Notify);
        return BatchJob.Run(work, paths, Console.OpenStandardInput, output, options, cancellationToken);
    }

    /// <summary>Joins the outputs of all the shards of a batch into the output of an unsharded run.</summary>
    /// <param name="parts">The shards' outputs in any order, or folders and patterns of them, with their records.</param>
    /// <param name="output">A file of the parts' format or, where they are JSON Lines, of any of the three.</param>
    /// <param name="cancellationToken">Stops the merge.</param>
    /// <returns>The counts of the whole.</returns>
    /// <exception cref="InvalidFileException">A shard is missing, unfinished, repeated, changed or of another batch.</exception>
    /// <exception cref="InvalidInputException">There is no part.</exception>
    public static BatchProgress Merge(IReadOnlyList<string> parts, string output, CancellationToken cancellationToken = default)
    {
        RequirePaths(parts);
        ArgumentNullException.ThrowIfNull(output);
        return ShardMerge.Run(parts, output, cancellationToken);
    }

    internal static void RequirePaths(IReadOnlyList<string> paths, [CallerArgumentExpression(nameof(paths))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(paths, name);
        if (paths.Count == 0)
            throw new InvalidInputException(InputProblem.InvalidOption, $"The list of {name} is empty.", "Name at least one.");

        foreach (string path in paths)
            ArgumentNullException.ThrowIfNull(path, name);
    }
}
