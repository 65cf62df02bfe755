namespace CtsFast.Carma;

/// <summary>
/// Starts for a long series, from a search on its first part. The wandering of a search is then paid for at a fraction of
/// the length, and the whole series needs only the last few steps.
/// </summary>
internal static class Rehearsal
{
    public const int LeastLength = 50_000;
    private const int Share = 12;

    /// <summary>Climbs on the whole series, begun where a search on the part ended; null if there is no use for that.</summary>
    public static Climb[]? Begin(FitSetup setup, Func<FitSetup, Climb[]> search)
    {
        TimeSeries series = setup.Series;
        if (series.Count < LeastLength || setup.Bands > 1)
            return null;
        try
        {
            int count = series.Count / Share;
            ReadOnlySpan<double> errors = series.Errors.IsEmpty ? [] : series.Errors.AsSpan(0, count);
            var part = new TimeSeries(series.Times.AsSpan(0, count), series.Values.AsSpan(0, count), errors);
            Climb[] optima = search(new FitSetup(part, setup.Options with { Trace = null }, setup.Rate, setup.CancellationToken));
            if (!Array.TrueForAll(optima, optimum => double.IsFinite(optimum.Search.Value)))
                return null;
            Climb[] climbs = Array.ConvertAll(
                optima, optimum => GivenStart.From(setup, FitBuilder.Model(optimum, new Uncertainty(optimum)), optimum.Order, 0));
            return Array.TrueForAll(climbs, climb => double.IsFinite(climb.Search.Value)) ? climbs : null;
        }
        catch (Exception failure) when (failure is ComputationException or InvalidInputException)
        {
            // The part may be constant, say, where the whole is not.
            return null;
        }
    }
}
