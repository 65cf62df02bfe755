namespace CtsFast.IO;

/// <summary>Tells the names of the columns from the titles, units and comments above the data.</summary>
internal sealed class HeaderFinder(TableBody body, TableLayout layout)
{
    private const int LinesTried = 5;

    private int _first = body.First;

    private bool IsSpaced => layout.Separator == RowCursor.Spaces;

    public void Find()
    {
        RowShape? header = Choose(comments: false) ?? NumberedHeader() ?? Choose(comments: true);
        if (header is null)
        {
            // A line such as a count of the rows may stand above a bare table.
            while (body.Rows.Count > 2 && body.Rows[0].Width < body.Width && body.Rows[0].Filled == 1)
                DropFirstRow();

            layout.Names = TableLayout.Unnamed(BareWidth());
        }

        // In a single column an empty line is a missing value, even straight after the header. Without a header, one at
        // the top counts only where others stand among the values.
        int last = body.Shapes.IndexOf(body.Rows[^1]);
        bool keepsEmptyLines = header is not null
            || (body.Width == 1 && body.Shapes.FindIndex(_first, last - _first, row => row is { Filled: 0, Width: > 0 }) >= 0);
        while (keepsEmptyLines && _first > 0 && body.Shapes[_first - 1] is { Filled: 0, Width: > 0 })
            _first--;

        layout.HasHeader = header is not null;
        layout.HeaderLine = header?.Line ?? 0;
        (layout.Position, layout.Line) = (body.Shapes[_first].Position, body.Shapes[_first].Line);
        NoteLinesAbove(header);
    }

    private int BareWidth()
    {
        // Words at the end of a line are one remark, and some rows may have none.
        int width = body.Width;
        while (IsSpaced && width is > 2 and <= 64 && body.DataColumns >> (width - 2) == 0)
            width--;

        return width;
    }

    private void DropFirstRow()
    {
        body.Rows.RemoveAt(0);
        _first = body.Shapes.IndexOf(body.Rows[0]);
    }

    private void NoteLinesAbove(RowShape? header)
    {
        int passed = 0;
        for (int i = 0; i < _first; i++)
        {
            RowShape shape = body.Shapes[i];
            if (shape.IsNeutral)
                continue;

            passed += shape == header ? 0 : 1;
            if (_first - i <= 2 * LinesTried)
                layout.Headings.Add(TableLayout.Heading(body.At(shape)));
        }

        if (passed > 0)
        {
            layout.Notices.Note(
                NoteKind.TextPassedOver,
                $"The data start at line {layout.Line}, below {Phrases.Count(passed, "line")} of other text.");
        }

        if (header is null && _first > 0 && body.Shapes[_first - 1] is { Filled: > 1 } above
            && Array.Exists(body.At(above).Texts(), ColumnNames.IsKnown))
        {
            layout.Notices.Note(
                NoteKind.TextPassedOver,
                $"Line {above.Line} is not taken as the header, as it has {above.Filled} names for {body.Width} columns.");
        }
    }

    /// <summary>Of the nearest lines that could name the columns, the one most like names and least like units.</summary>
    private RowShape? Choose(bool comments)
    {
        RowShape? best = null;
        int bestScore = int.MinValue;
        for (int i = _first - 1, tried = 0; i >= 0 && tried < LinesTried; i--)
        {
            RowShape shape = body.Shapes[i];
            if (bestScore > 0 && shape.Filled == 0 && !(comments && shape.IsComment))
                break;

            if (shape.IsComment != comments || (!comments && shape.Filled == 0))
                continue;

            tried++;
            if (shape.DataIn(body.DataColumns) > shape.TextIn(body.DataColumns))
                break;

            string[] cells = comments ? CommentedNames(shape) : body.At(shape).Texts();
            bool isProse = (comments || (IsSpaced && best is not null)) && IsSentence(cells);
            if (isProse || Match(cells, shape, out int joined) is not { } names)
                continue;

            int score = Likeness(names[..Math.Min(names.Length, body.Width)]);
            if (score > bestScore)
                (best, bestScore, layout.Names, layout.DateAndClockColumn) = (shape, score, names, joined);
        }

        return best;
    }

    /// <summary>A first row such as "time,450,550", whose later names are whole numbers.</summary>
    private RowShape? NumberedHeader()
    {
        RowShape top = body.Rows[0];
        string[] names = body.At(top).Texts();
        bool counts = names is ["", "0", ..] && (names.Length == 2 || names[2] == "1");
        bool wordFirst = top.TextIn(body.DataColumns & 1) > 0 && !names[0].AsSpan().ContainsAnyInRange('0', '9');
        bool named = counts || (wordFirst && (ColumnNames.IsKnown(names[0]) || top.TextIn(body.DataColumns) > 1));
        if (!named || body.Rows.Count < 2 || top.Width != body.Width)
            return null;

        DropFirstRow();
        layout.Names = names;
        return top;
    }

    private static bool IsSentence(string[] cells) =>
        Array.Exists(cells, ColumnNames.IsProse)
        || (Array.Exists(Words(string.Join(' ', cells)), ColumnNames.IsProse) && !Array.Exists(cells, ColumnNames.IsKnown));

    private static int Likeness(string[] names)
    {
        int score = 0;
        for (int i = 0; i < names.Length; i++)
        {
            if (names[i].Length > 0 && Array.IndexOf(names, names[i], 0, Math.Min(i, 64)) < 0)
                score += ColumnNames.IsUnit(names[i]) ? 0 : ColumnNames.IsKnown(names[i]) ? 4 : 2;
        }

        return score;
    }

