using System.Text;

namespace CtsFast.IO;

/// <summary>The cells of one row, and its line in the file, counted from 1.</summary>
internal sealed record TableRow(int Line, string[] Cells);

/// <summary>Splits delimited or aligned text into rows, leaving out empty lines and # comments.</summary>
internal static class TextTable
{
    private const char Whitespace = ' ';

    public static IEnumerable<TableRow> Rows(Stream stream, string source)
    {
        using var reader = new StreamReader(stream, Encoding.UTF8, true, 1 << 16, leaveOpen: true);
        char? separator = null;
        int line = 0;
        while (reader.ReadLine() is { } text)
        {
            line++;
            if (text.Contains('\0', StringComparison.Ordinal))
                throw new InvalidFileException($"{source} is not a text table. Export it as CSV.");

            if (text.AsSpan().TrimStart() is [] or ['#', ..])
                continue;

            separator ??= FindSeparator(text);
            yield return new TableRow(line, Split(text, separator.Value));
        }
    }

    private static char FindSeparator(string text)
    {
        foreach (char candidate in ";,\t")
        {
            if (Split(text, candidate).Length > 1)
                return candidate;
        }

        return Whitespace;
    }

    private static string[] Split(string text, char separator)
    {
        var cells = new List<string>();
        bool quoted = false;
        int start = 0;
        for (int i = 0; i <= text.Length; i++)
        {
            char next = i < text.Length ? text[i] : separator;
            quoted = i < text.Length && quoted != (next == '"');
            if (quoted || !(next == separator || (separator == Whitespace && next == '\t')))
                continue;

            if (separator != Whitespace || i > start)
                cells.Add(Unquote(text.AsSpan(start, i - start).Trim()));

            start = i + 1;
        }

        return [.. cells];
    }

    private static string Unquote(ReadOnlySpan<char> cell) =>
        cell is ['"', .. var inner, '"'] ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : cell.ToString();
}
