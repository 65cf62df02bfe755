namespace CtsFast.IO;

/// <summary>
/// The usable rows of a block, with the engine's times and NaN for every missing value. Every reading of a table passes through
/// here, and builds its result from this.
/// </summary>
internal sealed class CleanRows
{
    private const int LinesShown = 7;

    private static readonly string[] Reasons =
        ["", "no time", "no value", "an upper or lower limit", "a missing-value code", "no error"];

    /// <summary>Blanks the codes, settles the times, and drops what the use of the table cannot do with.</summary>
    /// <param name="reader">What read the block.</param>
    /// <param name="block">The rows, which are changed in place.</param>
    /// <param name="keepsFaults">Leaves an infinite number for the caller, who fails only the rows of its id.</param>
    public CleanRows(RowReader reader, RowBlock block, bool keepsFaults = false)
    {
        (Reader, Block) = (reader, block);
        TableUse use = reader.Columns.Use;
        bool arePoints = use is TableUse.Series or TableUse.Times;
        var codes = new CodeBlanker(reader, block, Notices);
        if (arePoints)
            codes.BlankTimeCodes();

        Axis = reader.SettleTimes(block);
        int firstRegressor = reader.Columns.Numbers.Count - reader.Columns.Regressors.Length;
        int valueColumns = firstRegressor - (reader.Columns.Error is null ? 0 : 1), values = 0;
        for (int column = firstRegressor; column < reader.Columns.Numbers.Count; column++)
            codes.BlankCodes(column);

        for (int column = 0; column < valueColumns; column++)
            values += codes.BlankCodes(column);

        if (reader.Columns.Error is not null && codes.BlankCodes(valueColumns, warns: false) is var errors)
            HasErrors = use == TableUse.Series ? KeepsErrors(values, errors) : errors > 0;

        DropIncomplete(required: use != TableUse.Series ? 0 : HasErrors ? 2 : 1);
        if (!arePoints && !keepsFaults && FindInfinity(block) is { } infinity)
            throw new InvalidFileException(infinity);

        if ((block.Count == 0 && block.Faults.Count == 0) || (use == TableUse.EvenSeries && values == 0))
            throw new InvalidFileException(NothingLeft(Skipped));
    }

    public RowReader Reader { get; }

    public RowBlock Block { get; }

    public Table Table => Reader.Table;

    public TimeAxis Axis { get; }

    /// <summary>Whether the last column of numbers holds errors that are worth using.</summary>
    public bool HasErrors { get; }

    /// <summary>What was done to these rows. The table has notices of its own.</summary>
    public NoticeList Notices { get; } = new();

    public List<SkippedRows> Skipped { get; } = [];

    /// <summary>Reads all of a table, and throws at the first fault. Only data sets may have several ids.</summary>
    public static CleanRows Read(Table table, ColumnChoice columns, CancellationToken cancellation)
    {
        var reader = new RowReader(table, columns);
        RowBlock block = reader.ReadAll(cancellation);
        if (columns.Use != TableUse.DataSets)
            MixedSeries.RequireOneId(reader);

        return new CleanRows(reader, block);
    }

    /// <summary>The regressors, under the names that they were asked for by, or their own if asked for by number.</summary>
    /// <exception cref="InvalidFileException">A row has no value for one.</exception>
    public Regressor[] Regressors() => [.. Reader.Columns.Regressors.Select((column, i) =>
    {
        double[] values = Block.Numbers[^(Reader.Columns.Regressors.Length - i)][..Block.Count];
        if (Array.FindIndex(values, value => !double.IsFinite(value)) is >= 0 and var row)
        {
            throw new InvalidFileException(
                FileProblem.BadRow,
                $"{Table.Place(Block.Lines[row])}: the regressor in {column.Description} has no usable value. " +
                $"Fill it in, remove the row, or leave the column out of {ReadOption.Regressors}.");
        }

        string asked = Table.Options.Regressors[i];
        return new Regressor(asked == $"{column.Index + 1}" ? column.Title : asked, values);
    })];

    /// <summary>Why the rows of one id cannot be used; null if they can.</summary>
    public Notice? FaultOf(RowBlock part) => FindInfinity(part) ?? (part.Count == 0 ? NothingLeft([]) : null);

    /// <summary>The rows of the block, or of a part of it, in order of time, with ties in the order of the file.</summary>
    public int[] TimeOrder(RowBlock block)
    {
        int[] order = new int[block.Count];
        bool sorted = true;
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = i;
            sorted &= i == 0 || block.Times[i - 1] <= block.Times[i];
        }

