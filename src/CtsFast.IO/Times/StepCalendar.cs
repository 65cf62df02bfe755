using System.Collections.Immutable;

namespace CtsFast.IO;

/// <summary>
/// The rule by which the times of an evenly spaced series go on: a fixed step, calendar months, or some days of each week. It
/// allows for absent rows, and for the hour by which daylight saving moves a local time.
/// </summary>
internal sealed class StepCalendar
{
    private const double Jitter = 0.05, DaysInMonth = 30.4375;

    private readonly ImmutableArray<double> _times;
    private readonly TimeAxis _axis;
    private readonly double _day, _step;
    private readonly int _months;

    /// <summary>The days from the last time to those of the next week that the series has; empty if it has them all.</summary>
    private readonly int[] _weekdays = [];

    /// <summary>Gives the time of the series in the month that starts at some date.</summary>
    private readonly Func<DateTime, DateTime>? _inMonth;
    private readonly DateTime _lastMonth;

    public StepCalendar(ImmutableArray<double> times, TimeAxis axis)
    {
        (_times, _axis, _day) = (times, axis, axis.IsDates ? 86400 / TimeAxis.SecondsIn(axis.Unit) : double.NaN);
        double[] gaps = new double[Math.Max(0, times.Length - 1)];
        for (int i = 0; i < gaps.Length; i++)
            gaps[i] = times[i + 1] - times[i];
        double[] sorted = [.. gaps];
        Array.Sort(sorted);
        _step = Step = gaps.Length > 0 ? sorted[(gaps.Length - 1) / 2] : 1;
        if (Step / _day is > 26 and < 400_000 && !(gaps.Length > 3 && sorted[^1] - sorted[0] < 0.1 * _day && Step < 360 * _day))
            (_inMonth, _lastMonth) = FindMonths();
        if (_inMonth is not null)
        {
            int[] months = Array.ConvertAll(gaps, gap => (int)Math.Round(gap / _day / DaysInMonth));
            _months = (int)Math.Round(Step / _day / DaysInMonth);
            FirstUnevenGap = Array.FindIndex(months, count => count != _months) + 1;
            return;
        }

        _weekdays = FindWeekdays();
        FirstUnevenGap = 1 + (_weekdays.Length > 0
            ? Enumerable.Range(0, gaps.Length).FirstOrDefault(i => SkipsAWeekday(times[i], times[i + 1]), -1)
            : Array.FindIndex(gaps, gap => !(Math.Abs(gap - Step) < Jitter * Step)));

        // Rounded times, such as months as 0.083 of a year, give the step best over their whole span. Dates are exact.
        double[] usual = Array.FindAll(gaps, gap => Math.Abs(gap - Step) < Jitter * Step);
        if (axis.IsDates && 2 * usual.Count(gap => Math.Abs(gap - Step) < 1e-10 * _day) > usual.Length && Step > 1e-6 * _day)
            _step = Math.Round(Step / _day * 86400e3) is var whole && Math.Abs(whole - (Step / _day * 86400e3)) < 0.01
                ? whole / 86400e3 * _day
                : Step;
        else if (usual.Length > 0)
            _step = usual.Length == gaps.Length ? (times[^1] - times[0]) / gaps.Length : usual.Average();
    }

    /// <summary>The median gap; 1 if there is none.</summary>
    public double Step { get; }

    /// <summary>The position of the first time that is not one step after the last; 0 if there is none.</summary>
    public int FirstUnevenGap { get; }

    /// <summary>The steps in a year, for months, quarters and the like, whether as dates or as fractions of a year.</summary>
    public int? StepsInYear =>
        _months > 0 ? _months < 12 && 12 % _months == 0 ? 12 / _months : null
        : !_axis.IsDates && _times is [> 1000 and < 3000, ..] && Math.Round(1 / _step) is 4 or 12
            && Math.Abs((Math.Round(1 / _step) * _step) - 1) < 0.01 ? (int)Math.Round(1 / _step)
        : null;

