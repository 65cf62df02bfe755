using System.Runtime.CompilerServices;

namespace CtsFast.IO;

/// <summary>Turns the chosen cells of a table's rows into numbers.</summary>
internal sealed class RowReader
{
    private const int MostWatchedLabels = 1000;

    private readonly Table _table;
    private readonly RowCursor _row;
    private readonly TimeCells? _time;
    private readonly NumberCells[] _numbers;
    private readonly RowCondition[] _conditions;
    private readonly LabelCells[] _watched;
    private readonly OddRows _odd;
    private readonly DateOrderFinder? _dateOrder;
    private readonly LikeRows? _likeRows;

    /// <summary>The column whose &lt; or &gt; marks the value as a limit; −1 if there is none.</summary>
    private readonly int _limitFlags = -1;
    private bool _reported;
    private int _emptyLinesAtEnd;

    public RowReader(Table table, ColumnChoice columns)
    {
        _table = table;
        _row = table.Rows;
        Columns = columns;
        _time = columns.Time.Length > 0 ? new TimeCells(table, columns.Time) : null;
        _numbers = [.. columns.Numbers.ConvertAll(column => new NumberCells(table, column))];
        _conditions = [.. table.Conditions];
        _watched = [.. columns.Watched.ConvertAll(column => new LabelCells([column]))];
        Ids = columns.Id.Length > 0 ? new LabelCells(columns.Id) : null;
        Bands = columns.Band is null ? null : new LabelCells([columns.Band]);
        _dateOrder = _time is { IsDates: true } ? new DateOrderFinder(table.Options.DateOrder, _time.Column) : null;
        int value = columns.Numbers.Count > 0 ? columns.Numbers[0].Index : 0;
        _odd = new OddRows(table, _time?.Column.Index ?? value, value);
        List<ColumnProfile> labels = [.. columns.Id, .. columns.Watched];
        labels.AddRange(table.Conditions.ConvertAll(condition => condition.Column));
        if (columns.FindLimitFlags(table.Columns) is { } flags)
        {
            _limitFlags = flags.Index;
            labels.Add(flags);
        }

        if (columns.Band is not null)
            labels.Add(columns.Band);
        table.Want([.. columns.Time, .. columns.Numbers, .. labels]);
        _likeRows = _time?.Plain is { } times ? new LikeRows(_row, table.Columns.Length, [times, .. _numbers], labels) : null;
    }

    public Table Table => _table;

    public ColumnChoice Columns { get; }

    public LabelCells? Ids { get; }

    public LabelCells? Bands { get; }

    public RowBlock NewBlock() => new(_numbers.Length, _dateOrder is not null || Ids is not null || Bands is not null);

    /// <summary>Reads all the rows, and throws at the first fault.</summary>
    public RowBlock ReadAll(CancellationToken cancellation)
    {
        RowBlock block = NewBlock();
        Read(block, Scope.UntilFault, cancellation);
        foreach (Notice fault in block.Faults.Values)
            throw new InvalidFileException(fault);

        return block;
    }

    /// <summary>Reads all the rows, and keeps the faults by id.</summary>
    public void ReadAllSeries(RowBlock block, CancellationToken cancellation) => Read(block, Scope.Everything, cancellation);

    /// <summary>Reads the rows up to the next change of id. False if there were none.</summary>
    public bool ReadOneSeries(RowBlock block, CancellationToken cancellation)
    {
        Read(block, Scope.OneId, cancellation);
        return block.Count > 0 || block.Faults.Count > 0;
    }

    /// <summary>Turns the times of a block into the engine's.</summary>
    public TimeAxis SettleTimes(RowBlock block) => new TimeSettler(_table, _time, _dateOrder).Settle(block);

    private enum Scope
    {
        UntilFault,
        Everything,
        OneId,
    }

    private void Read(RowBlock block, Scope scope, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        block.Clear();
        RowCursor row = _row;
        int width = _table.Columns.Length;
        while (!_odd.HasEnded && row.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            WrittenDate time = default;
            Sentence? fault = null;
            bool plain = row.Count == width && _time is not null && _time.TryRead(row, out time) && !double.IsNaN(time.Seconds);
            if (!plain && !Admit(out time, out fault))
                continue;

            if (_odd.InFooter)
                block.Faults.TryAdd(LastId(block, scope), _odd.TakeFault());

            if (_conditions.Length > 0 && fault is null && !MeetsConditions())
                continue;

            int id = 0;
            if (Ids is not null && scope != Scope.OneId)
            {
                id = Ids.Number(row);
            }
            else if (Ids is not null && !Ids.IsAsBefore(row) && StartsAnotherSeries(block))
            {
                row.Repeat();
                return;
            }

            if (scope == Scope.OneId && Ids is not null)
                block.Id ??= Ids.Text(row);

            fault ??= Store(block, time, id);
            if (fault is not null)
                block.Faults.TryAdd(id, Located(fault));

            if (scope == Scope.UntilFault && block.Faults.Count > 0)
                return;

            if (plain && fault is null && !_odd.InFooter && block.Reasons[block.Count - 1] == SkipReason.None)
                _likeRows?.Read(block);
        }

        block.Count -= Math.Min(block.Count, _emptyLinesAtEnd);
        Report();
    }

    private int LastId(RowBlock block, Scope scope) =>
        Ids is not null && scope != Scope.OneId && block.Count > 0 ? block.Ids[block.Count - 1] : 0;

