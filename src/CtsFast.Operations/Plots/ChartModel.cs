using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace CtsFast.Operations;

/// <summary>Turns a chart into OxyPlot's model of it, at one width.</summary>
internal sealed class ChartModel
{
    /// <summary>The width of a digit, as a share of the font size.</summary>
    public const double LetterWidth = 0.62;

    /// <summary>The room for the labels of a grid of panels, to its left and below it.</summary>
    public const int PanelMargin = 84;

    /// <summary>Past this many, points are drawn as the range of each column of pixels, with a dot at both ends.</summary>
    private const int MostPoints = 1500;
    private const int MostTitleLength = 60;
    private const double FontSize = 13;
    private const double PixelsPerLetter = LetterWidth * FontSize;

    private static readonly double[] Dashes = [5, 4];

    private readonly PlotModel _model;
    private readonly AxisScale _x, _y;
    private readonly int _width;

    private ChartModel(Chart chart, int width, int height, (bool X, bool Y)? panelLabels = null)
    {
        _width = width;
        _x = ScaleOf(
            chart, vertical: false, chart.Layers.Exists(layer => layer.Kind == LayerKind.Bars) || !chart.IsWide ? 0.04 : 0.01);
        _y = ScaleOf(chart, vertical: true, 0.05);
        _model = new PlotModel
        {
            DefaultFont = "Arial, Helvetica, sans-serif",
            DefaultFontSize = FontSize,
            TextColor = Palette.Text,
            TitleFontSize = 16,
            PlotAreaBorderColor = Palette.Muted,
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            Padding = new OxyThickness(2, 6, 2, 2),
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        _model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = FontSize,
            LegendItemSpacing = 10,
            LegendMargin = 2,
            LegendPadding = 2,
            LegendLineSpacing = 3,
        });
        if (panelLabels is var (labelsX, labelsY))
            AddPanelAxes(chart, labelsX, labelsY);
        else
            AddAxes(chart, height);
        chart.Layers.ForEach(Draw);
        foreach (Rule rule in chart.Rules)
        {
            double place = (rule.IsVertical ? _x : _y).Place(rule.Value);
            DataPoint[] ends = rule.IsVertical ? [new(place, 0), new(place, 1)] : [new(0, place), new(1, place)];
            AddLine(ends, rule.Color, 1, rule.Label).Dashes = Dashes;
        }
    }

    public static PlotModel Of(Chart chart, int width, int height) => new ChartModel(chart, width, height)._model;

    /// <summary>
    /// A square panel of some side, in a drawing that is larger by <see cref="PanelMargin"/> to the left and below.
    /// </summary>
    public static PlotModel OfPanel(Chart chart, int side, bool labelsX, bool labelsY) =>
        new ChartModel(chart, side, side, (labelsX, labelsY))._model;

    /// <summary>Text that XML can hold and OxyPlot will not take for a subscript or superscript, cut to a length.</summary>
    public static string Plain(string text, int length = MostTitleLength)
    {
        System.Text.Rune[] letters =
            [.. TerminalText.Clean(text).EnumerateRunes().Where(rune => rune.Value is not (0xFFFE or 0xFFFF))];
        return (string.Concat(letters.Take(length)) + (letters.Length > length ? "…" : ""))
            .Replace("_{", "_\u200B{", StringComparison.Ordinal)
            .Replace("^{", "^\u200B{", StringComparison.Ordinal);
    }

    private static AxisScale ScaleOf(Chart chart, bool vertical, double margin)
    {
        IReadOnlyList<double> rules = [.. chart.Rules.Where(rule => rule.IsVertical != vertical).Select(rule => rule.Value)];
        IEnumerable<IReadOnlyList<double>> layers = vertical
            ? chart.Layers.SelectMany(layer => new[] { layer.Y, layer.Upper ?? [] })
            : chart.Layers.Select(layer => layer.X).Distinct();
        return new AxisScale(vertical ? chart.Y : chart.X, layers.Append(rules), margin);
    }

    private static int Longest(List<(double Place, string Label)> ticks) =>
        ticks.Select(tick => tick.Label.Length).DefaultIfEmpty(1).Max();

    private void AddAxes(Chart chart, int height)
    {
        List<(double Place, string Label)> up = _y.Ticks(Math.Max(3, (height - 70) / 36));
        for (int most = 4; up.Count < 3 && most < 9; most++)
            up = _y.Ticks(most);
        double left = 34 + (Math.Max(Longest(up), chart.IsWide && _width > 600 ? 5 : 3) * PixelsPerLetter);
        List<(double Place, string Label)> across = [];
        for (int most = _width / 55; most >= 2; most--)
        {
            across = _x.Ticks(most);
            if (across.Count * ((Longest(across) * PixelsPerLetter) + 16) < _width - left)
                break;
        }

        // The last label is centred on its tick, and must not run off the edge.
        double overhang = across is [.., var (place, label)]
            ? (label.Length * PixelsPerLetter / 2) - ((1 - place) * (_width - left))
            : 0;
        _model.PlotMargins = new OxyThickness(left, 4, Math.Max(8, overhang + 2), 46);
        _model.Axes.Add(new TickedAxis(AxisPosition.Bottom, Plain(chart.X.Title, (int)(_width / PixelsPerLetter) - 8), across));
        _model.Axes.Add(new TickedAxis(AxisPosition.Left, Plain(chart.Y.Title, (int)((height - 50) / PixelsPerLetter)), up));
    }

    private void AddPanelAxes(Chart chart, bool labelsX, bool labelsY)
    {
        _model.PlotMargins = new OxyThickness(PanelMargin, 4, 4, PanelMargin);
        _model.Padding = new OxyThickness(0);
        _model.DefaultFontSize = _width < 160 ? 10 : 12;
        foreach (var (scale, axis, position, isLabelled) in
            new[] { (_x, chart.X, AxisPosition.Bottom, labelsX), (_y, chart.Y, AxisPosition.Left, labelsY) })
        {
            List<(double Place, string Label)> ticks = [];
            for (int most = Math.Clamp(_width / 45, 3, 5); axis.Title.Length > 0 && ticks.Count < 2 && most < 9; most++)
                ticks = scale.Ticks(most).FindAll(tick => tick.Place is > 0.03 and < 0.97);
            bool isAcross = position == AxisPosition.Bottom;
            double labelRoom = Longest(ticks) * LetterWidth * _model.DefaultFontSize * (isAcross ? Math.Sqrt(0.5) : 1);
            ticks = isLabelled ? ticks : ticks.ConvertAll(tick => (tick.Place, ""));
            _model.Axes.Add(new TickedAxis(position, isLabelled ? Plain(axis.Title, 22) : "", ticks)
            {
                // The titles line up, whatever the length of each panel's labels.
                Angle = isAcross ? -45 : 0,
                AxisTitleDistance = Math.Max(4, (isAcross ? 36 : 46) - labelRoom),
            });
        }
    }

    /// <summary>One polygon, whose curves are joined by bridges of no width.</summary>
    private void AddRegion(Layer layer)
    {
        var region = new PolygonAnnotation { Fill = layer.Color, StrokeThickness = 0, MinimumSegmentLength = 0 };
        DataPoint At(int i) => new(_x.Place(layer.X[i]), _y.Place(layer.Y[i]));
        for (int i = 0, first = 0; i < layer.X.Count; i++)
        {
            region.Points.AddRange(double.IsNaN(layer.X[i]) ? [At(first), At(0)] : [At(i)]);
            first = double.IsNaN(layer.X[i]) ? i + 1 : first;
        }

        if (region.Points.Count > 0)
            _model.Annotations.Add(region);
    }

    private void Draw(Layer layer)
    {
        if (layer.Kind == LayerKind.Region)
        {
            AddRegion(layer);
            return;
        }

        bool isDots = layer.Kind is LayerKind.Points or LayerKind.Crosses or LayerKind.Spans or LayerKind.Bars;
        bool dense = layer.X.Count > (isDots ? MostPoints : 2 * _width);
        List<Mark> marks = dense ? Thinning.Columns(layer, _x, _y, isDots ? _width / 2 : _width) : Thinning.All(layer, _x, _y);
        if (isDots)
            marks.RemoveAll(mark => mark.IsHole);
        switch (layer.Kind)
        {
            case LayerKind.Line or LayerKind.DashedLine:
                IEnumerable<DataPoint> path = marks.SelectMany(mark => Ends(mark).Distinct());
                bool dashed = layer.Kind == LayerKind.DashedLine;
                AddLine(path, layer.Color, dense || dashed ? 1.1 : 1.6, layer.Label).Dashes = dashed ? Dashes : null;
                break;
            case LayerKind.Band:
                AddArea(marks, OxyColor.FromAColor(50, layer.Color), layer.Label);
                break;
            case LayerKind.Spans:
                AddSpans(marks, OxyColor.FromAColor(110, layer.Color), 1, null);
                break;
            case LayerKind.Bars:
                double pitch = marks.Count > 1 ? (marks[^1].X - marks[0].X) / (marks.Count - 1) : 0.05;
                AddSpans(marks, layer.Color, Math.Clamp(0.65 * pitch * _width, 1, 40), layer.Label);
                break;
            case LayerKind.Steps:
                AddArea(marks, layer.Color, layer.Label);
                break;
            default:
                if (dense)
                    AddSpans(marks, OxyColor.FromAColor(60, layer.Color), 2, null);
                AddDots(marks, layer, dense);
                break;
        }
    }

    private static DataPoint[] Ends(Mark mark) => [new(mark.X, mark.Low), new(mark.X, mark.High)];

    private LineSeries AddLine(IEnumerable<DataPoint> points, OxyColor color, double thickness, string? label)
    {
        var line = new LineSeries
        {
            Color = color,
            StrokeThickness = thickness,
            Title = label is null ? null : Plain(label, 40),
            MinimumSegmentLength = 0.5,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        line.Points.AddRange(points);
        _model.Series.Add(line);
        return line;
    }

    private void AddSpans(List<Mark> marks, OxyColor color, double thickness, string? label) =>
        AddLine(marks.Where(mark => mark.High > mark.Low)
            .SelectMany(mark => Ends(mark).Append(DataPoint.Undefined)), color, thickness, label);

    private void AddArea(List<Mark> marks, OxyColor fill, string? label)
    {
        var area = new AreaSeries
        {
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            StrokeThickness = 0,
            MinimumSegmentLength = fill.A == 255 ? 0 : 0.5,
            Fill = fill,
            Title = label is null ? null : Plain(label, 40),
        };
        area.Points.AddRange(marks.Select(mark => mark.IsHole ? DataPoint.Undefined : new DataPoint(mark.X, mark.Low)));
        area.Points2.AddRange(marks.Select(mark => mark.IsHole ? DataPoint.Undefined : new DataPoint(mark.X, mark.High)));
        _model.Series.Add(area);
    }

    private void AddDots(List<Mark> marks, Layer layer, bool dense)
    {
        bool crosses = layer.Kind == LayerKind.Crosses;
        double size = layer.X.Count <= 60 ? 3.2 : dense || layer.X.Count > _width / 2 ? 1.5 : 2;
        var dots = new ScatterSeries
        {
            MarkerType = crosses ? MarkerType.Cross : MarkerType.Circle,
            MarkerSize = crosses ? 5 : size,
            MarkerFill = layer.Color,
            MarkerStroke = crosses ? layer.Color : OxyColors.Undefined,
            MarkerStrokeThickness = crosses ? 2 : 0,
            Title = layer.Label is null ? null : Plain(layer.Label, 40),
        };
        dots.Points.AddRange(marks.SelectMany(mark => Ends(mark).Distinct()).Select(point => new ScatterPoint(point.X, point.Y)));
        _model.Series.Add(dots);
    }

    /// <summary>An axis from 0 to 1 whose ticks are given.</summary>
    private sealed class TickedAxis : LinearAxis
    {
        private readonly List<(double Place, string Label)> _ticks;

        public TickedAxis(AxisPosition position, string title, List<(double Place, string Label)> ticks)
        {
            _ticks = ticks;
            Position = position;
            Title = title;
            (Minimum, Maximum) = (0, 1);
            ClipTitle = false;
            AxisTitleDistance = 6;
            MajorTickSize = 4;
            TicklineColor = Palette.Muted;
            MajorGridlineStyle = LineStyle.Solid;
            MajorGridlineColor = Palette.Grid;
            LabelFormatter = place => ticks.MinBy(tick => Math.Abs(tick.Place - place)).Label;
        }

        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            majorLabelValues = majorTickValues = [.. _ticks.Select(tick => Math.Clamp(tick.Place, 0, 1))];
            minorTickValues = [];
        }
    }
}
