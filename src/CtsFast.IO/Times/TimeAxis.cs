using System.Globalization;
using System.Text;

namespace CtsFast.IO;

/// <summary>
/// Maps between the times of a file (plain numbers, dates, or ages that count backwards) and the ascending times that the
/// engine works in. Immutable.
/// </summary>
public sealed class TimeAxis
{
    private const double FirstSecond = -62135596800;
    private const double LastSecond = 253402300799;

    private readonly DateOrder? _order;

    private TimeAxis(bool isDates, bool isAges, TimeUnit unit, DateOrder? order)
    {
        IsDates = isDates;
        IsAges = isAges;
        Unit = unit;
        _order = order;
    }

    /// <summary>Plain numbers, which the engine takes as they are.</summary>
    public static TimeAxis Numbers { get; } = new(false, false, TimeUnit.Days, null);

    /// <summary>Ages, which the engine takes negated, so that its time runs toward the present.</summary>
    public static TimeAxis Ages { get; } = new(false, true, TimeUnit.Days, null);

    /// <summary>Whether the times are dates, counted in <see cref="Unit"/> from 1970-01-01 UTC.</summary>
    public bool IsDates { get; }

    /// <summary>Whether the times count backwards.</summary>
    public bool IsAges { get; }

    /// <summary>The unit of the times, if they are dates.</summary>
    public TimeUnit Unit { get; }

    /// <summary>"days", "hours" and so on for dates; null where the file's own unit holds.</summary>
    internal string? UnitName => IsDates ? Unit.ToString().ToLowerInvariant() : null;

    /// <summary>Dates, counted from 1970-01-01 UTC.</summary>
    /// <param name="unit">The unit of the count.</param>
    /// <param name="order">How <see cref="Parse"/> reads a date such as 01/02/2024; null refuses one that is ambiguous.</param>
    /// <exception cref="InvalidInputException">The unit or the order is not one of the named values.</exception>
    public static TimeAxis Dates(TimeUnit unit = TimeUnit.Days, DateOrder? order = null) =>
        unit is >= TimeUnit.Days and <= TimeUnit.Years && order is null or (>= DateOrder.DayFirst and <= DateOrder.YearFirst)
            ? new(true, false, unit, order)
            : throw new InvalidInputException(
                InputProblem.InvalidOption, "The time unit or the date order is not a named value.", "Choose one of them.");

    /// <summary>The engine's time for a time as the file counts it.</summary>
    /// <param name="time">A number, an age, or a date counted in <see cref="Unit"/>.</param>
    public double ToEngine(double time) => IsAges ? 0 - time : time;

    /// <summary>The time as the file counts it, which is what outputs show.</summary>
    /// <param name="engineTime">A time of the series, or of a result.</param>
    public double FromEngine(double engineTime) => IsAges ? 0 - engineTime : engineTime;

    /// <summary>The engine's time for a time that a user typed: a number or an age, or on an axis of dates also a date.</summary>
    /// <param name="text">Such as "12.5" or "2024-03-01T12:00".</param>
    /// <exception cref="InvalidInputException">The text is no time of this axis.</exception>
    public double Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (Cells.TryNumber(text, out double number) && double.IsFinite(number))
            return ToEngine(number);

        bool isDate = DateText.TryParse(Encoding.UTF8.GetBytes(text.Trim()), out WrittenDate date) && !date.IsClock;
        double seconds = isDate && IsDates ? date.Resolve(_order) : double.NaN;
        if (!double.IsNaN(seconds))
            return seconds / SecondsIn(Unit);

        string cause = isDate && !IsDates ? "is a date, and the times of the data are numbers"
            : isDate && _order is null ? "does not say clearly which number is the day, the month and the year"
            : "is not a usable time";
        string remedy = IsDates ? "Give a date such as 2024-03-01T12:00." : "Give a finite number such as 12.5.";
        throw new InvalidInputException(InputProblem.InvalidOption, $"{Phrases.Quote(text)} {cause}.", remedy);
    }

    /// <summary>A time for people to read: the number, the age, or an ISO 8601 date in UTC.</summary>
    /// <param name="engineTime">A time of the series, or of a result.</param>
    public string Format(double engineTime) =>
        FormatDate(engineTime) ?? FromEngine(engineTime).ToString("g12", CultureInfo.InvariantCulture);

    /// <summary>The date in UTC; null if the times are not dates, or outside the years 1 to 9999.</summary>
    /// <param name="engineTime">A time of the series, or of a result.</param>
    public DateTime? ToDate(double engineTime)
    {
        double seconds = engineTime * SecondsIn(Unit);
        if (!IsDates || !(seconds >= FirstSecond && seconds <= LastSecond))
            return null;

        // A double holds a date of our era to about a microsecond, and a far one more coarsely.
        double whole = Math.Floor(seconds);
        long step = Math.Abs(seconds) < 4e9 ? 100 : 10_000;
        long fraction = (long)Math.Round((seconds - whole) * TimeSpan.TicksPerSecond / step) * step;
        return DateTime.UnixEpoch.AddTicks(((long)whole * TimeSpan.TicksPerSecond) + fraction);
    }

    /// <summary>The unit of a <see cref="UnitName"/>; null for any other text.</summary>
    internal static TimeUnit? UnitNamed(string? name) => name switch
    {
        "seconds" => TimeUnit.Seconds,
        "minutes" => TimeUnit.Minutes,
        "hours" => TimeUnit.Hours,
        "days" => TimeUnit.Days,
        "years" => TimeUnit.Years,
        _ => null,
    };

    internal static double SecondsIn(TimeUnit unit) => unit switch
    {
        TimeUnit.Seconds => 1,
        TimeUnit.Minutes => 60,
        TimeUnit.Hours => 3600,
        TimeUnit.Years => 365.25 * 86400,
        _ => 86400,
    };

    /// <summary>A length of time in the unit that suits it, whose name starts with a blank. Numbers stay as they are.</summary>
    internal (double Size, string Unit) Readable(double length)
    {
        if (!IsDates || !double.IsFinite(length))
            return (length, "");

        double seconds = length * SecondsIn(Unit);
        (TimeUnit unit, string name) = Math.Abs(seconds) switch
        {
            < 59.9 => (TimeUnit.Seconds, " s"),
            < 59.9 * 60 => (TimeUnit.Minutes, " min"),
            < 47.9 * 3600 => (TimeUnit.Hours, " h"),
            < 1000 * 86_400 => (TimeUnit.Days, " days"),
            _ => (TimeUnit.Years, " years"),
        };
        return (seconds / SecondsIn(unit), name);
    }

    /// <summary>The ISO 8601 date, as in 2024-03-01T12:00:00; null where <see cref="ToDate"/> is.</summary>
    internal string? FormatDate(double engineTime) =>
        ToDate(engineTime)?.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFF", CultureInfo.InvariantCulture);

    internal double[] FromEngine(ReadOnlySpan<double> engineTimes)
    {
        double[] times = engineTimes.ToArray();
        for (int i = 0; IsAges && i < times.Length; i++)
            times[i] = FromEngine(times[i]);

        return times;
    }
}