    /// <summary>The time of a step after the last, counted from 1.</summary>
    public double After(long steps)
    {
        if (_inMonth is not null && _lastMonth.Year + (steps * _months / 12) < 9998)
            return (_inMonth(_lastMonth.AddMonths((int)steps * _months)) - DateTime.UnixEpoch).TotalSeconds / 86400 * _day;
        if (_weekdays.Length == 0)
            return _times[^1] + (steps * (_months > 0 ? _months * DaysInMonth * _day : _step));
        var (weeks, rest) = Math.DivRem(steps - 1, _weekdays.Length);
        return _times[^1] + (((7 * weeks) + _weekdays[rest]) * _day);
    }

    private static DateTime ToWeekday(DateTime date, int direction)
    {
        while (date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday)
            date = date.AddDays(direction);
        return date;
    }

    /// <summary>Finds the rule that most of the dates keep, if all lie at about the same place in their month.</summary>
    private (Func<DateTime, DateTime>?, DateTime) FindMonths()
    {
        if (_axis.ToDate(_times[0]) is not { Year: > 1 } || _axis.ToDate(_times[^1]) is not { Year: < 9999 } last)
            return default;

        // A date belongs to the month whose day of the last date is nearest, so the 31st at 23:00 goes with the 1st at 00:00.
        DateTime[] dates = [.. _times.Select(time => _axis.ToDate(time)!.Value)];
        DateTime[] middles = Array.ConvertAll(dates, date => date.AddDays(15 - last.Day));
        DateTime[] months = Array.ConvertAll(middles, middle => new DateTime(middle.Year, middle.Month, 1) + last.TimeOfDay);
        if (Array.Exists(middles, middle => Math.Abs(middle.Day - 15) > 5))
            return default;

        int latest = dates.Max(date => date.Day);
        DateTime OnDay(DateTime month, int day) =>
            month.AddDays(Math.Min(day, DateTime.DaysInMonth(month.Year, month.Month)) - 1);
        Func<DateTime, DateTime>[] rules =
        [
            month => OnDay(month, 31),
            month => OnDay(month, last.Day),
            month => OnDay(month, latest),
            month => ToWeekday(OnDay(month, 31), -1),
            month => ToWeekday(month, 1),
        ];
        int Misses(Func<DateTime, DateTime> rule) =>
            dates.Where((date, i) => Math.Abs((rule(months[i]) - date).TotalHours) > 12).Count();
        return (rules.MinBy(Misses), months[^1]);
    }

    /// <summary>
    /// Daily times go on without the days of the week that they twice lack, or without a weekend that they lack.
    /// </summary>
    private int[] FindWeekdays()
    {
        if (!(Math.Abs((Step / _day) - 1) < Jitter && _times[^1] - _times[0] > 6.5 * _day))
            return [];
        var seen = new bool[7];
        foreach (double time in _times)
            seen[Weekday(time)] = true;
        int[] kept = [.. Enumerable.Range(1, 7).Where(days => seen[days % 7])];
        int saturday = 6 - (int)(_axis.ToDate(_times[^1])?.DayOfWeek ?? 0);
        bool LacksWeekend(int shift) => kept.Length == 5 && !seen[(saturday + shift) % 7] && !seen[(saturday + shift + 1) % 7];

        // Local midnight east of Greenwich is the day before in UTC.
        return kept.Length < 7 && (_times[^1] - _times[0] > 13.5 * _day || LacksWeekend(0) || LacksWeekend(6)) ? kept : [];
    }

    /// <summary>The day of the week, with that of the last time as 0.</summary>
    private int Weekday(double time) => (int)(((long)Math.Round((time - _times[^1]) / _day) % 7) + 7) % 7;

    private bool SkipsAWeekday(double from, double to)
    {
        int next = Array.Find(_weekdays, days => days > Weekday(from));
        return !(Math.Abs(((to - from) / _day) - (next - Weekday(from))) < Jitter);
    }
}
