namespace CtsFast.Carma;

/// <summary>Checks the options that concern bands against a series.</summary>
internal static class BandOptions
{
    /// <summary>The options with all that they imply: a rule for a band's lag or noise has those estimated.</summary>
    public static FitOptions Implied(FitOptions options)
    {
        if (options.Rules.Count == 0 && !options.BandNoise)
            return options;
        bool Names(string start) => options.Rules.Any(rule => rule.Name.StartsWith(start, StringComparison.Ordinal));
        bool noise = options.BandNoise || Names("noiseSd[");
        return options with
        {
            BandNoise = noise,
            EstimateNoise = options.EstimateNoise || noise,
            BandLags = options.BandLags || Names("lag["),
        };
    }

    /// <summary>The same, and refuses options that the series has no bands for.</summary>
    public static FitOptions Settle(FitOptions options, TimeSeries series)
    {
        options = Implied(options);
        if (options is { BandLags: false, BandNoise: false, ReferenceBand: null })
            return options;
        if (series.BandNames.IsEmpty)
        {
            throw FitPlan.Invalid(
                "The series has no bands.",
                "Say which band each point belongs to.",
                options.BandLags ? "band-lags" : options.BandNoise ? "band-noise" : "reference-band");
        }

        string names = string.Join(", ", series.BandNames.Select(name => $"'{name}'"));
        if (options.ReferenceBand is { } reference && !series.BandNames.Contains(reference))
            throw FitPlan.Invalid($"The series has no band '{reference}'.", $"Name one of {names}.", "reference-band");
        if (options.BandLags && series.BandNames.Length == 1)
            throw FitPlan.Invalid($"A lag lies between two bands, and the series has only {names}.", "Add another.", "band-lags");
        return options;
    }
}
