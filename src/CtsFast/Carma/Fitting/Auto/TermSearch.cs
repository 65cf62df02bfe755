using CtsFast.Estimation;
using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>
/// Adds and removes a trend and cycles, one step at a time, under one form of process. What the caller gave stays. Red noise
/// mimics both far more often than a criterion allows for, so each must also pass a threshold of its own.
/// </summary>
internal sealed class TermSearch(FitOptions given, TimeSeries series, Scheduler scheduler)
{
    private const int MostTrend = 3, MostSteps = 12, MostFoundCycles = 4;

    /// <summary>A smaller fall in the score is no more than a period that is rounded otherwise.</summary>
    private const double LeastGain = 0.1;

    /// <summary>
    /// Twice the gain in log-likelihood that a degree of trend gives to a random walk about one time in thirty.
    /// </summary>
    private const double TrendThreshold = 15;

    /// <summary>
    /// The chance that noise passes for a cycle: at each period of the calendar, and at any other period at all.
    /// </summary>
    private const double CalendarChance = 0.002, FoundChance = 0.01;

    private readonly CycleFinder _cycles = new(series, scheduler);

    /// <summary>What the criterion charges for one parameter.</summary>
    private readonly double _charge = InformationCriteria.Score(given.Criterion, 0, 1, series.Count);

    /// <summary>Every model that was climbed.</summary>
    public List<TriedModel> Tried { get; } = [];

    public static bool HasSameTerms(FitOptions first, FitOptions second) =>
        first.Trend == second.Trend && first.Cycles.ToHashSet().SetEquals(second.Cycles);

    /// <summary>Whether nothing was added to what the caller gave.</summary>
    public bool IsBare(FitOptions options) => HasSameTerms(options, given);

    /// <summary>Lists a fit among those tried, and returns its score.</summary>
    public double Record(ProcessTrial trial)
    {
        FitOptions options = trial.Setup.Options;
        double criterion = trial.Score(given.Criterion);
        double score = criterion + ((options.Trend - given.Trend) * Math.Max(0, TrendThreshold - _charge))
            + Added(options).Sum(cycle => Threshold(cycle.Period) - (2 * _charge));
        MeanCycle[] cycles = [.. given.Cycles, .. Added(options).OrderBy(cycle => cycle.Period)];
        FitOptions repeat = AutoSearch.FormOf(given, trial) with { Auto = false, Trend = options.Trend, Cycles = cycles };
        if (double.IsFinite(score))
            Tried.Add(new TriedModel(repeat, trial.LogLikelihood, criterion, score));
        return double.IsFinite(score) ? score : double.PositiveInfinity;
    }

    /// <summary>
    /// Takes the best step for as long as one lowers the score. The calendar goes before the periodogram, whose peaks are often
    /// no more than its harmonics.
    /// </summary>
    public async Job<ProcessTrial> Improve(ProcessTrial current)
    {
        double least = Record(current);
        List<FitOptions> seen = [current.Setup.Options];
        HashSet<MeanCycle> shaped = [];
        for (int step = 0, kind = 0; step < MostSteps && kind < 3 && !current.Degenerate;)
        {
            List<Job<ProcessTrial?>> climbs = [];
            Job<List<FitOptions>> steps = kind == 0 ? Known(current) : kind == 1 ? Revised(current, shaped) : Found(current);
            foreach (FitOptions next in await steps)
            {
                if (seen.Exists(other => HasSameTerms(other, next)))
                    continue;
                seen.Add(next);
                climbs.Add(Climb(current, next));
            }

            ProcessTrial before = current;
            foreach (Job<ProcessTrial?> climb in climbs)
            {
                if (await climb is { } trial && Record(trial) is var score && score < least - LeastGain)
                    (current, least) = (trial, score);
            }

            (step, kind) = current == before ? (step, kind + 1) : (step + 1, 0);
        }

        return current;
    }

