using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Readable text: lines, wrapped paragraphs and aligned tables, with no control character let through.</summary>
internal class TextReport
{
    private const int PageWidth = 100;
    private const string Gap = "  ";

    private readonly TextWriter _writer;

    protected TextReport(TextWriter writer) => _writer = writer;

    public static void Write(Stream stream, Action<TextReport> write)
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 14, leaveOpen: true);
        write(new TextReport(writer));
    }

    public virtual void Line(string text = "")
    {
        _writer.Write(TerminalText.Clean(text).AsSpan().TrimEnd());
        _writer.Write('\n');
    }

    /// <summary>A line with an empty one above it.</summary>
    public virtual void Heading(string text)
    {
        Line();
        Line(text);
    }

    /// <summary>Wraps text at the page width. The first line starts with <paramref name="lead"/>; the rest align to it.</summary>
    public virtual void Paragraph(string text, string lead = "")
    {
        string line = lead;
        foreach (string word in text.Split(' '))
        {
            if (line.Length > lead.Length && line.Length + word.Length > PageWidth)
            {
                Line(line);
                line = new string(' ', lead.Length);
            }

            line += word + " ";
        }

        Line(line);
    }

    /// <summary>Aligns rows of cells: the first <paramref name="labelColumns"/> to the left, the others to the right.</summary>
    public void Table(IReadOnlyList<string[]> rows, int labelColumns = 1) =>
        Table(rows.Count, row => rows[row], column => column < labelColumns);

    /// <summary>Prints columns under their names. Cells are formatted twice, not kept: there may be millions.</summary>
    public void Table(ResultTable table)
    {
        Table(
            table.RowCount + 1,
            row => [.. table.Columns.Select(column => row == 0 ? column.Name : Cell(column, row - 1))],
            column => table.Columns[column] is TextColumn);
    }

    private static string Cell(ResultColumn column, int row) => column switch
    {
        TextColumn text => text.Values[row] ?? Figures.Absent,
        DateColumn dates => dates.Text(row) ?? Figures.Absent,
        BooleanColumn answers => answers.Values[row] ? "yes" : "no",
        NumberColumn { IsExact: true } numbers => Figures.Plain(numbers.Values[row]),
        NumberColumn numbers => Figures.Significant(numbers.Values[row]),
        _ => Figures.Absent,
    };

    protected virtual void Table(int rowCount, Func<int, string[]> cellsOf, Predicate<int> isLabel)
    {
        var widths = new List<int>();
        for (int row = 0; row < rowCount; row++)
        {
            string[] cells = cellsOf(row);
            for (int i = 0; i < cells.Length; i++)
            {
                if (i == widths.Count)
                    widths.Add(0);

                widths[i] = Math.Max(widths[i], TerminalText.Clean(cells[i]).Length);
            }
        }

        for (int row = 0; row < rowCount; row++)
        {
            string[] cells = Array.ConvertAll(cellsOf(row), TerminalText.Clean);
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = isLabel(i) ? cells[i].PadRight(widths[i]) : cells[i].PadLeft(widths[i]);
            }

            Line(Gap + string.Join(Gap, cells));
        }
    }
}
