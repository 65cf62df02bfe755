using System.Collections.Immutable;

namespace CtsFast.IO;

/// <summary>A long table with a column of ids, read one series after another. It holds only the series at hand.</summary>
public sealed class SeriesTable : IDisposable
{
    private readonly Table _table;
    private readonly RowReader _reader;
    private bool _started;

    private SeriesTable(Table table)
    {
        _table = table;
        _reader = new RowReader(table, ColumnChoice.ForSeries(table, many: true));
    }

    /// <summary>The name of the column of ids; null if there is none, and the table is one series.</summary>
    public string? IdColumn => _reader.Ids is null ? null : ColumnChoice.Titles(_reader.Columns.Id);

    /// <summary>What the reader chose and passed over in the table as a whole. More may be added at its end.</summary>
    public ImmutableArray<string> Notes => Notice.Messages(Notices, warnings: false);

    /// <summary>What may make the reading of the table wrong. More may be added at its end.</summary>
    public ImmutableArray<string> Warnings => Notice.Messages(Notices, warnings: true);

    /// <summary>The notes and then the warnings, each with its code and the option that it concerns.</summary>
    public ImmutableArray<Notice> Notices => NoticeList.Join(_table.Notices);

    /// <summary>Reads the start of a table and chooses its columns. The stream stays the caller's to close.</summary>
    /// <param name="stream">The bytes of the table.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="options">The columns and rows to take; null finds them from the header.</param>
    /// <exception cref="InvalidFileException">The stream holds no table, or its columns are in doubt.</exception>
    public static SeriesTable Open(Stream stream, string source, SeriesReadOptions? options = null)
    {
        var table = Table.Open(stream, source, options);
        try
        {
            return new SeriesTable(table);
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    /// <summary>Yields the series in the order of their first rows, once. A bad row fails only its own series.</summary>
    /// <param name="gather">
    /// Reads the whole table first, so that the rows of a series may lie anywhere. That also happens unasked if the
    /// first rows are not grouped by id. Where that shows only later, see <see cref="SeriesEntry.IsRepeat"/>.
    /// </param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidFileException">The file itself is damaged, so that no further row can be read.</exception>
    /// <exception cref="InvalidOperationException">The table has been read before.</exception>
    public IEnumerable<SeriesEntry> Read(bool gather = false, CancellationToken cancellationToken = default) =>
        Read(gather, findsRepeats: true, cancellationToken);

    /// <summary>Frees what the table holds, but not the stream.</summary>
    public void Dispose() => _table.Dispose();

    /// <summary>Without <paramref name="findsRepeats"/> no id is remembered, for a caller that keeps them on disk.</summary>
    internal IEnumerable<SeriesEntry> Read(bool gather, bool findsRepeats, CancellationToken cancellationToken)
    {
        if (_started)
            throw new InvalidOperationException("A table can be read only once. Open it again.");

        _started = true;
        RowBlock block = _reader.NewBlock();
        bool any = false;
        if (_reader.Ids is { } ids && (gather || StartsUngrouped()))
        {
            _reader.ReadAllSeries(block, cancellationToken);
            foreach (RowBlock part in block.SplitById(ids.Labels))
            {
                cancellationToken.ThrowIfCancellationRequested();
                any = true;
                yield return Entry(part, isRepeat: false);
            }
        }
        else
        {
            var seen = new SeenIds();
            while (_reader.ReadOneSeries(block, cancellationToken))
            {
                any = true;
                yield return Entry(block, findsRepeats && block.Id is not null && !seen.Add(block.Id));
            }
        }

        if (!any)
            yield return Entry(block, isRepeat: false);
    }

    private bool StartsUngrouped()
    {
        ColumnProfile[] columns = _reader.Columns.Id;
        var seen = new HashSet<string>();
        string? last = null;
        for (int row = 0; row < columns[0].Texts.Count; row++)
        {
            string id = string.Join('/', Array.ConvertAll(columns, column => column.Texts[row]));
            if (id != last && !seen.Add(id))
                return true;

            last = id;
        }

        return false;
    }

    private SeriesEntry Entry(RowBlock block, bool isRepeat)
    {
        if (block.Faults.TryGetValue(0, out Notice? fault))
            return new SeriesEntry(block.Id, null, fault, isRepeat);

        try
        {
            SourcedSeries data = SeriesBuilder.Build(new CleanRows(_reader, block), isWholeTable: false);
            return new SeriesEntry(block.Id, data, null, isRepeat);
        }
        catch (InvalidFileException failure)
        {
            return new SeriesEntry(block.Id, null, failure.Notice, isRepeat);
        }
    }
}
