namespace CtsFast.IO;

/// <summary>
/// Judges the rows that are not plain data. Comments, empty rows and repeated headers are passed over. Other text is a
/// footer if no data follow it, and otherwise a fault, since it may be a damaged row.
/// </summary>
internal sealed class OddRows(Table table, int keyColumn, int valueColumn)
{
    private readonly RowCursor _row = table.Rows;
    private readonly int _width = table.Columns.Length;
    private readonly int _needed = Math.Max(1, Array.FindLastIndex(table.Columns, c => c.Filled > 0 || c.Name.Length > 0) + 1);
    private int _gapLine = -1;
    private int _repeatedHeaders;
    private int _comments;
    private int _footerLine;
    private string _footer = "";
    private bool _footerIsApart;

    /// <summary>Whether text has been met that is a fault unless it is the footer.</summary>
    public bool InFooter => _footerLine > 0;

    /// <summary>Whether another table has begun, which ends this one.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>Whether the row can be read, though it has more or fewer cells than the header.</summary>
    public bool HasUsableWidth()
    {
        bool spaced = _row.Separator == RowCursor.Spaces;
        ColumnProfile last = table.Columns[_needed - 1];
        if (_row.Count > _width)
        {
            // Remarks in the last column may hold the separator.
            bool remarks = last.IsText && last.Index != keyColumn && last.Index != valueColumn;
            return _row.IsEmptyFrom(_width) || (remarks && (spaced || Cells.KindOf(_row[last.Index]) == CellKind.Text));
        }

        bool lacksRemark = spaced && _row.Count == _width - 1 && _row.Count > 0 && last.IsText && !_row.IsUnterminated
            && (Cells.KindOf(_row[_row.Count - 1]) != CellKind.Text || table.Columns[_row.Count - 1].IsText);
        return !_row.IsComment && (_row.Count >= _needed || table.Layout.IsRagged || lacksRemark);
    }

    public string WidthComplaint() =>
        $"the row has {Phrases.Count(_row.Count, "cell")}, and the table has {_width}. "
        + (_row.IsUnterminated && _row.Count < _width
            ? "The file seems to be cut short: fetch it again, or delete that line."
            : "Give every row the same columns, with NA for what is missing.");

    /// <summary>Takes a row that gave no time or has the wrong width. False if it has to count as a row of data.</summary>
    public bool PassOver()
    {
        if (_row.IsComment || _row.IsEmptyFrom(0) || _row.IsRule())
        {
            _comments += _row.IsComment && _row.Raw.Count(_row.Separator) >= _width - 1 && LooksCommentedOut() ? 1 : 0;
            _gapLine = _row.Line;
            return true;
        }

        if (table.Layout.Headings.Contains(TableLayout.Heading(_row)))
        {
            _repeatedHeaders++;
            return true;
        }

        if (!IsRemark() && !(InFooter && _footerIsApart && _row.Count != _width))
            return false;

        if (!InFooter)
            (_footerLine, _footer, _footerIsApart) = (_row.Line, Cells.Decode(_row.Raw).Trim(), _gapLine == _row.Line - 1);

        var shape = new RowShape(_row, isComment: false);
        HasEnded = _footerIsApart && _width > 1 && shape.Data == 0 && shape.Filled == _width && NamesColumns();
        return true;
    }

    /// <summary>Whether the row's first words are those of a sum or a mean under the table.</summary>
    public bool IsSummary()
    {
        int first = 0;
        while (first < _row.Count && _row[first].IsEmpty)
            first++;

        return ColumnNames.Words(_row.Text(first)) is
            ["total" or "totals" or "sum" or "grand" or "mean" or "average" or "avg" or "median" or "min" or "max" or "minimum"
            or "maximum" or "count" or "sd" or "std" or "stdev" or "summe" or "gesamt" or "mittelwert" or "summa", ..];
    }

    /// <summary>The fault of text that turned out to have data below it.</summary>
    public Notice TakeFault()
    {
        string place = table.Place(_footerLine);
        _footerLine = 0;
        return new Notice(
            FileProblem.BadRow,
            $"{place}: {Phrases.Quote(_footer)} is not a row of the table, yet rows follow it. Correct it, or start it with #.");
    }

    public void Report()
    {
        if (_repeatedHeaders > 0)
        {
            table.Notices.Note(
                NoteKind.TextPassedOver, $"Passed over {Phrases.Count(_repeatedHeaders, "repeated header line")}.");
        }

        if (_comments > 0)
        {
            table.Notices.Note(
                NoteKind.TextPassedOver, $"Passed over {Phrases.Count(_comments, "commented row")} among the data.");
        }

        if (!InFooter)
            return;

        string rest = $"from {table.RowNoun} {_footerLine} on: {Phrases.Quote(_footer)}.";
        if (HasEnded)
            table.Notices.Warn(NoteKind.TableChosen, $"Left out another table {rest}");
        else
            table.Notices.Note(NoteKind.TextPassedOver, $"Left out a footer {rest}");
    }

    private bool LooksCommentedOut() => _row.Raw.ContainsAnyInRange((byte)'0', (byte)'9');

    private bool NamesColumns() => _row.Separator != RowCursor.Spaces || Array.Exists(_row.Texts(), ColumnNames.IsKnown);

    /// <summary>Whether the row is words, where a row of data would have a time and a value.</summary>
    private bool IsRemark()
    {
        if (IsSummary())
            return true;

        if (_row.IsUnterminated && _row.Count <= keyColumn && table.Columns[0].Texts.Exists(StartsWithFirstCell))
            return false;

        var shape = new RowShape(_row, isComment: false);
        bool hasValue = _row.Count == _width && Cells.KindOf(_row[valueColumn]) == CellKind.Number;
        bool keyIsWords = Cells.KindOf(_row[keyColumn]) == CellKind.Text && HasLetters(_row[keyColumn]);
        bool onlyWords = shape.Data == 0 && shape.Text != 0 && _row[keyColumn].IsEmpty && shape.Filled == 1;
        bool sentence = _row.Separator == RowCursor.Spaces && _row.Count > 1 && _row[1].Length > 2 && HasLetters(_row[1])
            && table.Columns.Length > 1 && table.Columns[1].IsNumeric && _row.Count != _width;
        return _width > 1 ? !hasValue && (keyIsWords || onlyWords || sentence) : _row.Raw.Trim((byte)' ').Contains((byte)' ');
    }

    private bool StartsWithFirstCell(string text) => text.StartsWith(_row.Text(0), StringComparison.Ordinal);

    // One letter may be the T of a date, or the e of a number, that was cut short.
    private static bool HasLetters(ReadOnlySpan<byte> cell)
    {
        int letters = 0;
        foreach (byte next in cell)
            letters += next >= 'A' ? 1 : 0;

        return letters > 1;
    }
}
