namespace CtsFast.Carma;

/// <summary>How a band sees the unit-variance process U: as Mean + Unit·U(t − Lag), with white noise.</summary>
internal readonly record struct Level(string? Band, double Mean, double Unit, double NoiseVariance, double Lag = 0)
{
    /// <summary>That of the band at a position among the model's; of the model itself if it has none.</summary>
    public static Level Of(ProcessModel model, int band) =>
        model.Bands.IsEmpty ? Of(model, (string?)null) : Of(model, model.Bands[band]);

    public static Level Of(ProcessModel model, string? band)
    {
        if (band is null && model.Bands.IsEmpty)
            return new Level(null, model.Mean, model.Process.Sd, model.NoiseVariance);
        if (band is null && model.Bands.Length > 1)
        {
            throw InvalidInputException.About(
                "band",
                "The model has several bands, and none was named.",
                $"Name one of {string.Join(", ", model.Bands.Select(each => $"'{each.Name}'"))}.");
        }

        return Of(model, band is null ? model.Bands[0] : Observations.BandNamed(model, band));
    }

    /// <summary>Some times of the band on the clock of the process.</summary>
    public ReadOnlySpan<double> OnClock(ReadOnlySpan<double> times)
    {
        if (Lag == 0)
            return times;
        double[] earlier = times.ToArray();
        foreach (ref double time in earlier.AsSpan())
            time -= Lag;
        return earlier;
    }

    private static Level Of(ProcessModel model, Band band) =>
        new(band.Name, band.Mean, band.Amplitude * model.Process.Sd, model.NoiseVariance + band.NoiseVariance, band.Lag);
}
