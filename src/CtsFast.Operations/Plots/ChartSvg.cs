using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;

namespace CtsFast.Operations;

/// <summary>Draws charts as SVG: as a file, or as an element of a page.</summary>
internal static partial class ChartSvg
{
    private const int FullWidth = 940;
    private const int HalfWidth = 440;
    private const int PhoneWidth = 400;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    /// <summary>Writes one file with the charts under their titles: wide ones across it, and the others in pairs.</summary>
    public static void WriteFile(Stream stream, params Chart[] charts)
    {
        const int TitleHeight = 30;
        var background = new XElement(Svg + "rect", new XAttribute("width", "100%"), new XAttribute("height", "100%"));
        background.SetAttributeValue("fill", "#fff");
        var svg = new XElement(Svg + "svg", new XElement(Svg + "title", ChartModel.Plain(charts[0].Title, 200)), background);
        int left = 0, top = 0, bottom = 0;
        foreach (var (i, chart) in charts.Index())
        {
            int width = chart.IsWide || charts.Length == 1 ? FullWidth : FullWidth / 2;
            int height = charts.Length == 1 ? FullWidth / 2 : chart.Height + TitleHeight;
            if (left + width > FullWidth)
                (left, top) = (0, bottom);
            XElement drawing;
            if (chart.Panels is { } panels)
            {
                (drawing, height) = DrawPanels(panels, $"plot{i}", Svg);
            }
            else
            {
                PlotModel model = ChartModel.Of(chart, width, height);
                model.Title = ChartModel.Plain(chart.Title, width / 10);
                drawing = Draw(model, width, height, $"plot{i}", Svg);
            }

            drawing.SetAttributeValue("transform", $"translate({left},{top})");
            svg.Add(drawing);
            (left, bottom) = (left + width, Math.Max(bottom, top + height));
        }

        svg.SetAttributeValue("width", FullWidth);
        svg.SetAttributeValue("height", bottom);
        svg.SetAttributeValue("viewBox", $"0 0 {FullWidth} {bottom}");
        stream.Write(Encoding.UTF8.GetBytes(svg.ToString(SaveOptions.DisableFormatting) + "\n"));
    }

    /// <summary>
    /// An element whose ids start with a prefix. A wide chart would be illegible on a phone, so it is drawn a second time for
    /// one: the style sheet shows one drawing, and crops the element to it.
    /// </summary>
    public static string Inline(Chart chart, string prefix)
    {
        int width = chart.IsWide ? FullWidth : HalfWidth;
        var (drawing, fullHeight) = chart.Panels is { } panels
            ? DrawPanels(panels, prefix, XNamespace.None)
            : (Draw(ChartModel.Of(chart, width, chart.Height), width, chart.Height, prefix, XNamespace.None), chart.Height);
        var svg = new XElement(
            "svg", new XAttribute("role", "img"), new XAttribute("aria-label", ChartModel.Plain(chart.Title, 200)), drawing);
        svg.SetAttributeValue("viewBox", $"0 0 {width} {fullHeight}");
        if (chart is { IsWide: true, Panels: null })
        {
            const double Zoom = (double)FullWidth / PhoneWidth;
            int height = Math.Min(chart.Height, 320);
            XElement small = Draw(ChartModel.Of(chart, PhoneWidth, height), PhoneWidth, height, prefix + "s", XNamespace.None);
            drawing.SetAttributeValue("class", "for-desk");
            small.SetAttributeValue("class", "for-phone");
            small.SetAttributeValue("transform", $"scale({Figures.Plain(Zoom)})");
            svg.Add(small);
            svg.SetAttributeValue("viewBox", $"0 0 {FullWidth} {(int)(Zoom * height)}");
            svg.SetAttributeValue("preserveAspectRatio", "xMinYMin slice");
            svg.SetAttributeValue("style", $"--desk:{FullWidth}/{chart.Height};--phone:{PhoneWidth}/{height}");
        }

        return svg.ToString(SaveOptions.DisableFormatting);
    }

    /// <summary>A grid in the middle of the full width, with labels along its left and its foot, and its height.</summary>
    private static (XElement Drawing, int Height) DrawPanels(Chart?[,] panels, string prefix, XNamespace space)
    {
        const int Margin = ChartModel.PanelMargin, LargestSide = 260;
        int count = panels.GetLength(0), side = Math.Min(LargestSide, (FullWidth - Margin - 20) / count);
        int left = (FullWidth - Margin - (count * side)) / 2;
        var grid = new XElement(space + "g");
        for (int i = 0; i < panels.Length; i++)
        {
            var (row, column) = Math.DivRem(i, count);
            if (panels[row, column] is not { } panel)
                continue;
            PlotModel model = ChartModel.OfPanel(panel, side, labelsX: row == count - 1, labelsY: column == 0);
            XElement drawing = Draw(model, side + Margin - 4, side + Margin - 4, $"{prefix}p{i}", space);
            drawing.SetAttributeValue("transform", $"translate({left + (column * side)},{row * side})");
            grid.Add(drawing);
        }

        return (grid, (count * side) + Margin);
    }

    /// <summary>OxyPlot's drawing as a group, with ids of its own and coordinates to a tenth of a pixel.</summary>
    private static XElement Draw(PlotModel model, int width, int height, string prefix, XNamespace space)
    {
        XElement group = XElement.Parse(SvgExporter.ExportToString(model, width, height, isDocument: false, new WideLetters()));
        if (model.GetLastPlotException() is { } failure)
            throw new ComputationException($"A plot could not be drawn: {failure.Message}");

        group.RemoveAttributes();
        foreach (XElement element in group.DescendantsAndSelf())
        {
            element.Name = space + (element == group ? "g" : element.Name.LocalName);
            element.Attributes("shape-rendering").Where(hint => hint.Value == "geometricPrecision").Remove();
            foreach (XAttribute attribute in element.Attributes())
            {
                attribute.Value = attribute.Name.LocalName switch
                {
                    "id" => $"{prefix}-{attribute.Value}",
                    "clip-path" => attribute.Value.Replace("#", $"#{prefix}-", StringComparison.Ordinal),
                    "points" or "cx" or "cy" or "transform" => FineDigits().Replace(attribute.Value, ""),
                    _ => attribute.Value,
                };
            }
        }

        return group;
    }

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex FineDigits();

    /// <summary>The reader's font is unknown, so text is given the room that it takes in a wide one.</summary>
    private sealed class WideLetters() : PdfRenderContext(1, 1, OxyColors.Undefined)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(ChartModel.LetterWidth * fontSize * (text?.Length ?? 0), 1.15 * fontSize);
    }
}
