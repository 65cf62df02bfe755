using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>
/// The search where bands have lags. It first fits the bands as unrelated series with one spectrum, which no wrong lag can
/// distort. With that model it places one band after another, then searches the orders at those lags, and last draws each lag's
/// profile. A profile that finds a better peak sends the search of the orders there.
/// </summary>
internal sealed class LagSearch(FitPlan plan, LagRanges ranges, Scheduler scheduler)
{
    private const int MostRounds = 4;

    /// <summary>A gain in log-likelihood beyond this is another peak, and not a better hold on the same one.</summary>
    private const double NewPeak = 0.3;

    private readonly LagSurface _surface = new(plan.Setup, ranges, scheduler);

    /// <summary>The best <see cref="FitSetup.WalkValue"/> at any lags.</summary>
    private double _walkValue = double.PositiveInfinity;

    private bool IsGlobal => plan.Setup.Options.Search == SearchMode.Global;

    /// <summary>The optima of every order that the plan reports.</summary>
    public async Job<List<Optima>> Run()
    {
        if (ranges.Free.Length == 0)
            return await SearchAt(ranges.Apart());

        LagPoint? top = IsGlobal ? await Place() : null;
        for (int round = 1; ; round++)
        {
            double[] lags = top?.Lags ?? LocalStart();
            List<Optima> found = await SearchAt(lags);
            for (int i = 0; i < found.Count; i++)
            {
                LagPoint point = _surface.PointOf(lags, found[i].Best);
                point = top is not null && Contains(point, top) && Contains(top, point) ? LagPoint.Better(point, top) : point;
                if (point.Trial.IsUsable)
                    found[i] = found[i].With((await _surface.Polish(point)).Climb);
            }

            int chosen = found.IndexOf(plan.Choose(found));
            Uncertainty.Usable(found[chosen].Best);
            LagPoint before = PointOf(found[chosen]);
            (top, LagProfile[] profiles) = await Measure(before, IsGlobal ? null : []);
            found[chosen] = found[chosen].With(top.Climb);
            if (before.Value - top.Value < NewPeak || round == MostRounds || !IsGlobal)
                return await MeasureOthers(found, chosen, [.. profiles.SelectMany(profile => profile.Peaks).Distinct()]);
        }
    }

    private static bool Contains(LagPoint larger, LagPoint smaller) =>
        larger.Trial.Order >= smaller.Trial.Order && (larger.Trial.MaOrder ?? 0) >= (smaller.Trial.MaOrder ?? 0);

    private LagPoint PointOf(Optima optima) => _surface.PointOf(ProcessTrial.Of(optima.Best).Setup.Lags, optima.Best);

    private async Job<List<Optima>> SearchAt(double[] lags)
    {
        FitSetup setup = plan.Setup.Shifted(ranges.Series.Shifted(lags), lags, ranges.Free.Length);
        List<Optima> found = await Fitter.SearchAt(plan, setup, scheduler);
        _walkValue = Math.Min(_walkValue, setup.WalkValue);
        return found;
    }

    /// <summary>The lags of the caller's start, or else nearly 0: at 0 itself, two exact values could share a time.</summary>
    private double[] LocalStart()
    {
        double LagOf(int band) =>
            plan.Setup.Options.Start?.Bands.FirstOrDefault(each => each.Name == ranges.Series.BandNames[band])?.Lag ?? 0;
        double[] lags = ranges.Apart();
        foreach (int band in ranges.Free)
        {
            double given = LagOf(band) - LagOf(ranges.Reference);
            lags[band] = ranges.Clamp(band, given != 0 ? given : 0.0381966 * ranges.Gaps[band] / (band + 1));
        }

        return lags;
    }

    /// <summary>Brings in one band after another, at its best lag against those that are in already.</summary>
    private async Job<LagPoint> Place()
    {
        FitSetup apart = plan.Setup.With(plan.Setup.Options with { Trace = null });
        LocalSearch first = plan.Choose(await Fitter.SearchAt(plan, apart, scheduler)).Best;
        Uncertainty.Usable(first);
        LagPoint point = _surface.PointOf(ranges.Apart(), first);
        foreach (int band in ranges.Free)
        {
            LagSurvey survey = await LagSurvey.Run(_surface, point, band, []);
            List<LagPoint> peaks = await _surface.Climbs(point, survey.Peaks(LagProfile.PeakCount(_surface)));
            peaks = await _surface.RefineAll(peaks, [band], survey.Spacing);
            point = peaks.MinBy(peak => peak.Value) ?? throw new ComputationException(
                $"No lag of band '{ranges.Series.BandNames[band]}' has a finite likelihood in double precision. Allow for "
                + "observation noise, or try a lower order.");
        }

        return point;
    }

    /// <summary>
    /// Draws each lag's profile, over its whole range or else near some peaks, until none finds a better point. The setup of the
    /// best point is given the results.
    /// </summary>
    private async Job<(LagPoint Top, LagProfile[] Profiles)> Measure(LagPoint top, double[][]? peaks)
    {
        int[] bands = [.. ranges.Free.Order()];
        var profiles = new LagProfile[bands.Length];
        for (int turn = 0, settled = 0; settled < bands.Length && turn < MostRounds * bands.Length; turn++, settled++)
        {
            double before = top.Value;
            LagProfile profile = profiles[turn % bands.Length] = new LagProfile(_surface, bands[turn % bands.Length], top);
            await (peaks is null ? profile.Survey() : profile.Visit(peaks));
            top = await profile.FindInterval();
            settled = before - top.Value > 0.3 * NewPeak ? 0 : settled;
        }

        LagPoint polished = await _surface.Polish(top);
        polished.Trial.Setup.LagEstimates = [.. profiles.Select(profile => profile.Describe(polished))];
        polished.Trial.Setup.WalkValue = _walkValue;
        return (polished, profiles);
    }

    /// <summary>Gives a scan's other orders their intervals, and keeps the likelihood from falling with the order.</summary>
    private async Job<List<Optima>> MeasureOthers(List<Optima> found, int chosen, double[][] peaks)
    {
        for (int i = 0; i < found.Count && found[i].Best.Best.IsUsable; i++)
        {
            if (i != chosen)
                found[i] = found[i].With((await Measure(PointOf(found[i]), peaks)).Top.Climb);

            LagPoint own = PointOf(found[i]);
            LagPoint? nested = found[..i].Select(PointOf).Where(other => Contains(own, other)).MinBy(other => other.Value);
            if (IsGlobal && nested?.Value < own.Value - LagSurface.Rough && await SearchAt(nested.Lags) is var again
                && i < again.Count && PointOf(again[i]).Value < own.Value)
            {
                found[i] = again[i].With((await Measure(PointOf(again[i]), i == chosen ? null : peaks)).Top.Climb);
            }
        }

        int best = found.IndexOf(plan.Choose(found));
        if (best != chosen && IsGlobal)
            found[best] = found[best].With((await Measure(PointOf(found[best]), null)).Top.Climb);
        return found;
    }
}
