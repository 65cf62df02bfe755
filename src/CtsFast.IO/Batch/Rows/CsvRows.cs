using System.Buffers;
using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace CtsFast.IO;

/// <summary>A batch's rows as lines of CSV, with the digits that its JSON has.</summary>
internal static class CsvRows
{
    public static byte[] Header(IReadOnlyList<BatchColumn> columns) =>
        Encoding.UTF8.GetBytes(string.Join(',', Array.ConvertAll([.. columns], column => CsvTable.Escape(column.Name))) + "\n");

    public static void Write(Row row, ArrayBufferWriter<byte> csv)
    {
        for (int i = 0; i < row.Columns.Length; i++)
        {
            string? text = row.Texts[i] is { Length: > 0 } given ? CsvTable.Escape(given) : null;
            Span<byte> cell = csv.GetSpan(1 + (text is null ? ShortestDouble.MostBytes : 3 * text.Length));
            int length = text is null ? Format(row.Numbers[i], row.Columns[i].Kind, cell) : Encoding.UTF8.GetBytes(text, cell);
            cell[length] = (byte)(i == row.Columns.Length - 1 ? '\n' : ',');
            csv.Advance(length + 1);
        }
    }

    /// <summary>The cells of a line: a string, double, long or bool by the column's kind, or null.</summary>
    public static object?[] Values(ReadOnlySpan<byte> line, IReadOnlyList<BatchColumn> columns)
    {
        var values = new object?[columns.Count];
        for (int column = 0; column < values.Length; column++)
        {
            int end = 0;
            for (bool quoted = false; quoted || line[end] is not ((byte)',' or (byte)'\n'); end++)
                quoted ^= line[end] == '"';

            string text = Encoding.UTF8.GetString(line[..end]);
            text = text is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"", StringComparison.Ordinal) : text;
            values[column] = end == 0 ? null : Parse(text, columns[column].Kind);
            line = line[(end + 1)..];
        }

        return values;
    }

    /// <summary>The value of a cell that is written as in CSV or JSON.</summary>
    public static object Parse(string text, ColumnType kind) => kind switch
    {
        ColumnType.Number => double.Parse(text, CultureInfo.InvariantCulture),
        ColumnType.Count => long.Parse(text, CultureInfo.InvariantCulture),
        ColumnType.Boolean => text == "true",
        _ => text,
    };

    private static int Format(double number, ColumnType kind, Span<byte> cell)
    {
        if (double.IsNaN(number))
            return 0;

        if (kind == ColumnType.Number)
            return ShortestDouble.Write(number, cell);

        if (kind == ColumnType.Count)
            return Utf8Formatter.TryFormat((long)number, cell, out int length) ? length : 0;

        ReadOnlySpan<byte> word = number == 0 ? "false"u8 : "true"u8;
        word.CopyTo(cell);
        return word.Length;
    }
}
