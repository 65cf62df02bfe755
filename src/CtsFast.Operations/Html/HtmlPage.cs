using System.Net;

namespace CtsFast.Operations;

/// <summary>
/// One HTML page that needs no network and runs no script. Every string that it is given is text, never markup. Parts flow
/// down the page, and half-width figures pair up where there is room. It is also a <see cref="TextReport"/>, so whatever
/// prints headings, lines and tables on a terminal can print them here.
/// </summary>
internal sealed class HtmlPage : TextReport
{
    private readonly TextWriter _html;
    private int _figures;

    private HtmlPage(TextWriter html)
        : base(html) => _html = html;

    public static void Write(Stream stream, string title, string subtitle, Action<HtmlPage> write)
    {
        using var html = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
        using var style = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("page.css")!);
        html.Write(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{Escape(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <header><h1>{Escape(title)}</h1><p>{Escape(subtitle)}</p></header>
            <main>

            """);
        write(new HtmlPage(html));
        html.Write("</main>\n<footer>Made with CtsFast.</footer>\n</body>\n</html>\n");
    }

    public void Section(string title) => Element("h2", title);

    public override void Heading(string text) => Element("h3", text);

    public override void Line(string text = "") => Element("p", text.Trim());

    public override void Paragraph(string text, string lead = "") => Line(lead + text);

    /// <summary>A sentence that stands out: good news, or a warning.</summary>
    public void Callout(string text, bool isGood) => Element("p", text, isGood ? "callout good" : "callout warning");

    /// <summary>Lines whose spacing matters, such as a model's text.</summary>
    public void Listing(IEnumerable<string> lines) =>
        _html.Write($"<pre>{string.Join('\n', lines.Select(line => Escape(line.Replace('\t', ' '))))}</pre>\n");

    /// <summary>A row of headline figures, each under its name.</summary>
    public void Facts(IEnumerable<(string Name, string Value)> facts)
    {
        _html.Write("<dl class=\"facts\">");
        foreach (var (name, value) in facts)
            _html.Write($"<div><dt>{Escape(name)}</dt><dd>{Escape(value)}</dd></div>");
        _html.Write("</dl>\n");
    }

    /// <summary>A chart under its title, and a line that says how to read it.</summary>
    public void Figure(Chart chart, string howToRead)
    {
        _html.Write(chart.IsWide ? "<figure class=\"wide\">" : "<figure class=\"half\">");
        Heading(chart.Title);
        string svg = ChartSvg.Inline(chart, $"figure{++_figures}");
        _html.Write(chart.Panels is null ? svg : $"<div class=\"panels\">{svg}</div>");
        Element("figcaption", howToRead);
        _html.Write("</figure>\n");
    }

    /// <summary>Keeps some parts together in half the page's width, beside a figure or another such box.</summary>
    public void Half(Action write)
    {
        _html.Write("<div class=\"half\">");
        write();
        _html.Write("</div>\n");
    }

    /// <summary>The first row is the header, unless the table is a list of names and numbers.</summary>
    protected override void Table(int rowCount, Func<int, string[]> cellsOf, Predicate<int> isLabel)
    {
        _html.Write("<div class=\"table\"><table>\n");
        for (int row = 0; row < rowCount; row++)
        {
            string[] cells = cellsOf(row);
            string tag = row == 0 && !(cells is [_, var second] && IO.Cells.TryNumber(second, out _)) ? "th" : "td";
            _html.Write("<tr>");
            for (int i = 0; i < cells.Length; i++)
                _html.Write($"<{tag}{(isLabel(i) ? " class=\"label\"" : "")}>{Escape(cells[i])}</{tag}>");
            _html.Write("</tr>\n");
        }

        _html.Write("</table></div>\n");
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(TerminalText.Clean(text));

    private void Element(string tag, string text, string? style = null)
    {
        if (text.Length > 0)
            _html.Write($"<{tag}{(style is null ? "" : $" class=\"{style}\"")}>{Escape(text)}</{tag}>\n");
    }
}
