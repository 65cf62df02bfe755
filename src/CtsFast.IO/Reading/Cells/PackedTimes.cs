namespace CtsFast.IO;

/// <summary>Finds numbers that pack a calendar or a clock into their digits, and so jump falsely at each year or hour.</summary>
internal static class PackedTimes
{
    private const int FewestValues = 12;

    /// <summary>What the numbers look like, and how to write one of them; null if they look plain.</summary>
    public static (string Kind, string Example)? Find(List<double> numbers) =>
        numbers.Count < FewestValues ? null
        : IsMoreEven(numbers, number => Months(Math.Round(100 * number, 6))) ? ("years and months", "2024-03")
        : IsMoreEven(numbers, Days) ? ("years and days of the year", "2024-075")
        : IsMoreEven(numbers, Minutes) ? ("hours and minutes", "09:30")
        : null;

    /// <summary>Whether the numbers are such as 202403, over the turn of a year.</summary>
    public static bool AreMonths(List<double> numbers) => numbers.Count >= FewestValues && IsMoreEven(numbers, Months);

    private static double Months(double number) =>
        number is > 1.7e5 and < 2.2e5 && double.IsInteger(number) && number % 100 is >= 1 and <= 12
            ? (12 * Math.Floor(number / 100)) + (number % 100)
            : double.NaN;

    private static double Days(double number) => number is > 1.7e6 and < 2.2e6 && double.IsInteger(number)
        ? WrittenDate.DayOfYear((int)number / 1000, (int)number % 1000)
        : double.NaN;

    private static double Minutes(double number) => number is >= 0 and <= 2400 && double.IsInteger(number) && number % 100 < 60
        ? (60 * Math.Floor(number / 100)) + (number % 100)
        : double.NaN;

    /// <summary>Whether every number can be unpacked, and that brings the longest step clearly nearer to the shortest.</summary>
    private static bool IsMoreEven(List<double> numbers, Converter<double, double> unpack) =>
        !double.IsNaN(unpack(numbers[0]) + unpack(numbers[^1]))
        && 1.3 * Unevenness(numbers.ConvertAll(unpack)) < Unevenness(numbers);

    private static double Unevenness(List<double> times)
    {
        (double shortest, double longest) = (double.PositiveInfinity, 0);
        for (int i = 1; i < times.Count; i++)
        {
            double step = Math.Abs(times[i] - times[i - 1]);
            if (step != 0)
                (shortest, longest) = (Math.Min(shortest, step), Math.Max(longest, step));
        }

        return longest / shortest;
    }
}
