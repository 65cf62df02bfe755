namespace CtsFast.IO;

/// <summary>
/// The IPAC table format: keyword lines that start with a backslash, then up to four header lines (names, types, units,
/// null values) whose bars mark out the columns of the rows below.
/// </summary>
internal static class IpacLayout
{
    public static TableLayout? Find(RowCursor cursor)
    {
        new TableLayout { Separator = (byte)'\t', Names = [] }.Rewind(cursor);
        var headers = new List<string>();
        var fences = new List<int>();
        int headerLine = 0;
        while (cursor.Next())
        {
            ReadOnlySpan<byte> line = cursor.Raw;
            if (line.Trim((byte)' ') is [] or [(byte)'\\' or (byte)'#', ..])
                continue;

            if (line[0] != '|')
                return fences.Count > 1 && !line.Contains((byte)'|') ? Layout(cursor, headers, fences, headerLine) : null;

            if (headers.Count == 4)
                return null;

            headers.Add(Cells.Decode(line));
            headerLine = headers.Count == 1 ? cursor.Line : headerLine;
            for (int i = 0; headers.Count == 1 && i < line.TrimEnd((byte)' ').Length - 1; i++)
            {
                if (line[i] == '|')
                    fences.Add(i);
            }
        }

        return null;
    }

    private static TableLayout Layout(RowCursor firstRow, List<string> headers, List<int> fences, int headerLine)
    {
        return new TableLayout
        {
            Separator = RowCursor.Spaces,
            Names = Array.ConvertAll(headers[0].Split('|')[1..(fences.Count + 1)], name => name.Trim(' ', '-')),
            HasHeader = true,
            HeaderLine = headerLine,
            Fences = [.. fences],
            IsFixedWidth = true,
            Position = firstRow.Start,
            Line = firstRow.Line,
            RowCount = int.MaxValue,
            ColumnCodes = headers.Count == 4 ? headers[3].Split('|', StringSplitOptions.TrimEntries)[1..] : [],
        };
    }
}
