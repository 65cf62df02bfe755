namespace CtsFast.Operations;

/// <summary>A place on a plot, from 0 to 1 on each axis, with an extent in y.</summary>
internal readonly record struct Mark(double X, double Low, double High)
{
    public bool IsHole => double.IsNaN(X + Low + High);
}

/// <summary>Cuts a layer down to what the pixels can show. No extreme is lost.</summary>
internal static class Thinning
{
    /// <summary>Every mark of a layer, in rising x.</summary>
    public static List<Mark> All(Layer layer, AxisScale x, AxisScale y) =>
        [.. Enumerable.Range(0, layer.X.Count).Select(i => At(layer, i, x, y)).Where(mark => !double.IsNaN(mark.X))
            .OrderBy(mark => mark.X)];

    /// <summary>One mark for each column that has any, from its lowest to its highest. A column of holes is a hole.</summary>
    public static List<Mark> Columns(Layer layer, AxisScale x, AxisScale y, int count)
    {
        var columns = new Mark?[count + 2];
        for (int i = 0; i < layer.X.Count; i++)
        {
            Mark mark = At(layer, i, x, y);
            if (double.IsNaN(mark.X))
                continue;
            ref Mark? column = ref columns[(int)Math.Clamp((mark.X * count) + 1, 0, count + 1)];
            column = column is not { IsHole: false } known ? mark
                : mark.IsHole ? known
                : new Mark(known.X, Math.Min(known.Low, mark.Low), Math.Max(known.High, mark.High));
        }

        return [.. columns.OfType<Mark>()];
    }

    private static Mark At(Layer layer, int i, AxisScale x, AxisScale y)
    {
        double first = y.Place(layer.Y[i]);
        double second = layer.Upper is null ? first : y.Place(layer.Upper[i]);
        return new Mark(x.Place(layer.X[i]), Math.Min(first, second), Math.Max(first, second));
    }
}
