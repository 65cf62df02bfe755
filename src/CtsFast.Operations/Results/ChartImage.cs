using System.Text;

namespace CtsFast.Operations;

/// <summary>One chart of a response. Immutable.</summary>
public sealed class ChartImage
{
    private readonly Chart _chart;

    internal ChartImage(Chart chart) => _chart = chart;

    /// <summary>What it shows.</summary>
    public string Title => _chart.Title;

    /// <summary>Draws it as an SVG document, with its title.</summary>
    public string ToSvg()
    {
        using var bytes = new MemoryStream();
        ChartSvg.WriteFile(bytes, _chart);
        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }
}
