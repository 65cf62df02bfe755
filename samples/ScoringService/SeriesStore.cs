using System.Collections.Concurrent;
using CtsFast;
using CtsFast.Operations;

namespace ScoringService;

/// <summary>Each named series as it was posted, with its online filter, in memory.</summary>
internal sealed class SeriesStore(Limits limits)
{
    private readonly ConcurrentDictionary<string, Entry> _entries = new();
    private readonly Lock _changes = new();
    private long _points;

    /// <summary>Fits a series, and keeps a filter that has seen all of it in place of any earlier one.</summary>
    public FitSummary Fit(string name, SeriesRequest request, CancellationToken cancellation)
    {
        RequireRoom(name, request);

        // Fits already run side by side, so each keeps to its own thread.
        var series = new TimeSeries(request.Times, request.Values, request.Errors);
        var options = new FitOptions { Order = request.Order, EstimateNoise = request.Noise, Threads = 1 };
        ProcessFit fit = ProcessFit.Fit(series, options, cancellation);

        var filter = new OnlineFilter(fit.Model);
        for (int i = 0; i < series.Count; i++)
            filter.Add(series.Times[i], series.Values[i], series.Errors.IsEmpty ? 0 : series.Errors[i]);
        lock (_changes)
        {
            cancellation.ThrowIfCancellationRequested();
            _points += RequireRoom(name, request);
            _entries[name] = new Entry(request, filter);
        }

        string[] warnings = [.. fit.Warnings.Select(warning => warning.Message)];
        return new FitSummary($"{fit.Model}", fit.Model.Order, fit.Converged, fit.LogLikelihood, warnings);
    }

    /// <summary>The request for the page that the tool's report verb would write of the series as it was posted.</summary>
    public ReportRequest Report(string name)
    {
        (SeriesRequest posted, OnlineFilter filter) = Find(name);
        return new ReportRequest
        {
            Data = Input.FromArrays(posted.Times, posted.Values, posted.Errors),
            Title = name,
            Fitting = new() { Order = filter.Model.Order, Noise = posted.Noise, Threads = 1 },

            // The fit took every number as data, -999 included.
            Reading = new() { Missing = ["none"] },
        };
    }

    /// <summary>Lends a series' filter to one thread at a time.</summary>
    public T Use<T>(string name, Func<OnlineFilter, T> call)
    {
        OnlineFilter filter = Find(name).Filter;
        lock (filter)
        {
            return call(filter);
        }
    }

    public void Remove(string name)
    {
        lock (_changes)
        {
            if (_entries.TryRemove(name, out Entry? entry))
                _points -= entry.Posted.Times.Length;
        }
    }

    private Entry Find(string name) => _entries.GetValueOrDefault(name)
        ?? throw new BadHttpRequestException($"There is no series '{name}'. Post it first.", StatusCodes.Status404NotFound);

    /// <summary>The number of points that storing the series would add.</summary>
    private int RequireRoom(string name, SeriesRequest request)
    {
        Entry? earlier = _entries.GetValueOrDefault(name);
        int added = request.Times.Length - (earlier?.Posted.Times.Length ?? 0);
        return (earlier is not null || _entries.Count < limits.Series) && _points + added <= limits.Points
            ? added
            : throw new BadHttpRequestException(
                $"There is room for {limits.Series} series and {limits.Points} points. Delete a series.",
                StatusCodes.Status409Conflict);
    }

    private sealed record Entry(SeriesRequest Posted, OnlineFilter Filter);
}
