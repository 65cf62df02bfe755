using System.Globalization;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Reads the options that give the mean's cycles and the transform.</summary>
internal static class MeanOptionText
{
    private static readonly (string Name, double Seconds)[] Units =
        [("min", 60), ("s", 1), ("h", 3600), ("d", 86_400), ("w", 604_800), ("y", TimeAxis.SecondsIn(TimeUnit.Years))];

    public static bool HasUnit(string cycle) => cycle.Split(':')[0].Trim() is [.., var last] && char.IsLetter(last);

    /// <summary>A period with a unit is converted to the unit that the times are counted in.</summary>
    public static MeanCycle Cycle(string text, TimeUnit unitOfTimes)
    {
        string[] parts = text.Split(':', StringSplitOptions.TrimEntries);
        var (name, seconds) = Array.Find(Units, unit => parts[0].EndsWith(unit.Name, StringComparison.Ordinal));
        int harmonics = 1;
        if (parts.Length > 2
            || !(Cells.TryNumber(parts[0][..^(name?.Length ?? 0)], out double period)
                && period is > 0 and < double.PositiveInfinity)
            || (parts.Length == 2 && !int.TryParse(parts[1], CultureInfo.InvariantCulture, out harmonics)))
        {
            throw new UsageException(
                $"{Named("cycle")} takes a period above zero, with any unit (s, min, h, d, w or y) and number of harmonics, " +
                $"as in 37.5, 24h or 1y:3, not {Phrases.Quote(text)}.");
        }

        return new MeanCycle(name is null ? period : period * seconds / TimeAxis.SecondsIn(unitOfTimes), harmonics);
    }

    public static ValueTransform Transform(string text) => text.ToLowerInvariant().Split(':') switch
    {
        ["log"] => ValueTransform.Log,
        ["sqrt"] => ValueTransform.SquareRoot,
        ["boxcox"] => ValueTransform.BoxCox(),
        ["boxcox", var power] when Cells.TryNumber(power, out double lambda) => ValueTransform.BoxCox(lambda),
        _ => throw new UsageException(
            $"{Named("transform")} takes log, sqrt, boxcox or boxcox:LAMBDA, not {Phrases.Quote(text)}."),
    };
}
