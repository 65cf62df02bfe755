using System.Collections.Concurrent;
using CtsFast;

namespace ScoringService;

/// <summary>An online filter for each named series, in memory.</summary>
internal sealed class SeriesStore(Limits limits)
{
    private readonly ConcurrentDictionary<string, OnlineFilter> _filters = new();

    /// <summary>Fits a series, and keeps a filter that has seen all of it in place of any earlier one.</summary>
    public FitResponse Fit(string name, SeriesRequest request, CancellationToken cancellation)
    {
        if (_filters.Count >= limits.Series && !_filters.ContainsKey(name))
            throw new BadHttpRequestException($"There are {limits.Series} series. Delete one.", StatusCodes.Status409Conflict);

        // Requests already run side by side, so each fit keeps to its own thread.
        var series = new TimeSeries(request.Times, request.Values, request.Errors);
        var options = new FitOptions { Order = request.Order, EstimateNoise = request.Noise, Threads = 1 };
        ProcessFit fit = ProcessFit.Fit(series, options, cancellation);

        var filter = new OnlineFilter(fit.Model);
        for (int i = 0; i < series.Count; i++)
            filter.Add(series.Times[i], series.Values[i], series.Errors.IsEmpty ? 0 : series.Errors[i]);
        _filters[name] = filter;

        string[] warnings = [.. fit.Warnings.Select(warning => warning.Message)];
        return new FitResponse($"{fit.Model}", fit.Model.Order, fit.Converged, fit.LogLikelihood, warnings);
    }

    /// <summary>Lends a series' filter to one thread at a time.</summary>
    public T Use<T>(string name, Func<OnlineFilter, T> call)
    {
        if (!_filters.TryGetValue(name, out OnlineFilter? filter))
            throw new BadHttpRequestException($"There is no series '{name}'. Post it first.", StatusCodes.Status404NotFound);

        lock (filter)
        {
            return call(filter);
        }
    }

    public void Remove(string name) => _filters.TryRemove(name, out _);
}
