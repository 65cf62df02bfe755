using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>Names the points of a fit that look like outliers, or the place where its series jumps.</summary>
internal static class OutlierCheck
{
    /// <summary>The chance of a warning for a series that the model describes.</summary>
    private const double FalseAlarm = 0.004;

    private const double LeastThreshold = 3.5;

    /// <summary>How far below the threshold a quick look must stay, for a closer one to be spared.</summary>
    public const double ScreenMargin = 0.5;

    /// <summary>Each round finds the worst point in every stretch, so this many find most of a short burst.</summary>
    private const int Rounds = 3;

    private const int MostNamed = 5;

    /// <summary>Whether a few suspects hold so much of the sum of squared innovations that the fit rests on them.</summary>
    public static bool AreDecisive(ClippedPoint[] suspects, int points) => suspects.Length > 0
        && !AreMany(suspects.Length, points)
        && suspects.Sum(point => point.Residual * point.Residual) > OutlierSearch.DominantShare * points;

    public static async Job<(ClippedPoint[] Suspects, FitWarning? Warning)> Run(
        ProcessTrial top, ProcessModel model, Scheduler scheduler)
    {
        TimeSeries series = top.Setup.Data;
        double threshold = Math.Max(LeastThreshold, -Distributions.NormalQuantile(0.5 * FalseAlarm / series.Count));
        if (top.Setup.Options.ClipThreshold <= threshold)
            return ([], null);

        List<ClippedPoint> suspects = [];
        FitWarning? jump = null;
        if (top.Order > 1 && await DominantSpikes.Find(top.Setup, threshold, scheduler) is [_, ..] spikes)
            suspects.AddRange(spikes.Select(spike => OutlierSearch.Describe(series, spike)));
        else if (MayHaveOutlier(top, threshold - ScreenMargin))
            jump = Search(series, new(model, top.Problem.ParameterCount, threshold, scheduler.Cancellation), suspects);
        if (suspects.Count == 0)
            return ([], jump);

        ClippedPoint[] inOrder = [.. suspects.OrderBy(point => point.Time)];
        return (inOrder, Spikes(inOrder, series.Count, Math.Floor(2 * threshold) / 2));
    }

    /// <summary>
    /// One pass of the fit's own filter. A spike shows in its innovation, or as two of opposite sign. Their scale is taken from
    /// the mean absolute value, which spikes inflate less than the mean square.
    /// </summary>
    private static bool MayHaveOutlier(ProcessTrial top, double threshold)
    {
        using Workspace workspace = Workspace.Rent();
        Span<double> innovations = SpectralPeaks.Residuals(top, workspace);
        double total = 0, largest = 0, previous = 0;
        foreach (double innovation in innovations)
        {
            total += Math.Abs(innovation);
            double pair = Math.Sqrt(0.5) * Math.Abs(innovation - previous);
            largest = double.MaxNative(largest, double.MaxNative(Math.Abs(innovation), pair));
            previous = innovation;
        }

        return !(largest * innovations.Length < threshold * total * Math.Sqrt(Math.PI / 2));
    }

    /// <summary>Adds the spikes to a list, and gives a warning of any jumps.</summary>
    private static FitWarning? Search(TimeSeries series, OutlierSearch search, List<ClippedPoint> suspects)
    {
        FitWarning? jump = null;
        try
        {
            for (int round = 0; round < Rounds; round++)
            {
                (List<Outlier> found, bool isSpoilt) = search.Run(series);
                if (round == 0 && found.FindAll(outlier => outlier.JumpAt is not null) is [_, ..] jumps)
                    jump = Jumps(series, jumps);
                found.RemoveAll(outlier => outlier.JumpAt is not null);
                foreach (Outlier outlier in found)
                    suspects.Add(OutlierSearch.Describe(series, outlier));
                if (found.Count == 0 || isSpoilt)
                    break;
                series = OutlierSearch.Without(series, found);
            }
        }
        catch (Exception failure) when (failure is ComputationException or InvalidInputException)
        {
            // A fit whose model the smoother cannot follow still stands, unchecked.
        }

        return jump;
    }

    /// <summary>Whether so many suspects are more likely heavy tails than bad readings.</summary>
    private static bool AreMany(int suspects, int points) => suspects > MostNamed && suspects > 0.003 * points;

    private static FitWarning Spikes(ClippedPoint[] suspects, int points, double clip)
    {
        string Words(SeriesWording wording)
        {
            ClippedPoint[] named = [.. suspects.OrderByDescending(point => Math.Abs(point.Residual)).Take(MostNamed)];
            string list = string.Join(
                "; ", named.Select(point => $"{Wording.Brief(point.Value)} at {wording.Place(point.SourceIndex, point.Time)}"));
            string which = $"{(named.Length < suspects.Length ? "The worst are" : "They are")} {list}.";
            string weight = AreDecisive(suspects, points) ? ", and can decide the whole fit" : "";
            if (AreMany(suspects.Length, points))
            {
                return $"{suspects.Length} of {points} points look like outliers, so the series has heavier tails than the "
                    + $"model, and intervals may mislead. {which} Clip them only if they are bad readings.";
            }

            return suspects.Length == 1
                ? $"The value {list} looks like an outlier: it is far from what the other points predict{weight}. If it is a bad "
                    + "reading, correct it or clip it."
                : $"{suspects.Length} points look like outliers: they are far from what the others predict{weight}. {which} "
                    + "If they are bad readings, correct them or clip them.";
        }

        return new FitWarning(FitWarningKind.Outliers, Words) { Setting = Wording.Exact(clip) };
    }

    /// <summary>Clipping does not mend a jump: it eats the points on each side.</summary>
    private static FitWarning Jumps(TimeSeries series, List<Outlier> jumps)
    {
        int at = jumps.MaxBy(jump => Math.Abs(jump.Residual)).JumpAt!.Value;
        (int source, double time, double from, double to) =
            (series.SourceIndex(at), series.Times[at], series.Values[at - 1], series.Values[at]);
        string others = jumps.Count == 1 ? "" : $" It jumps in {Wording.Count(jumps.Count - 1, "other place")} too.";
        return new FitWarning(
            FitWarningKind.Jump,
            wording => $"The series jumps from {Wording.Brief(from)} to {Wording.Brief(to)} at {wording.Place(source, time)}, "
                + $"far more than the model allows, and does not come straight back.{others} If the instrument or the conditions "
                + "changed there, fit the parts separately.");
    }
}
