namespace CtsFast.Operations;

/// <summary>
/// The corner plot of a posterior: each parameter's histogram on the diagonal, and each pair's density below it.
/// </summary>
internal static class CornerPlot
{
    /// <summary>More panels than this to a side would be too small to read.</summary>
    private const int MostParameters = 8;

    private const int Bins = 36, Cells = 72;

    /// <summary>
    /// The share of the draws that each axis leaves out at either end, so that a long tail does not squash the rest.
    /// </summary>
    private const double Tail = 0.002;

    public static Chart Of(Posterior posterior)
    {
        PosteriorParameter[] shown = [.. posterior.Parameters.Take(MostParameters)];
        ChartAxis[] axes = Array.ConvertAll(shown, AxisOf);
        double[][] places = [.. shown.Select((parameter, i) => Places(parameter, axes[i]))];
        var panels = new Chart?[shown.Length, shown.Length];
        for (int row = 0; row < shown.Length; row++)
        {
            panels[row, row] = Histogram(shown[row], axes[row], places[row]);
            for (int column = 0; column < row; column++)
                panels[row, column] = Density(axes[column], axes[row], places[column], places[row]);
        }

        return new Chart("The posterior of each parameter, and of each pair", axes[0], axes[0])
        {
            IsWide = true,
            Panels = panels,
        };
    }

    public static string HowToRead(Posterior posterior) =>
        "Dashed lines mark the median and the 95% interval. The dark region of a pair holds 68% of the draws, and the light one "
        + "95%. A histogram that ends in a cliff has met the edge of its prior."
        + (posterior.Parameters.Length > MostParameters ? $" Only the first {MostParameters} parameters are drawn." : "");

    private static ChartAxis AxisOf(PosteriorParameter parameter)
    {
        var (low, high) = (parameter.Quantile(Tail), parameter.Quantile(1 - Tail));
        bool isLogarithmic = parameter.IsScale && high > 10 * low;
        double reach = isLogarithmic ? double.PositiveInfinity : 0.5 * (parameter.Upper - parameter.Lower);
        (low, high) = (Math.Max(low, parameter.Lower - reach), Math.Min(high, parameter.Upper + reach));
        return new ChartAxis(parameter.Name) { IsLogarithmic = isLogarithmic, Minimum = low, Maximum = high };
    }

    /// <summary>Each draw's place along an axis, from 0 to 1.</summary>
    private static double[] Places(PosteriorParameter parameter, ChartAxis axis)
    {
        var scale = new AxisScale(axis, [], 0);
        return [.. parameter.Draws.Select(scale.Place)];
    }

    private static double ValueAt(ChartAxis axis, double place) => axis.IsLogarithmic
        ? axis.Minimum!.Value * Math.Pow(axis.Maximum!.Value / axis.Minimum.Value, place)
        : double.Lerp(axis.Minimum!.Value, axis.Maximum!.Value, place);

    private static Chart Histogram(PosteriorParameter parameter, ChartAxis axis, double[] places)
    {
        var counts = new double[Bins];
        foreach (double place in places.Where(place => place is >= 0 and <= 1))
            counts[Math.Min((int)(place * Bins), Bins - 1)]++;
        double[] edges = [.. Enumerable.Range(0, Bins + 1).Select(edge => ValueAt(axis, (double)edge / Bins))];
        return new Chart(parameter.Name, axis, new ChartAxis("") { Minimum = 0 })
            .Histogram(edges, counts, Palette.Tint)
            .VerticalRule(parameter.Lower, Palette.Data)
            .VerticalRule(parameter.Median, Palette.Data)
            .VerticalRule(parameter.Upper, Palette.Data);
    }

