using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>The profile likelihood of one band's lag, with its best point, its interval and its rivals.</summary>
internal sealed class LagProfile(LagSurface surface, int band, LagPoint start)
{
    /// <summary>The climbs along a profile times the series' points, at an effort of 1.</summary>
    private const double Budget = 3e5;

    private const int FewestClimbs = 12, MostClimbs = 240;

    /// <summary>A bump is a peak of its own if the profile falls by this much on the way to any higher one.</summary>
    private const double LeastValley = 0.5;

    /// <summary>Further than this below the interval's level, a search of the other lags is not worth its time.</summary>
    private const double NearTop = 6;

    /// <summary>The log of the odds that a band must give against being unrelated to the others.</summary>
    private const double LeastEvidence = 3;

    private readonly List<LagPoint> _points = [start], _surveyed = [];
    private readonly int[] _others = [.. surface.Ranges.Free.Where(other => other != band)];
    private readonly int _climbs =
        (int)Math.Clamp(Budget * surface.Options.Effort / surface.Ranges.Series.Count, FewestClimbs, MostClimbs);

    private (double Lower, double Upper) _interval;
    private double? _unrelated;

    public LagPoint Best { get; private set; } = start;

    /// <summary>The peaks that another model's profile should look at, the best first.</summary>
    public IEnumerable<double[]> Peaks =>
        Maxima().Where(point => point.Value < Best.Value + NearTop).Take(4).Select(it => it.Lags);

    private double Level => Best.Value + Profile.Drop95;

    /// <summary>How many of a survey's peaks are climbed.</summary>
    public static int PeakCount(LagSurface surface) => (surface.Ranges.Series.Count > 5000 ? 3 : 8) * surface.Options.Effort;

    /// <summary>Draws the profile over the whole range, and climbs its highest peaks.</summary>
    public async Job<LagPoint> Survey()
    {
        LagSurvey survey = await LagSurvey.Run(surface, Best, band, _others);
        _surveyed.AddRange(await surface.Climbs(Best, survey.Thinned(_climbs).Union(survey.Peaks(PeakCount(surface)))));
        _points.AddRange(_surveyed);
        await SearchOthers(point => point.Value < Level + NearTop);
        double[] far = LagSurface.With(Best.Lags, band, surface.Ranges.Beyond(Best.Lags));
        _unrelated = (await surface.Climb(Best, far))?.Climb.Value;
        return await ClimbPeaks(Maxima().Take(PeakCount(surface)), survey.Spacing);
    }

    /// <summary>Climbs from some lags, in place of a survey.</summary>
    public async Job<LagPoint> Visit(IEnumerable<double[]> lags) => await ClimbPeaks(await surface.Climbs(Best, lags), 0);

    /// <summary>Finds the interval, and fills it with points. If they show a higher bump, it begins again from that.</summary>
    public async Job<LagPoint> FindInterval()
    {
        for (int round = 0; round < 4; round++)
        {
            LagPoint top = Best;
            Job<double> lower = End(-1), upper = End(1);
            _interval = (await lower, await upper);

            int count = Math.Max(FewestClimbs / 2, _climbs / (_others.Length == 0 ? 3 : 10));
            double width = _interval.Upper - _interval.Lower, first = _interval.Lower - (0.5 * width);
            double[] lags = [.. Enumerable.Range(0, count).Select(i => first + (2 * width * (i + 0.381966) / count))];
            await SearchOthers(point => LagOf(point) > first && LagOf(point) < first + (2 * width));
            foreach (Job<LagPoint?> job in Array.ConvertAll(lags, lag => At(surface.Ranges.Clamp(band, lag))))
                await job;

            if (_points.Exists(point => point.Value < Best.Value - LagSurface.Rough))
                await ClimbPeaks([_points.MinBy(point => point.Value)!], 0);
            bool Escapes(LagPoint point) =>
                point.Value < Level - 0.05 && (LagOf(point) < _interval.Lower || LagOf(point) > _interval.Upper);
            if (Best.Value > top.Value - (4 * LagSurface.Rough) && !_points.Exists(Escapes))
                break;
        }

        return Best;
    }

    /// <summary>The result, given the best point that any profile found.</summary>
    public BandLag Describe(LagPoint top)
    {
        _points.Add(Best = top);
        LagRanges ranges = surface.Ranges;
        double lag = LagOf(top), lower = Math.Min(_interval.Lower, lag), upper = Math.Max(_interval.Upper, lag);
        double Limit(double end, int direction) => ranges.IsAtEndOfData(band, end) ? direction * double.PositiveInfinity : end;
        LagLikelihood Height(LagPoint point) =>
            new(LagOf(point), top.Trial.Setup.LogLikelihood(Math.Max(point.Value, top.Value)));
        var estimate = new Estimate(lag, Limit(lower, -1), Limit(upper, 1));
        return new BandLag(ranges.Series.BandNames[band], ranges.Series.BandNames[ranges.Reference], estimate)
        {
            Rivals = [.. Rivals().Select(Height)],
            Profile = _unrelated is null ? [] : [.. InOrder().Select(Height)],
            Top = Height(top).LogLikelihood,
            IsUnrelated = _unrelated - top.Climb.Value + Math.Log(MeanHeight()) < LeastEvidence,
            IsAtEnd = lag == ranges[band].Lower || lag == ranges[band].Upper,
        };
    }

    private double LagOf(LagPoint point) => point.Lags[band];

