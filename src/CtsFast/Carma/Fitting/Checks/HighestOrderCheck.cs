using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>Notices when a choice among orders ends at the highest that was tried, and a higher one could be.</summary>
internal static class HighestOrderCheck
{
    /// <summary>An order is advised only if the series has this many points for each of its coefficients.</summary>
    private const int PointsPerCoefficient = 4;

    public static FitWarning? Run(ProcessTrial top, List<Optima> candidates)
    {
        if (candidates.Count < 2)
            return null;

        FitOptions options = top.Setup.Options;
        int lowest = ProcessTrial.Of(candidates[0].Best).Order, highest = ProcessTrial.Of(candidates[^1].Best).Order;
        int room = (top.Setup.Series.Count - top.Setup.Series.RepeatedTimeCount) / PointsPerCoefficient;
        int limit = top.MaOrder is null ? CarModel.MaxOrder : FitPlan.MaxCarmaOrder;

        // A CAR scan is cheap, so it may go twice as far.
        int wanted = highest + Math.Max(2, top.MaOrder is null ? highest : 0);
        int next = Math.Min(wanted, Math.Min(limit, room - (top.MaOrder ?? 0)));
        if (top.Order == highest && lowest < highest && next > highest)
            return Warning("order", highest, options is { Order: not null, MaxOrder: null } ? "order" : "max-order", next);

        return top.MaOrder is > 0 and int maOrder && maOrder == options.MaxMovingAverageOrder && maOrder + 1 < top.Order
            ? Warning("moving-average order", maOrder, "max-ma", top.Order - 1)
            : null;
    }

    private static FitWarning Warning(string noun, int highest, string option, int next) => new(
        FitWarningKind.HighestOrder,
        $"The highest {noun} that was tried, {highest}, came out best, so a higher one may be better.")
    {
        Option = option,
        Setting = Wording.Exact(next),
    };
}
