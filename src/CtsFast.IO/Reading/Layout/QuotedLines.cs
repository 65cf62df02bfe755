namespace CtsFast.IO;

/// <summary>
/// Rows that are each one quoted cell, as in "1,0.5". A spreadsheet saves them so when it has opened a table as one column.
/// </summary>
internal static class QuotedLines
{
    private const int LinesExamined = 20;

    /// <summary>Whether most of the last lines of a text, which are past any titles, are quoted rows.</summary>
    public static bool Fill(ReadOnlySpan<byte> text)
    {
        (int lines, int rows, int quoted) = (0, 0, 0);
        for (ReadOnlySpan<byte> rest = text.TrimEnd("\r\n"u8); lines < LinesExamined && !rest.IsEmpty; lines++)
        {
            int start = rest.LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
            ReadOnlySpan<byte> inside = Inside(rest[start..]);
            quoted += inside.IsEmpty ? 0 : 1;
            rows += IsRow(inside) ? 1 : 0;
            rest = rest[..start].TrimEnd("\r\n"u8);
        }

        // "1,5" is a row under "time,value", and otherwise a number with a decimal comma.
        return 2 * quoted > lines && (2 * rows > quoted || HasQuotedHeader(text));
    }

    /// <summary>Takes the quotes off whole lines in place, and fills their ends with spaces.</summary>
    public static void Unquote(Span<byte> text)
    {
        for (int end; (end = text.IndexOfAny((byte)'\n', (byte)'\r')) >= 0; text = text[(end + 1)..])
        {
            ReadOnlySpan<byte> inside = Inside(text[..end]);
            int length = 0;
            for (int i = 0; i < inside.Length; i += text[length - 1] == '"' ? 2 : 1)
                text[length++] = inside[i];

            if (length > 0)
                text[length..end].Fill((byte)' ');
        }
    }

    /// <summary>What stands between the quotes of a line that has one cell, but for empty ones after it; else nothing.</summary>
    private static ReadOnlySpan<byte> Inside(ReadOnlySpan<byte> line) =>
        line is [(byte)'"', ..] && line.TrimEnd(",;\t "u8) is [_, .. var inside, (byte)'"']
        && inside.Count((byte)'"') == 2 * inside.Count("\"\""u8)
            ? inside
            : [];

    private static bool IsRow(ReadOnlySpan<byte> inside) =>
        inside.ContainsAny(",;\t| "u8) && inside.ContainsAnyInRange((byte)'0', (byte)'9') && Cells.KindOf(inside) switch
        {
            CellKind.Text => true,
            CellKind.Date => inside.LastIndexOf((byte)',') is var comma and > 0 && inside[comma..] is [_, not (byte)' ', ..],
            _ => false,
        };

    private static bool HasQuotedHeader(ReadOnlySpan<byte> text)
    {
        for (int end; (end = text.IndexOfAny((byte)'\n', (byte)'\r')) >= 0; text = text[(end + 1)..])
        {
            ReadOnlySpan<byte> inside = Inside(text[..end]);
            if (Cells.KindOf(inside) == CellKind.Number)
                break;

            if (Cells.Decode(inside).Split(',') is [var first, _, ..]
                && ColumnNames.Key(first) is var key && (key == "t" || ColumnNames.IsTime(key) || key == "year"))
                return true;
        }

        return false;
    }
}
