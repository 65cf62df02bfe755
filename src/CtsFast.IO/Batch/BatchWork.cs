namespace CtsFast.IO;

/// <summary>One series or data set of a batch. Making it is cheap, since other shards and resumed runs pass over it.</summary>
internal abstract class BatchItem(string id)
{
    public string Id => id;
}

/// <summary>An option that shapes the results. Runs that differ in one cannot be resumed or merged.</summary>
internal sealed record BatchSetting(string Name, string Value);

/// <summary>
/// What a family of models gives to <see cref="BatchJob"/>, which brings the inputs, threads, output formats, shards and
/// resuming. A row's bytes must depend on its item and the settings alone.
/// </summary>
internal abstract class BatchWork
{
    public abstract IReadOnlyList<BatchSetting> Settings { get; }

    /// <summary>The columns after <see cref="BatchColumn.Leading"/>.</summary>
    public abstract IReadOnlyList<BatchColumn> Columns { get; }

    /// <summary>Null means one for each core.</summary>
    public abstract int? Threads { get; }

    /// <summary>The refusal of a long table among files that are each taken whole.</summary>
    public static InvalidFileException SeveralInOneFile(BatchSource file, string column) => new(
        $"{file.Name} has several ids in column {Phrases.Quote(column)}, but each file is being fitted whole. " +
        $"Give --id {Phrases.Argument(column)} to fit each id, or --id none to take them as one.");

    /// <summary>Whether the files are long tables with an id column, rather than one item each.</summary>
    public abstract bool AreTables(BatchInput input, CancellationToken cancellation);

    /// <summary>The item of a whole file, which <see cref="Fit"/> reads.</summary>
    public abstract BatchItem ItemOf(BatchSource file);

    /// <summary>
    /// The items of long tables: one for each run of rows with the same id or, to <paramref name="regroup"/> rows that lie
    /// apart, one for each id in order of first appearance.
    /// </summary>
    public abstract IEnumerable<BatchItem> Read(
        IReadOnlyList<BatchSource> tables, bool regroup, CancellationToken cancellation);

    /// <summary>Adds one row for each item, in order. Called on many threads at once.</summary>
    public abstract void Fit(BatchItem[] group, BatchRows rows, CancellationToken cancellation);
}
