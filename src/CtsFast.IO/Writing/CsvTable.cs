using System.Buffers;
using System.Globalization;

namespace CtsFast.IO;

/// <summary>Writes a table as CSV (RFC 4180, with line feeds). What does not exist is an empty cell.</summary>
internal static class CsvTable
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void Write(Stream stream, ResultTable table)
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
        writer.Write(string.Join(',', table.Columns.Select(column => Escape(column.Name))));
        writer.Write('\n');
        Span<char> digits = stackalloc char[32];
        for (int row = 0; row < table.RowCount; row++)
        {
            for (int i = 0; i < table.Columns.Count; i++)
            {
                if (table.Columns[i] is TextColumn text)
                {
                    writer.Write(Escape(text.Values[row] ?? ""));
                }
                else if (table.Columns[i] is DateColumn dates)
                {
                    writer.Write(dates.Text(row));
                }
                else if (table.Columns[i] is BooleanColumn answers)
                {
                    writer.Write(answers.Values[row] ? "true" : "false");
                }
                else if (table.Columns[i] is OptionalBooleanColumn optional && optional.Values[row] is { } answer)
                {
                    writer.Write(answer ? "true" : "false");
                }
                else if (table.Columns[i] is CountColumn counts)
                {
                    writer.Write(counts.Values[row]?.ToString(CultureInfo.InvariantCulture));
                }
                else if (table.Columns[i] is NumberColumn numbers && double.IsFinite(numbers.Values[row]))
                {
                    numbers.Values[row].TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
                    writer.Write(digits[..length]);
                }

                writer.Write(i == table.Columns.Count - 1 ? '\n' : ',');
            }
        }
    }

    /// <summary>Quotes text where CSV needs it, and puts an apostrophe before what a spreadsheet would run.</summary>
    public static string Escape(string text)
    {
        bool formula = text is ['\t' or '\r', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..];
        if (formula && !(Cells.TryNumber(text, out double number) && double.IsFinite(number)))
            text = "'" + text;

        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
