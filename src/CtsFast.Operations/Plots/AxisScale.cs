using System.Globalization;

namespace CtsFast.Operations;

/// <summary>Maps an axis's values onto 0 to 1, so that drawing is the same at any magnitude, and chooses its ticks.</summary>
internal sealed class AxisScale
{
    private readonly ChartAxis _axis;
    private readonly double _low, _high;

    /// <summary>Spans some values, with a margin as a share of their range on each side that has no limit of its own.</summary>
    public AxisScale(ChartAxis axis, IEnumerable<IReadOnlyList<double>> values, double margin)
    {
        _axis = axis;
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (IReadOnlyList<double> list in values)
        {
            for (int i = 0; i < list.Count; i++)
            {
                if (Straighten(list[i]) is var value && double.IsFinite(value))
                    (low, high) = (Math.Min(low, value), Math.Max(high, value));
            }
        }

        low = axis.Minimum is { } least && double.IsFinite(Straighten(least)) ? Straighten(least) : low;
        high = axis.Maximum is { } most && double.IsFinite(Straighten(most)) ? Straighten(most) : high;
        if (!(high - low > 1e-13 * Math.Abs(low)))
        {
            double centre = double.IsFinite(low) ? low : double.IsFinite(high) ? high : 0;
            double reach = centre == 0 || axis.IsWhole || axis.IsLogarithmic || axis.Time is not null
                ? 1
                : 0.1 * Math.Abs(centre);
            reach = Math.Max(reach, 1e-9 * Math.Abs(centre));
            (low, high) = (centre - reach, centre + reach);
        }

        _low = low - (axis.Minimum is null ? margin * (high - low) : 0);
        _high = high + (axis.Maximum is null ? margin * (high - low) : 0);
    }

    /// <summary>A value's place. What lies far outside is brought just outside, so that coordinates stay short.</summary>
    public double Place(double value) => Math.Clamp((Straighten(value) - _low) / (_high - _low), -1, 2);

    /// <summary>Round values, at most about as many as asked for.</summary>
    public List<(double Place, string Label)> Ticks(int most)
    {
        IEnumerable<(double Value, string Label)> ticks = _axis switch
        {
            { IsLogarithmic: true } when _high - _low > 1 => LogarithmicTicks(most),
            { IsLogarithmic: true } => LinearTicks(Math.Pow(10, _low), Math.Pow(10, _high), most),
            { Time: { IsDates: true } time } when DateTicks.Between(time, _low, _high, most) is { } dates => dates,
            _ => LinearTicks(_low, _high, most),
        };
        return [.. ticks.Select(tick => (Place(tick.Value), tick.Label)).Where(tick => tick.Item1 is > -1e-9 and < 1 + 1e-9)];
    }

    private static string Label(double value, int digits) => value == 0
        ? "0"
        : value.ToString(
            Math.Abs(value) is > 0.9e-4 and < 1e7 || (digits > 5 && Math.Abs(value) is > 1 and < 1e15)
                ? "0.###############"
                : "0.##############e0",
            CultureInfo.InvariantCulture).Replace('-', '−');

    private double Straighten(double value) => _axis.IsLogarithmic ? Math.Log10(value) : value;

    private IEnumerable<(double, string)> LinearTicks(double low, double high, int most)
    {
        double rough = Math.Max((high - low) / most, _axis.IsWhole ? 1 : 0);
        double power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step = power * (rough / power) switch { <= 1 => 1, <= 2.2 => 2, <= 5.5 => 5, _ => 10 };
        int digits = (int)Math.Log10(Math.Max(Math.Abs(low), Math.Abs(high)) / step) + 1;
        for (int i = 0; i <= 2 * most; i++)
        {
            double value = (Math.Floor(low / step) + i) * step;
            yield return (value, Label(_axis.Time?.FromEngine(value) ?? value, digits));
        }
    }

    private IEnumerable<(double, string)> LogarithmicTicks(int most)
    {
        double decades = _high - _low;
        int stride = (int)Math.Ceiling(decades / most);
        int[] multiples = 3 * decades <= most + 1 ? [1, 2, 5] : decades < 2 ? [1, 3] : [1];
        for (int exponent = (int)Math.Floor(_low / stride) * stride; exponent <= _high; exponent += stride)
        {
            foreach (int multiple in multiples)
                yield return (multiple * Math.Pow(10, exponent), Label(multiple * Math.Pow(10, exponent), 1));
        }
    }
}
