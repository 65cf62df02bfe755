using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>
/// The lags of a series' bands as parameters. Each may take any value at which its band overlaps the reference band in time,
/// unless a rule narrows that.
/// </summary>
internal sealed class LagRanges
{
    private readonly Parameter[] _lags;
    private readonly (double Lower, double Upper)[] _overlaps;

    public LagRanges(TimeSeries series, FitOptions options)
    {
        (Series, Reference) = (series, options.ReferenceBand is { } name ? series.BandNames.IndexOf(name) : 0);
        int bands = series.BandNames.Length;
        var times = new List<double>[bands];
        for (int i = 0; i < series.Count; i++)
            (times[series.BandIndices[i]] ??= []).Add(series.Times[i]);

        if (options.Rules.FirstOrDefault(rule => rule.Name == NameOf(Reference)) is { } ofReference)
        {
            throw FitPlan.Invalid(
                $"'{series.BandNames[Reference]}' is the reference band, so its lag is 0.",
                "Give the rule for another band, or choose another reference.",
                ofReference.Option);
        }

        (_lags, _overlaps, Gaps) = (new Parameter[bands], new (double, double)[bands], new double[bands]);
        for (int band = 0; band < bands; band++)
        {
            Gaps[band] = Math.Min(MedianGap(times[band]), MedianGap(times[Reference]));
            var (lower, upper) = _overlaps[band] = (times[band][0] - times[Reference][^1], times[band][^1] - times[Reference][0]);

            // A lag that is known needs no overlap. A unit that is a power of two gives values back exactly.
            bool isFixed = options.Rules.Any(rule => rule.Name == NameOf(band) && rule.Lower == rule.Upper);
            var lag = new Parameter(NameOf(band), Unit: Math.ScaleB(1, Math.ILogB(Gaps[band])));
            _lags[band] = band == Reference ? lag with { Lower = 0, Upper = 0 }
                : isFixed ? lag with { Lower = -1e6 * series.Span, Upper = 1e6 * series.Span }
                : lag with { Lower = lower, Upper = upper };
        }

        ParameterRule.Apply(options.Rules, _lags);
        Free = [.. Enumerable.Range(0, bands).Where(band => !_lags[band].IsFixed).OrderByDescending(band => times[band].Count)];
    }

    /// <summary>The points as they were observed.</summary>
    public TimeSeries Series { get; }

    public int Reference { get; }

    /// <summary>The bands whose lags are estimated, those with most points first.</summary>
    public int[] Free { get; }

    /// <summary>For each band, its median gap or that of the reference band, whichever is shorter.</summary>
    public double[] Gaps { get; }

    /// <summary>The names that rules may use.</summary>
    public IEnumerable<string> Names => _lags.Where((_, band) => band != Reference).Select(lag => lag.Name);

    public ref readonly Parameter this[int band] => ref _lags[band];

    public static bool IsForLag(ParameterRule rule) => rule.Name.StartsWith("lag[", StringComparison.Ordinal);

    /// <summary>Lags that put each free band after all the others, so that it is fitted as a process of its own.</summary>
    public double[] Apart()
    {
        double[] lags = Array.ConvertAll(_lags, lag => lag.IsFixed ? lag.Lower : 0);
        foreach (int band in Free)
            lags[band] = Beyond(lags);
        return lags;
    }

    /// <summary>A lag that leaves a whole span between its band and all others.</summary>
    public double Beyond(double[] lags) => lags.Min() - (2 * Series.Span);

    public double Clamp(int band, double lag) => Math.Clamp(lag, _lags[band].Lower, _lags[band].Upper);

    /// <summary>Whether a lag is at an end of the overlap, where nothing but the lack of data stops it.</summary>
    public bool IsAtEndOfData(int band, double lag) => lag <= _overlaps[band].Lower || lag >= _overlaps[band].Upper;

    /// <summary>The priors' negative log density. A band that is set apart has none.</summary>
    public double PriorCost(double[] lags)
    {
        double cost = 0;
        foreach (int band in Free)
        {
            if (_lags[band].Prior is { IsFlat: false } prior && lags[band] == Clamp(band, lags[band]))
                cost += 0.5 * Math.Pow(prior.Standardize(lags[band]).Item1, 2);
        }

        return cost;
    }

    private string NameOf(int band) => $"lag[{Series.BandNames[band]}]";

    private double MedianGap(List<double> times)
    {
        double[] gaps = [.. times.Skip(1).Select((time, i) => time - times[i]).Where(gap => gap > 0).Order()];
        return gaps.Length == 0 ? Math.Max(Series.Span, Series.MedianGap) : gaps[gaps.Length / 2];
    }
}