    private string[] CommentedNames(RowShape shape)
    {
        string text = Cells.Decode(body.At(shape).Raw).TrimStart('#', '%', '!', '/', ' ');
        int colon = text.IndexOf(':', StringComparison.Ordinal);
        if (colon >= 0 && text[..colon].Trim().ToUpperInvariant() is "COLUMNS" or "FIELDS" or "FORMAT")
            text = text[(colon + 1)..];

        char separator = !IsSpaced && text.Contains((char)layout.Separator) ? (char)layout.Separator : ',';
        string[] cells = text.Contains(separator) ? text.Split(separator) : Words(text);
        return Array.ConvertAll(cells, cell => cell.Trim().Trim('"'));
    }

    private static string[] Words(string text) => text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The names, one for each column, that the cells of a line give; null if they cannot be a header.</summary>
    private string[]? Match(string[] cells, RowShape shape, out int dateAndClock)
    {
        dateAndClock = -1;
        int filled = Array.FindAll(cells, cell => cell.Length > 0).Length;
        bool besideRowNames = cells is ["", not ""] && body.Width == 2;
        int dataColumns = body.Rows[0].DataIn(body.DataColumns);
        if (filled == 0 || (filled == 1 && body.Rows[0].Filled > 1 && !besideRowNames && !HasRowNames(cells, shape, dataColumns)))
            return null;

        if (cells.Length == body.Width)
            return cells;

        if (IsSpaced && Regroup(cells, shape) is { } regrouped)
            return regrouped;

        dateAndClock = IsSpaced ? DateAndClock(cells.Length) : -1;
        if (dateAndClock >= 0)
            return cells;

        if (HasRowNames(cells, shape, dataColumns))
            return ["", .. cells];

        if (shape.IsComment)
            return null;

        if (IsSpaced)
        {
            bool remarksLast = cells.Length <= 64 && body.DataColumns >> (cells.Length - 1) == 0 && cells.Length < body.Width;
            bool blanks = cells.Length > body.Width && body.Rows.Exists(row => row.Width == cells.Length);
            return remarksLast || blanks ? cells : null;
        }

        bool covers = body.Rows.TrueForAll(row => row.Used <= cells.Length);
        return covers || Array.Exists(cells, ColumnNames.IsKnown) ? cells : null;
    }

    /// <summary>Puts names that hold spaces together again: "Time (s)", or names set apart by wider gaps.</summary>
    private string[]? Regroup(string[] words, RowShape shape)
    {
        var names = new List<string>();
        foreach (string word in words)
        {
            ReadOnlySpan<char> last = names.Count > 0 ? names[^1] : "";
            if (names.Count > 0 && (last.LastIndexOfAny('(', '[') > last.LastIndexOfAny(')', ']') || word is ['(' or '[', ..]))
            {
                names[^1] += " " + word;
            }
            else
            {
                names.Add(word);
            }
        }

        if (names.Count == body.Width)
            return [.. names];

        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        string[] spaced = Cells.Decode(body.At(shape).Raw).TrimStart('#', '%').Split(["  ", "\t"], Tidy);
        return spaced.Length == body.Width && (spaced.Length > 1 || !shape.IsComment) ? spaced : null;
    }

    /// <summary>The column in which one name stands over a date and a clock; -1 if there is none.</summary>
    private int DateAndClock(int nameCount)
    {
        RowCursor row = body.At(body.Rows[0]);
        for (int i = 0; i + 1 < row.Count; i++)
        {
            if (Cells.KindOf(row[i]) == CellKind.Date && Cells.KindOf(row[i + 1]) == CellKind.Clock)
                return row.Count - 1 == nameCount ? i : -1;
        }

        return -1;
    }

    /// <summary>R and pandas write no name above their row names, which are quoted, words, or count the rows.</summary>
    private bool HasRowNames(string[] cells, RowShape header, int dataColumns)
    {
        if (cells.Length != body.Width - 1 || !body.Rows.Exists(row => row.Used == body.Width))
            return false;

        bool counts = cells.Length > 1 && CountsRows(cells, header);

        // Under "time,value", the rows "1,2,5" and "2,3,5" more likely hold decimal commas than row names.
        counts &= layout.Separator != ',' || body.Rows.Exists(row => body.At(row).Raw.Contains((byte)'.'));
        RowCursor first = body.At(body.Rows[0]);
        bool quoted = first.HadQuotes && first.Raw is [(byte)'"', ..] && Cells.KindOf(first[0]) != CellKind.Date;
        bool words = (body.DataColumns & 1) == 0 && dataColumns == cells.Length && cells.Length > 1;
        return counts || words || (quoted && (cells.Length > 1 || first.Raw.StartsWith("\"1\""u8)));
    }

    /// <summary>Whether the first column numbers the rows: from 1, or from anywhere under indented names.</summary>
    private bool CountsRows(string[] cells, RowShape header)
    {
        ReadOnlySpan<byte> line = body.At(header).Raw;
        bool isKnown = Array.Exists(cells, ColumnNames.IsKnown);
        bool isFlush = line.Length == body.At(body.Rows[0]).Raw.Length;
        bool isPrinted = IsSpaced && line is [(byte)' ', ..] && (isFlush || Array.TrueForAll(cells, ColumnNames.IsKnown));

        // Between spaces, a title may happen to have one word fewer than there are columns.
        bool counts = !IsSpaced || isPrinted || line is [(byte)'"', ..] || isKnown;
        double above = -1;
        for (int i = 0; i < body.Rows.Count && counts; i++)
        {
            double number = NumberText.Read(body.At(body.Rows[i])[0]).Either;
            counts = isPrinted ? number > above && double.IsInteger(number) : number == i + 1;
            above = number;
        }

        return counts;
    }
}