    private static Chart Density(ChartAxis x, ChartAxis y, double[] across, double[] up)
    {
        var density = new double[Cells * Cells];
        for (int i = 0; i < across.Length; i++)
        {
            if (across[i] is >= 0 and < 1 && up[i] is >= 0 and < 1)
                density[((int)(across[i] * Cells) * Cells) + (int)(up[i] * Cells)]++;
        }

        // The levels are set by the draws, not by the smoothed mass, so that each region holds the share that it claims.
        double width = 8.5 * Math.Pow(Math.Max(across.Length, 100), -1.0 / 6);
        double[] smooth = Blur(Blur(density, width), width), heights = [.. smooth];
        Array.Sort(heights, density);
        var chart = new Chart($"{y.Title} against {x.Title}", x, y);
        foreach (var (share, color) in new[] { (0.95, Palette.Tint), (0.68, Palette.Model) })
        {
            int cell = heights.Length - 1;
            for (double held = density[cell]; held < share * across.Length && cell > 0 && heights[cell - 1] > 0;)
                held += density[--cell];
            var (xs, ys) = Outline(smooth, heights[cell]);
            chart.Region([.. xs.Select(place => ValueAt(x, place))], [.. ys.Select(place => ValueAt(y, place))], color);
        }

        return chart;
    }

    /// <summary>Smooths the rows of a square with a normal kernel, mirrored at the edges, and transposes it.</summary>
    private static double[] Blur(double[] square, double width)
    {
        var result = new double[square.Length];
        for (int offset = -(int)(3 * width); offset <= 3 * width; offset++)
        {
            double weight = Math.Exp(-0.5 * Math.Pow(offset / width, 2));
            for (int column = 0; column < Cells; column++)
            {
                int from =
                    column + offset < 0 ? -1 - column - offset : Math.Min(column + offset, (2 * Cells) - 1 - column - offset);
                for (int row = 0; row < Cells; row++)
                    result[(column * Cells) + row] += weight * square[(row * Cells) + from];
            }
        }

        return result;
    }

    /// <summary>The closed curves at a level of a density, with NaN between them. Beyond its edges the density is zero.</summary>
    private static (List<double> X, List<double> Y) Outline(double[] density, double level)
    {
        var padded = new double[Cells + 2, Cells + 2];
        for (int i = 0; i < density.Length; i++)
            padded[(i / Cells) + 1, (i % Cells) + 1] = density[i];

        // Marching squares: each crossed edge of the grid leads to the next, with the inside on the left.
        var next = new Dictionary<(int X, int Y, int ToX, int ToY), (int, int, int, int)>();
        for (int x = 0; x <= Cells; x++)
        {
            for (int y = 0; y <= Cells; y++)
            {
                (int X, int Y)[] corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)];
                bool Inside(int corner) => padded[corners[corner % 4].X, corners[corner % 4].Y] >= level;
                for (int leaving = 0; leaving < 4; leaving++)
                {
                    if (!Inside(leaving) || Inside(leaving + 1))
                        continue;
                    int entering = leaving + 1;
                    while (!Inside(entering + 1))
                        entering++;
                    var (a, b, c, d) =
                        (corners[leaving], corners[(leaving + 1) % 4], corners[(entering + 1) % 4], corners[entering % 4]);
                    next[(a.X, a.Y, b.X, b.Y)] = (c.X, c.Y, d.X, d.Y);
                }
            }
        }

        List<double> xs = [], ys = [];
        foreach (var start in next.Keys.ToArray())
        {
            int before = xs.Count;
            for (var edge = start; next.Remove(edge, out var following); edge = following)
            {
                double share = (padded[edge.X, edge.Y] - level) / (padded[edge.X, edge.Y] - padded[edge.ToX, edge.ToY]);
                xs.Add((double.Lerp(edge.X, edge.ToX, share) - 0.5) / Cells);
                ys.Add((double.Lerp(edge.Y, edge.ToY, share) - 0.5) / Cells);
            }

            if (xs.Count > before)
            {
                xs.Add(double.NaN);
                ys.Add(double.NaN);
            }
        }

        return (xs, ys);
    }
}