    /// <summary>The best point at each lag, by rising lag.</summary>
    private LagPoint[] InOrder() => [.. _points.OrderBy(LagOf).ThenBy(point => point.Value).DistinctBy(LagOf)];

    /// <summary>The likelihood over that of the best point, averaged over the range by the trapezoidal rule.</summary>
    private double MeanHeight()
    {
        LagPoint[] points = InOrder();
        double Height(LagPoint point) => Math.Exp(Best.Climb.Value - point.Climb.Value);
        double area = points.Zip(points.Skip(1), (a, b) => 0.5 * (Height(a) + Height(b)) * (LagOf(b) - LagOf(a))).Sum();
        return area / (surface.Ranges[band].Upper - surface.Ranges[band].Lower);
    }

    private IEnumerable<LagPoint> Maxima()
    {
        LagPoint[] points = InOrder();
        return LagSurvey.Minima(Array.ConvertAll(points, point => point.Value)).Select(i => points[i]);
    }

    private IEnumerable<LagPoint> Rivals()
    {
        LagPoint[] points = InOrder();
        bool IsCutOff(int peak, int direction)
        {
            for (int i = peak + direction; i >= 0 && i < points.Length; i += direction)
            {
                if (points[i].Value > points[peak].Value + LeastValley)
                    return true;
                if (points[i].Value < points[peak].Value || LagOf(points[i]) == LagOf(Best))
                    return false;
            }

            return true;
        }

        return LagSurvey.Minima(Array.ConvertAll(points, point => point.Value))
            .Where(i => points[i].Value <= Best.Value + Optima.RivalRange && LagOf(points[i]) != LagOf(Best))
            .Where(i => IsCutOff(i, -1) && IsCutOff(i, 1))
            .Select(i => points[i]);
    }

    private async Job<LagPoint> ClimbPeaks(IEnumerable<LagPoint> starts, double radius)
    {
        List<LagPoint> peaks = await surface.RefineAll(starts, [band, .. _others], radius);
        foreach (LagPoint peak in peaks.OrderBy(point => point.Value))
        {
            // A climb that ends below a neighbour is in a lesser optimum of the other parameters, and so not on the profile.
            LagPoint? before = _points.Where(point => LagOf(point) < LagOf(peak)).MaxBy(LagOf);
            LagPoint? after = _points.Where(point => LagOf(point) > LagOf(peak)).MinBy(LagOf);
            if (!(before?.Value < peak.Value - LagSurface.Rough || after?.Value < peak.Value - LagSurface.Rough))
                _points.Add(peak);
            Best = LagPoint.Better(Best, peak);
        }

        return Best;
    }

    /// <summary>Searches the other lags at some points of the survey, which only held them or moved them along.</summary>
    private async Job<bool> SearchOthers(Predicate<LagPoint> matters)
    {
        List<LagPoint> rough = _surveyed.FindAll(matters);
        _surveyed.RemoveAll(matters);
        _points.AddRange(await surface.RefineAll(rough, _others, 0, 4 * LagSurface.Rough));
        return true;
    }

    /// <summary>Adds the point of the profile at a lag, from the nearest one that is within the interval.</summary>
    private async Job<LagPoint?> At(double lag)
    {
        LagPoint near = _points.Where(point => point.Value <= Level).MinBy(point => Math.Abs(LagOf(point) - lag))!;
        double[] lags = LagSurface.With(near.Lags, band, lag);
        if (_others.Length > 0)
        {
            double[][] both = [lags, surface.Moved(lags, _others, lag - LagOf(near))];
            double[] values = await surface.Values(near, both);
            lags = both[values[1] < values[0] ? 1 : 0];
        }

        if (await surface.Climb(near, lags) is not { } found)
            return null;
        _points.Add(found.Value < Level + NearTop ? await surface.Refine(found, _others, 0, 4 * LagSurface.Rough) : found);
        return _points[^1];
    }

    /// <summary>The furthest lag in a direction at which the profile crosses the level, or else the end of the range.</summary>
    private async Job<double> End(int direction)
    {
        LagPoint last = _points.Where(point => point.Value <= Level).MaxBy(point => direction * LagOf(point))!;
        (double Lag, double Value) inside = (LagOf(last), last.Value), outside;
        for (double step = surface.Ranges.Gaps[band] / 8; ; step *= 2)
        {
            double lag = surface.Ranges.Clamp(band, inside.Lag + (direction * step));
            if (lag == inside.Lag)
                return lag;
            outside = (lag, (await At(lag))?.Value ?? double.PositiveInfinity);
            if (outside.Value > Level)
                break;
            inside = outside;
        }

        // The root of the drop is nearly linear in the lag.
        double Root(double value) => Math.Sqrt(Math.Max(0, value - Best.Value));
        double Share() => (Root(Level) - Root(inside.Value)) / (Root(outside.Value) - Root(inside.Value));
        for (int trial = 0; trial < 20 && Math.Min(Level - inside.Value, outside.Value - Level) > 0.03; trial++)
        {
            double lag = double.Lerp(inside.Lag, outside.Lag, Math.Clamp(Share(), 0.1, 0.9));
            double value = (await At(lag))?.Value ?? double.PositiveInfinity;
            (inside, outside) = value <= Level ? ((lag, value), outside) : (inside, (lag, value));
        }

        return double.Lerp(inside.Lag, outside.Lag, Share());
    }
}
