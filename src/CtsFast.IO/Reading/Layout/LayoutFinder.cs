namespace CtsFast.IO;

/// <summary>Tries each separator on the first lines of a text, and keeps the one that explains the most data.</summary>
internal static class LayoutFinder
{
    private const int FirstWindow = 1 << 17;
    private const int ConvincingRows = 50;

    /// <summary>Null if the text holds no row of data. Only the given separator is tried, if there is one.</summary>
    public static TableLayout? Find(RowCursor cursor, byte? separator, char? decimalMark)
    {
        LineBuffer window = cursor.Buffer;
        window.Extend(FirstWindow);
        bool wasQuoted = separator is null && window.TryUnquoteLines();
        for (int size = FirstWindow; ; size = Math.Min(8 * size, ReadLimits.PreambleBytes))
        {
            window.Extend(size);
            TableLayout? layout = separator is { } known
                ? WithSeparator(cursor, known, mustSplit: false)
                : Best(cursor, decimalMark);
            if (window.ReachedEnd || layout?.RowCount >= ConvincingRows || size >= ReadLimits.PreambleBytes)
            {
                if (layout is not null)
                    DeclaredCodes.Find(window.Bytes.AsSpan(0, layout.Position), layout.MissingCodes);

                if (wasQuoted)
                    layout?.Notices.Note(NoteKind.QuotesRemoved, "Took off the quotes around whole rows.");

                return layout;
            }
        }
    }

    private static TableLayout? Best(RowCursor cursor, char? decimalMark)
    {
        if (IpacLayout.Find(cursor) is { } ipac)
            return ipac;

        ReadOnlySpan<byte> text = cursor.Buffer.Bytes.AsSpan(0, cursor.Buffer.Limit);
        TableLayout? best = null;
        foreach (byte separator in "\t;,| "u8)
        {
            bool possible = separator switch
            {
                RowCursor.Spaces when best is { IsEvident: true } => false,
                RowCursor.Spaces => best is null || text.ContainsAny((byte)' ', (byte)'\t') || IsOneColumnOfDecimals(best),
                (byte)',' when decimalMark == ',' => text.Contains((byte)'"'),
                _ => text.Contains(separator),
            };
            TableLayout? layout = possible ? WithSeparator(cursor, separator, separator != RowCursor.Spaces) : null;
            bool splits = layout is not null && (separator == RowCursor.Spaces || layout.Names.Length > 1);
            if (splits && layout!.Score > (best?.Score ?? 0))
                best = layout;
        }

        return best;
    }

    private static bool IsOneColumnOfDecimals(TableLayout layout) =>
        layout is { Separator: (byte)',', HasHeader: false, Names.Length: 2 };

    private static TableLayout? WithSeparator(RowCursor cursor, byte separator, bool mustSplit)
    {
        var layout = new TableLayout { Separator = separator, Names = [] };
        layout.Rewind(cursor);
        var body = new TableBody(cursor);
        // A separator that only a title or the header holds splits no row of a text.
        if (body.Rows.Count == 0 || (mustSplit && body.Rows.TrueForAll(row => row.Width == 1)))
            return null;

        new HeaderFinder(body, layout).Find();
        int width = layout.Names.Length;
        int shortRows = 0;
        bool even = true;
        foreach (RowShape row in body.Rows)
        {
            layout.Score += row.DataBytes;
            shortRows += row.Width < width ? 1 : 0;
            even &= row.Width == body.Width || row == body.Rows[^1];
        }

        bool spaced = separator == RowCursor.Spaces;
        layout.RowCount = body.Rows.Count;
        layout.IsEvident = even
            && width == body.Width
            && layout.HeaderLine + 1 == layout.Line
            && Array.Exists(layout.Names, ColumnNames.IsKnown)
            && !body.Shapes.Exists(row => row.Line == layout.HeaderLine && row.IsComment);
        layout.IsRagged = !spaced && (shortRows >= 3 || shortRows == body.Rows.Count);
        layout.Score *= (even ? (spaced ? 1.1 : 1.4) : 1) * HeaderBonus(layout, body);
        if (spaced && layout.DateAndClockColumn < 0)
            layout.Fences = AlignedColumns.Find(body, layout);

        if (body.RivalLine > 0)
        {
            layout.Notices.Note(
                NoteKind.TableChosen,
                $"Another table ends at line {body.RivalLine}, and was left out. To read it, save it on its own.");
        }

        return layout;
    }

    // Any one word passes for the header of one column. It outweighs a comma only where the first "column" does not rise.
    private static double HeaderBonus(TableLayout layout, TableBody body)
    {
        // A title may happen to have as many words as there are columns.
        bool apart = body.Shapes.Exists(row => row.Line == layout.HeaderLine + 1 && row.Filled == 0)
            && !Array.Exists(layout.Names, ColumnNames.IsKnown);
        if (!layout.HasHeader || layout.Names.Length > 1)
            return !layout.HasHeader ? 1 : apart && layout.Separator == RowCursor.Spaces ? 1.2 : 2;

        if (ColumnNames.IsValue(ColumnNames.Key(layout.Names[0])))
            return 2;
        double above = double.NegativeInfinity;
        foreach (RowShape row in body.Rows)
        {
            double whole = Math.Truncate(NumberText.Read(body.At(row)[0]).WithComma);
            if (whole <= above)
                return layout.Names[0].Contains(',', StringComparison.Ordinal) ? 1 : 2;

            above = whole;
        }

        return 1;
    }
}
