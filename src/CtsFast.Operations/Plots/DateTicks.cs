using System.Globalization;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Ticks on the calendar's round moments, in UTC.</summary>
internal static class DateTicks
{
    private const int Day = 86400;

    private static readonly int[] SecondSteps =
        [1, 2, 5, 15, 30, 60, 120, 300, 900, 1800, 3600, 7200, 10800, 21600, 43200, Day, 2 * Day, 4 * Day, 7 * Day, 14 * Day];

    private static readonly int[] MonthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12000, 60000];

    /// <summary>The ticks between two of the engine's times; null where the calendar does not reach.</summary>
    public static List<(double Value, string Label)>? Between(TimeAxis axis, double low, double high, int most)
    {
        if (axis.ToDate(low) is not { } first || axis.ToDate(high) is not { } last)
            return null;

        double unit = TimeAxis.SecondsIn(axis.Unit);
        double rough = (last - first).TotalSeconds / most;
        List<(double, string)> ticks = [];
        void Add(DateTime date, string format) =>
            ticks.Add(((date - DateTime.UnixEpoch).TotalSeconds / unit, date.ToString(format, CultureInfo.InvariantCulture)));

        if (Array.Find(SecondSteps, step => step >= rough) is var seconds and > 0)
        {
            string format = seconds >= Day ? "yyyy-MM-dd" : seconds >= 60 ? "MMM d HH:mm" : "HH:mm:ss";
            long step = seconds * TimeSpan.TicksPerSecond;
            for (long tick = first.Ticks / step * step; tick <= last.Ticks; tick += step)
                Add(new DateTime(tick, DateTimeKind.Utc), format);
            return ticks;
        }

        int months = MonthSteps.FirstOrDefault(step => step * 30.5 * Day >= rough, MonthSteps[^1]);
        for (int month = first.Year * 12 / months * months; month < (last.Year + 1) * 12; month += months)
        {
            if (month >= 12)
                Add(new DateTime(month / 12, (month % 12) + 1, 1, 0, 0, 0, DateTimeKind.Utc), months < 12 ? "MMM yyyy" : "yyyy");
        }

        return ticks;
    }
}