    private bool StartsAnotherSeries(RowBlock block)
    {
        if (block.Id is not null && Ids!.Text(_row) != block.Id)
            return true;

        Ids!.Remember(_row);
        return false;
    }

    /// <summary>Looks closely at a row that is not plain. False if it is no row of data.</summary>
    private bool Admit(out WrittenDate time, out Sentence? fault)
    {
        (time, fault) = (default, null);
        bool fits = _row.Count == _table.Columns.Length || _odd.HasUsableWidth();
        bool readable = fits && (_time is null ? HasValueOrIsGap() : _time.TryRead(_row, out time));
        if (readable && !double.IsNaN(time.Seconds) && !(_odd.InFooter && _row.Count != _table.Columns.Length))
        {
            bool isEmptyLine = _conditions.Length == 0 && _time is null && _row.Raw.Trim(" \t"u8).IsEmpty;
            _emptyLinesAtEnd = isEmptyLine ? _emptyLinesAtEnd + 1 : 0;
            return true;
        }

        if (_odd.PassOver())
            return false;

        fault = !fits ? Sentence.Of(_odd.WidthComplaint()) : readable ? null : _time?.Complaint(_row);
        return !fits || MeetsConditions();
    }

    /// <summary>Without times, an empty line is a missing value in a single column, and nothing among several.</summary>
    private bool HasValueOrIsGap() => _numbers.Length > 0
        && _numbers[0].TryRead(_row, out _)
        && (_table.Columns.Length == 1 ? !_odd.InFooter || !_row.IsEmptyFrom(0) : _row.Count > 1 && !_odd.IsSummary())
        && !_row.IsRule();

    private bool MeetsConditions()
    {
        foreach (RowCondition condition in _conditions)
        {
            if (!condition.IsMet(_row))
                return false;
        }

        return true;
    }

    /// <summary>Adds the row to the block, and gives its fault if it has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Sentence? Store(RowBlock block, WrittenDate time, int id)
    {
        int at = block.Count;
        if (at == block.Lines.Length)
            Grow(block);

        RowCursor row = _row;
        block.Lines[at] = row.Line;
        block.Times[at] = time.Seconds;
        block.Reasons[at] = SkipReason.None;
        for (int i = 0; i < _numbers.Length; i++)
        {
            if (!_numbers[i].TryRead(row, out double number) && !double.IsNaN(time.Seconds))
                return Complaint(_numbers[i]);

            block.Numbers[i][at] = number;
            if (double.IsNaN(number) && i == 0)
                block.Reasons[at] = ReasonForNoValue(row[_numbers[0].Column.Index]);
        }

        if (_limitFlags >= 0 && row[_limitFlags].Trim((byte)' ') is [(byte)'<' or (byte)'>'])
            (block.Numbers[0][at], block.Reasons[at]) = (double.NaN, SkipReason.Limit);

        if (block.HasLabels)
        {
            if (time.IsOpen && !double.IsNaN(time.Seconds) && !_dateOrder!.Add(time.Parts))
                return DateComplaint();

            block.DateParts[at] = time.Parts;
            block.Bands[at] = Bands?.Number(row) ?? 0;
            block.Ids[at] = id;
        }

        foreach (LabelCells labels in _watched)
        {
            if (labels.Labels.Count < MostWatchedLabels && !double.IsNaN(time.Seconds) && block.Reasons[at] == SkipReason.None)
                labels.Number(row);
        }

        block.Count++;
        return null;
    }

    private SkipReason ReasonForNoValue(ReadOnlySpan<byte> cell) =>
        Cells.IsLimit(cell) ? SkipReason.Limit : _numbers[0].Missing.IsDeclared(cell) ? SkipReason.Code : SkipReason.NoValue;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Sentence Complaint(NumberCells cells) =>
        $"{Phrases.Quote(_row.Text(cells.Column.Index))} in {cells.Column.Description} " +
        $"{cells.Complaint(_row[cells.Column.Index])}";

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Notice Located(Sentence fault) => new(FileProblem.BadRow, $"{_table.Place(_row.Line)}: {fault}");

    // Kept out of line, as are the others that build text, so that the hot loop has no buffers to clear.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Sentence DateComplaint() =>
        $"the date {Phrases.Quote(_row.Text(_time!.Column.Index))} does not exist in {_dateOrder!.Origin}. Correct it.";

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(RowBlock block)
    {
        if (block.Count >= ReadLimits.RowsInMemory)
        {
            throw new InvalidFileException(
                FileProblem.OverLimit,
                $"{_table.Place(_row.Line)}: there are over {ReadLimits.RowsInMemory / 1_000_000} million rows " +
                "to hold at once, the limit. Split the file, or sort it by id.");
        }

        block.Grow();
    }

    private void Report()
    {
        if (_reported)
            return;

        _reported = true;
        _odd.Report();
        if (_emptyLinesAtEnd > 0)
        {
            _table.Notices.Note(
                NoteKind.TextPassedOver,
                $"Left out {Phrases.Count(_emptyLinesAtEnd, "empty line")} at the end. NA keeps a value's place.");
        }

        foreach (LabelCells watched in _watched)
        {
            if (watched.Labels.Count > 1)
                _table.Notices.Note(NoteKind.MixedSeries, MixedSeries.Doubt(watched, Columns.Use));
        }
    }
}
