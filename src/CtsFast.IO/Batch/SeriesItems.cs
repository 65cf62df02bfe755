namespace CtsFast.IO;

/// <summary>
/// Reads the series of one or more long tables as the items of a batch, and passes on each of the reader's notes once.
/// </summary>
internal sealed class SeriesItems(SeriesReadOptions options, Action<Notice>? notify)
{
    private const int MostProbes = 20;

    private readonly BatchNotes _notes = new(notify);

    /// <summary>
    /// A lone file is a table. Several are if an id column is named, or if the first readable one plainly holds several series.
    /// </summary>
    public bool AreTables(BatchInput input, CancellationToken cancellation)
    {
        if (input is { IsListed: false, Files.Count: 1 })
            return true;

        if (options.Id is not null)
            return !options.Id.Equals("none", StringComparison.OrdinalIgnoreCase);

        for (int i = 0; i < Math.Min(input.Files.Count, MostProbes); i++)
        {
            try
            {
                return HoldsSeveral(input.Files[i], cancellation);
            }
            catch (InvalidFileException)
            {
                // It gets its failed row later, and says nothing of the others.
            }
        }

        return false;
    }

    /// <summary>Reads a file as one series. One that plainly holds several is refused, since a fit would mix them.</summary>
    public SourcedSeries ReadOne(BatchSource file, CancellationToken cancellation)
    {
        using Stream stream = file.Open();
        SourcedSeries data = SeriesReader.Read(stream, file.Name, options, cancellation);
        if (options.Id is null && data.AllColumns.Any(IsId) && HoldsSeveral(file, cancellation))
            throw BatchWork.SeveralInOneFile(file, data.AllColumns.First(IsId));

        string errors = data.ErrorColumn is null ? "no errors" : $"errors from {Phrases.Quote(data.ErrorColumn)}";
        string choice = $"Times from {Phrases.Quote(data.TimeColumn)}, values from {Phrases.Quote(data.ValueColumn)}, {errors}.";
        if (options.Time is null || options.Value is null || options.Error is null)
            _notes.PassOn(new Notice(NoteKind.ColumnsChosen, choice));

        return data;
    }

    /// <summary>A table that cannot be read ends the run if it is the only one, and is a failed row among others.</summary>
    public IEnumerable<SeriesItem> Read(IReadOnlyList<BatchSource> tables, bool regroup, CancellationToken cancellation)
    {
        if (tables.Count == 1)
            return ReadTable(tables[0], regroup, cancellation);

        IEnumerable<SeriesItem> items = tables.SelectMany(table => Guarded(table.Name, ReadTable(table, regroup, cancellation)));
        return regroup
            ? items.GroupBy(item => item.Id, (_, pieces) => SeriesItem.Join([.. pieces], options.MergeRepeatedTimes))
            : items;
    }

    private static bool IsId(string column) => ColumnNames.IsId(ColumnNames.Key(column));

    private static IEnumerable<SeriesItem> Guarded(string name, IEnumerable<SeriesItem> items)
    {
        using IEnumerator<SeriesItem> reader = items.GetEnumerator();
        for (SeriesItem? failed = null; failed is null;)
        {
            try
            {
                if (!reader.MoveNext())
                    break;
            }
            catch (InvalidFileException failure)
            {
                failed = new SeriesItem(name) { Failure = failure };
            }

            yield return failed ?? reader.Current;
        }
    }

    private bool HoldsSeveral(BatchSource file, CancellationToken cancellation)
    {
        using Stream stream = file.Open();
        using var table = SeriesTable.Open(stream, file.Name, options);
        return table.IdColumn is { } column
            && IsId(column)
            && table.Read(gather: false, cancellation).Take(8).Count(entry => entry.Data?.Series.Count > 1) > 1;
    }

    private IEnumerable<SeriesItem> ReadTable(BatchSource source, bool gather, CancellationToken cancellation)
    {
        using Stream stream = source.OpenTable();
        using var table = SeriesTable.Open(stream, source.Name, options);
        _notes.PassOn(table.Notices);
        foreach (SeriesEntry entry in table.Read(gather, findsRepeats: false, cancellation))
        {
            InvalidFileException? failure = entry.Failure is null ? null : new InvalidFileException(entry.Failure);
            if (entry.Id is null && failure is not null)
                throw failure;

            yield return new SeriesItem(entry.Id ?? source.Name) { Data = entry.Data, Failure = failure };
        }

        _notes.PassOn(table.Notices);
        if (table.IdColumn is null)
        {
            _notes.PassOn(new Notice(
                NoteKind.NoIds, $"{source.Name} has no column of ids, and is one series. {ReadOption.Id} names such a column."));
        }
    }
}
