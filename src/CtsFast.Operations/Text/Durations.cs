using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>
/// Lengths of time for people to read. Between dates they come in the unit that suits them; otherwise as numbers.
/// </summary>
internal static class Durations
{
    public static string Of(double length, SourcedSeries? data, int digits = 4)
    {
        (double size, string unit) = (data?.Axis ?? TimeAxis.Numbers).Readable(length);
        return Figures.Significant(size, digits) + unit;
    }

    /// <summary>"23.9 to 24.1 h", or with a unit on each end if they differ.</summary>
    public static string Between(double from, double to, SourcedSeries? data, int digits = 4)
    {
        TimeAxis axis = data?.Axis ?? TimeAxis.Numbers;
        (double size, string unit) = axis.Readable(from);
        return $"{Figures.Significant(size, digits)}{(unit == axis.Readable(to).Unit ? "" : unit)} to {Of(to, data, digits)}";
    }

    /// <summary>"day" and the like for dates; otherwise words that point to the column of times.</summary>
    public static string OneUnit(SourcedSeries? data) =>
        data?.Axis.UnitName?.TrimEnd('s') ?? $"unit of {data?.TimeColumn ?? "time"}";
}