        if (!sorted)
        {
            Array.Sort(order, (a, b) => block.Times[a] == block.Times[b] ? a - b : block.Times[a].CompareTo(block.Times[b]));
            NoteSorted();
        }

        return order;
    }

    public void NoteSorted() => Notices.NoteOnce(NoteKind.RowsSorted, Table.Options.Ages
        ? "The rows were sorted from the oldest to the youngest."
        : "The rows were not in rising order of time, and were sorted.");

    /// <summary>Errors that nobody asked for must not cost most of the rows, and an empty column is no errors at all.</summary>
    private bool KeepsErrors(int values, int errors)
    {
        if (values == 0 || (errors > 0 && (Table.Options.Error is not null || 2 * errors >= values)))
            return true;

        string column = Reader.Columns.Error!.Description;
        Notices.Note(NoteKind.ColumnUnused, errors == 0
            ? $"No errors are used, as {column} is empty."
            : Sentence.Of(
                $"No errors are used, as {column} is mostly empty. " +
                $"Naming it with {ReadOption.Error} keeps only the rows that have one."));
        return false;
    }

    /// <summary>Drops the rows that lack a time or one of the first <paramref name="required"/> numbers.</summary>
    private void DropIncomplete(int required)
    {
        int count = Block.Count;
        bool hasGaps = Extent.AnyNotAbove(Block.Times.AsSpan(0, count), double.NegativeInfinity);
        for (int i = 0; i < required; i++)
            hasGaps |= Extent.AnyNotAbove(Block.Numbers[i].AsSpan(0, count), double.NegativeInfinity);

        if (!hasGaps)
            return;

        int[] counts = new int[Reasons.Length];
        var lines = new List<int>?[Reasons.Length];
        Block.Count = 0;
        for (int row = 0; row < count; row++)
        {
            int reason = (int)Reason(row, required);
            if (reason == 0)
            {
                Block.Append(Block, row);
            }
            else if (counts[reason]++ < LinesShown)
            {
                (lines[reason] ??= []).Add(Block.Lines[row]);
            }
        }

        for (int reason = 1; reason < Reasons.Length; reason++)
        {
            if (lines[reason] is not { } shown)
                continue;

            Sentence remedy = reason == (int)SkipReason.NoError ? Sentence.Of($" {ReadOption.NoErrors} keeps them.") : "";
            string place = Phrases.Lines(shown, Table.RowNoun, counts[reason]);
            Skipped.Add(new SkippedRows(Reasons[reason], counts[reason]));
            Notices.Note(
                NoteKind.RowsSkipped, $"Skipped {Phrases.Count(counts[reason], "row")} with {Reasons[reason]}: {place}.{remedy}");
        }
    }

    private SkipReason Reason(int row, int required)
    {
        if (double.IsNaN(Block.Times[row]))
            return SkipReason.NoTime;

        if (required > 0 && Block.Reasons[row] != SkipReason.None)
            return Block.Reasons[row];

        return required > 1 && double.IsNaN(Block.Numbers[1][row]) ? SkipReason.NoError : SkipReason.None;
    }

    private Notice NothingLeft(List<SkippedRows> dropped)
    {
        List<string> skipped = dropped.ConvertAll(rows => $"{Phrases.Count(rows.Count, "row")} with {rows.Reason}");
        string reason = skipped.Count > 0 ? $" ({Phrases.List(skipped)})" : "";
        Sentence remedy = Table.Conditions.Count > 0 && skipped.Count == 0
            ? Sentence.Of($"Check {ReadOption.Where}. {string.Join(' ', Table.Conditions.ConvertAll(each => each.Hint()))}")
            : Sentence.Of($"Check the file, and {ReadOption.PointColumns}.");
        return new Notice(
            FileProblem.TooFewPoints, $"{Table.Source}: too few points, as there is no usable row{reason}. {remedy}");
    }

    /// <summary>For the readings that do not go through a <see cref="TimeSeries"/>, which makes this check itself.</summary>
    private Notice? FindInfinity(RowBlock block)
    {
        foreach (double[] column in (double[][])[block.Times, .. block.Numbers])
        {
            int row = column.AsSpan(0, block.Count).IndexOfAny(double.PositiveInfinity, double.NegativeInfinity);
            if (row >= 0)
            {
                return new Notice(
                    FileProblem.BadRow, $"{Table.Place(block.Lines[row])}: a number is not finite. Correct it, or write NA.");
            }
        }

        return null;
    }
}
