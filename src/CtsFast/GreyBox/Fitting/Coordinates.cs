namespace CtsFast.GreyBox;

/// <summary>
/// The search's variables, z = stretch·asinh(p/size), in which 1 is a large move whatever a parameter's units. One that cannot
/// change sign moves by factors over most of its range, yet can reach a bound at 0 and come back from it.
/// </summary>
internal sealed class Coordinates
{
    private readonly double[] _values;
    private readonly double[] _size;
    private readonly double[] _stretch;
    private readonly double[] _lowest;
    private readonly double[] _highest;

    /// <summary>Sets up around some values of all parameters, of which those at <paramref name="free"/> are to move.</summary>
    public Coordinates(SdeObjective objective, double[] values, int[] free, double[]? sizes = null)
    {
        (_values, Free) = (values, free);
        int n = free.Length;
        (_size, _stretch, _lowest, _highest) = (new double[n], new double[n], new double[n], new double[n]);
        (Lower, Upper) = (new double[n], new double[n]);
        for (int i = 0; i < n; i++)
        {
            SdeParameter parameter = objective.Model.Parameters[free[i]];
            (double lower, double upper) = (parameter.Lower, parameter.Upper);
            double width = upper - lower;
            double start = Math.Abs(parameter.Value);
            _size[i] = sizes is not null ? sizes[i]
                : lower >= 0 || upper <= 0 ? 0.01 * (start > 0 ? start : Math.Min(1, width))
                : Math.Min(Math.Max(start, parameter.PriorSd ?? Math.Clamp(0.1 * width, 1, 3)), 0.5 * width);

            // The penalty is infinite on a bound.
            double margin = objective.Options.BoundsPenalty > 0 ? 1e-10 : 0;
            _lowest[i] = double.IsFinite(lower) ? lower + (margin * Math.Min(width, Math.Abs(lower) + _size[i])) : lower;
            _highest[i] = double.IsFinite(upper) ? upper - (margin * Math.Min(width, Math.Abs(upper) + _size[i])) : upper;
            (double from, double to) = (Math.Asinh(_lowest[i] / _size[i]), Math.Asinh(_highest[i] / _size[i]));
            _stretch[i] = Math.Max(1, 2 / (to - from));
            (Lower[i], Upper[i]) = (_stretch[i] * from, _stretch[i] * to);
        }
    }

    /// <summary>For each variable, its parameter's position.</summary>
    public int[] Free { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] PointOf(double[] values)
    {
        var point = new double[Free.Length];
        for (int i = 0; i < point.Length; i++)
            point[i] = Math.Clamp(_stretch[i] * Math.Asinh(values[Free[i]] / _size[i]), Lower[i], Upper[i]);
        return point;
    }

    /// <summary>All parameters at a point. A variable on its bound gives that bound exactly.</summary>
    public double[] ValuesAt(ReadOnlySpan<double> point)
    {
        double[] values = [.. _values];
        for (int i = 0; i < point.Length; i++)
        {
            double value = _size[i] * Math.Sinh(point[i] / _stretch[i]);
            values[Free[i]] = point[i] <= Lower[i] ? _lowest[i]
                : point[i] >= Upper[i] ? _highest[i] : Math.Clamp(value, _lowest[i], _highest[i]);
        }

        return values;
    }

    /// <summary>
    /// Finer variables, where a parameter has turned out so far below its size that differences are too coarse; null if none has.
    /// </summary>
    public Coordinates? Refined(SdeObjective objective, double[] values, Slopes slopes)
    {
        double[]? sizes = null;
        for (int i = 0; i < Free.Length; i++)
        {
            double value = values[Free[i]];
            double error = Slope(i, value) / Math.Sqrt(slopes.Information[i * (Free.Length + 1)]);
            double size = Math.Max(Math.Abs(value), 10 * error);
            if (error < 1e-3 * _size[i] && size < 0.01 * _size[i] && size > 1e-200)
                (sizes ??= [.. _size])[i] = size;
        }

        return sizes is null ? null : new Coordinates(objective, values, Free, sizes);
    }

    /// <summary>dp/dz of one variable at a value of its parameter.</summary>
    public double Slope(int i, double value) => double.Hypot(_size[i], value) / _stretch[i];
}
