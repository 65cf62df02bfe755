namespace CtsFast.IO;

/// <summary>One series or data set of a batch. Making it is cheap, since other shards and resumed runs pass over it.</summary>
internal abstract class BatchItem(string id)
{
    public string Id => id;
}

/// <summary>An option that shapes the results. Runs that differ in one cannot be resumed or merged.</summary>
/// <param name="Name">As records store it, and as the checksums of a journal take it in.</param>
/// <param name="Value">Its value.</param>
internal sealed record BatchSetting(string Name, string Value)
{
    /// <summary>What marks the stored name of an option. Other settings, such as "the model", have no mark.</summary>
    public const string OptionMark = "--";

    /// <summary>What a message calls it. The option "set" has the name of a parameter after it.</summary>
    public Sentence Title => Name.StartsWith(OptionMark, StringComparison.Ordinal) && Name[OptionMark.Length..] is var option
        ? Sentence.Of($"{new OptionMention(option.Split(' ')[0], option, option.Split(' ').ElementAtOrDefault(1))}")
        : Name;
}

/// <summary>
/// What a family of models gives to <see cref="BatchJob"/>, which brings the inputs, threads, output formats, shards and
/// resuming. A row's bytes must depend on its item and the settings alone.
/// </summary>
internal abstract class BatchWork(Action<Notice>? notify)
{
    /// <summary>How the messages in rows write options; null as in C#.</summary>
    public OptionSpelling? Spelling { get; init; }

    public abstract IReadOnlyList<BatchSetting> Settings { get; }

    /// <summary>The columns after <see cref="BatchColumn.Leading"/>.</summary>
    public abstract IReadOnlyList<BatchColumn> Columns { get; }

    /// <summary>Null means one for each core.</summary>
    public abstract int? Threads { get; }

    /// <summary>The refusal of a long table among files that are each taken whole.</summary>
    public static InvalidFileException SeveralInOneFile(BatchSource file, string column) => new(
        FileProblem.SeveralSeries,
        $"{file.Name} has several ids in column {Phrases.Quote(column)}, but each file is being fitted whole. " +
        $"Give {ReadOption.Id.Is(column)} to fit each id, or {ReadOption.Id.Is("none")} to take them as one.");

    /// <summary>Tells the caller what the run found or chose.</summary>
    public void Note(NoteKind kind, Sentence text) => notify?.Invoke(new Notice(kind, text));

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
