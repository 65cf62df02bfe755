using System.Collections.Immutable;

namespace CtsFast;

public static partial class ProcessAnalysis
{
    private const long MostForecasts = 10_000_000;

    /// <summary>After this many of the slowest time scale, a point has no effect on a forecast in double precision.</summary>
    private const double TimeScalesRemembered = 40;

    /// <summary>Forecasts a series from many origins with a given model. The last forecast ends at the last point.</summary>
    /// <param name="model">The model.</param>
    /// <param name="series">The data.</param>
    /// <param name="origins">The number of origins.</param>
    /// <param name="options">The horizon and the stride; null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The origins do not fit in the series, or it does not suit the model.</exception>
    public static RollingBacktest BacktestRolling(
        this ProcessModel model,
        TimeSeries series,
        int origins,
        RollingOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(series);
        return Roll(series, origins, (options ?? new()) with { Refit = false }, _ => (model, null), cancellationToken);
    }

    /// <summary>Forecasts a series from many origins, with a model that is fitted to earlier points alone.</summary>
    /// <param name="series">The data.</param>
    /// <param name="origins">The number of origins.</param>
    /// <param name="fitOptions">What to fit; null takes the defaults.</param>
    /// <param name="options">The horizon, the stride and whether to refit; null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The origins do not fit in the series, or the rest cannot be fitted.</exception>
    /// <exception cref="ComputationException">No start has a finite likelihood.</exception>
    public static RollingBacktest BacktestRolling(
        this TimeSeries series,
        int origins,
        FitOptions? fitOptions = null,
        RollingOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        (ProcessModel, ProcessFit?) FitTo(int seen)
        {
            ProcessFit fit = FitWithout(series, series.Count - seen, fitOptions, cancellationToken);
            return (fit.Model, fit);
        }

        return Roll(series, origins, options ?? new(), FitTo, cancellationToken);
    }

    private static RollingBacktest Roll(
        TimeSeries series,
        int origins,
        RollingOptions options,
        Func<int, (ProcessModel Model, ProcessFit? Fit)> modelOfFirst,
        CancellationToken cancellation)
    {
        (int horizon, int stride, int firstSeen) = PlaceOrigins(series.Count, origins, options);
        var forecasts = new RollingForecast[origins * horizon];
        var lastValues = new double?[Math.Max(1, series.BandNames.Length)];
        ProcessModel? model = null;
        ProcessFit? fit = null;
        HashSet<int> clipped = [];
        bool IsSeen(int point) => clipped.Count == 0 || !clipped.Contains(series.SourceIndex(point));
        for (int origin = 0, next = 0; origin < origins; origin++)
        {
            int seen = firstSeen + (origin * stride);
            if (model is null || options.Refit)
            {
                (model, fit) = modelOfFirst(seen);
                (clipped, next) = ([.. fit?.Clipped.Select(point => point.SourceIndex) ?? []], 0);
            }

            for (; next < seen; next++)
                lastValues[series.BandOf(next)] = IsSeen(next) ? series.Values[next] : lastValues[series.BandOf(next)];
            int start = FirstRemembered(model, series, seen - 1);
            while (start > 0 && !IsSeen(start))
                start--;
            TimeSeries part = series.Take([.. Enumerable.Range(start, seen + horizon - start).Where(IsSeen)]);
            Backtest ahead = model.Backtest(part, horizon, null, cancellation);
            for (int step = 0, point = seen; step < horizon; step++, point++)
            {
                forecasts[(origin * horizon) + step] = new RollingForecast
                {
                    Origin = series.Times[seen - 1],
                    Horizon = step + 1,
                    Time = series.Times[point],
                    Band = series.BandIndices.IsEmpty ? null : series.BandNames[series.BandIndices[point]],
                    Observed = series.Values[point],
                    Mean = ahead.Mean[step],
                    Variance = ahead.Variance[step],
                    IsCovered = ahead.IsCovered[step],
                    LastValue = lastValues[series.BandOf(point)] ?? ahead.Mean[step],
                };
            }
        }

        return new RollingBacktest(model!, fit, stride, forecasts);
    }

    /// <summary>The first point that can matter to a forecast from an origin.</summary>
    private static int FirstRemembered(ProcessModel model, TimeSeries series, int origin)
    {
        double lags = model.HasLags ? model.Bands.Max(band => band.Lag) - model.Bands.Min(band => band.Lag) : 0;
        int found = series.Times.BinarySearch(series.Times[origin] + (TimeScalesRemembered / model.Roots[0].Real) - lags);
        return Math.Min(origin, found < 0 ? ~found : found);
    }

    /// <summary>The horizon, the stride, and the number of points that the first origin sees.</summary>
    private static (int Horizon, int Stride, int FirstSeen) PlaceOrigins(int count, int origins, RollingOptions options)
    {
        foreach (var (name, given) in new[] { ("rolling", origins), ("horizon", options.Horizon), ("stride", options.Stride) })
        {
            if (given < 1)
            {
                string noun = name == "rolling" ? "number of origins" : name;
                throw InvalidInputException.About(name, $"The {noun} is {Wording.Exact(given.Value)}.", "Give 1 or more.");
            }
        }

        int horizon = options.Horizon ?? Math.Clamp(count / 10, 1, 10);
        int stride = options.Stride ?? Math.Clamp(((count / 2) - horizon) / Math.Max(1, origins - 1), 1, horizon);
        long tested = ((origins - 1L) * stride) + horizon;
        string layout = $"{Wording.Count(origins, "origin")}, {Wording.Count(stride, "point")} apart, with a horizon of "
            + Wording.Exact(horizon);
        if (tested >= count)
        {
            throw new InvalidInputException(
                InputProblem.TooFewPoints,
                $"A series of {Wording.Count(count, "point")} has no room for {layout}.",
                "Give fewer origins, or a shorter horizon or stride.")
            {
                Option = "rolling",
            };
        }

        return (long)origins * horizon <= MostForecasts
            ? (horizon, stride, count - (int)tested)
            : throw InvalidInputException.About(
                "rolling", $"{layout} make over 10 million forecasts.", "Give fewer origins, or a shorter horizon.");
    }
}