    private IEnumerable<MeanCycle> Added(FitOptions options) => options.Cycles.Skip(given.Cycles.Count);

    private bool HasRoom(FitOptions options) =>
        Added(options).Count(cycle => !_cycles.Calendar.Contains(cycle.Period)) < MostFoundCycles;

    /// <summary>
    /// Twice the gain that a cycle's first harmonic must bring. Under noise that is χ² with two degrees of freedom, at each of
    /// the frequencies that could have been picked. A period that was found is a parameter too.
    /// </summary>
    private double Threshold(double period) => _cycles.Calendar.Contains(period)
        ? Math.Max(2 * _charge, -2 * Math.Log(CalendarChance))
        : Math.Max(3 * _charge, -2 * Math.Log(FoundChance / (2 * series.Span / Math.Min(period, series.MedianGap))));

    /// <summary>
    /// Another degree of trend, or one more cycle of the calendar. A strong cycle just beside such a period lends it a gain, and
    /// would be hidden once that was taken, so the two compete.
    /// </summary>
    private async Job<List<FitOptions>> Known(ProcessTrial current)
    {
        FitOptions options = current.Setup.Options;
        List<FitOptions> steps = [];
        for (int trend = Math.Max(given.Trend, options.Trend - 1); trend <= Math.Min(options.Trend + 2, MostTrend); trend++)
            steps.Add(options with { Trend = trend });
        foreach (double period in _cycles.Calendar)
        {
            if (!options.Cycles.Any(cycle => Math.Abs(cycle.Period - period) < 1e-9 * period))
                steps.AddRange(await With(current, options, period));
        }

        double[] offered = [.. steps.SelectMany(step => step.Cycles.Skip(options.Cycles.Count)).Select(cycle => cycle.Period)];
        foreach (double peak in offered.Length > 0 && HasRoom(options) ? _cycles.Peaks(current) : [])
        {
            if (Array.Exists(offered, period => Math.Abs((1 / peak) - (1 / period)) * series.Span is > 0.25 and < 2))
                steps.AddRange(await With(current, options, peak));
        }

        return steps;
    }

    /// <summary>One cycle fewer, or with its harmonics and its period chosen anew, unless that was done for it before.</summary>
    private async Job<List<FitOptions>> Revised(ProcessTrial current, HashSet<MeanCycle> shaped)
    {
        FitOptions options = current.Setup.Options;
        List<FitOptions> steps = [];
        foreach (MeanCycle cycle in Added(options))
        {
            FitOptions without = options with { Cycles = [.. options.Cycles.Where(other => other != cycle)] };
            steps.Add(without);
            if (shaped.Add(cycle))
                steps.AddRange(await With(current, without, cycle.Period));
        }

        return steps;
    }

    /// <summary>One more cycle, at a peak of the residuals' periodogram.</summary>
    private async Job<List<FitOptions>> Found(ProcessTrial current)
    {
        FitOptions options = current.Setup.Options;
        List<FitOptions> steps = [];
        foreach (double period in HasRoom(options) ? _cycles.Peaks(current) : [])
            steps.AddRange(await With(current, options, period));
        return steps;
    }

    private async Job<FitOptions[]> With(ProcessTrial current, FitOptions options, double period) =>
        await _cycles.Shape(current, options, period, Threshold(period), 2 * _charge) is { } cycle
            ? [options with { Cycles = [.. options.Cycles, cycle] }]
            : [];

    /// <summary>Null if the terms are collinear, or too many for the points.</summary>
    private async Job<ProcessTrial?> Climb(ProcessTrial near, FitOptions options)
    {
        try
        {
            MeanTerms? terms = FittedMean.TermsOf(series, options);
            int parameters = near.Problem.ParameterCount - near.Setup.Terms + (terms?.Count ?? 0);
            return 3 * parameters > series.Count && terms?.Count > near.Setup.Terms
                ? null
                : await FittedMean.Refit(near, options, scheduler);
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }
}
