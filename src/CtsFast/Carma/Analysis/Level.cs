namespace CtsFast.Carma;

/// <summary>How a band sees the unit-variance process U: as Mean + Unit·U.</summary>
internal readonly record struct Level(string? Band, double Mean, double Unit)
{
    public static Level Of(ProcessModel model, string? band)
    {
        if (band is null && model.Bands.IsEmpty)
            return new Level(null, model.Mean, model.Process.Sd);
        if (band is null && model.Bands.Length > 1)
        {
            throw InvalidInputException.About(
                "band",
                "The model has several bands, and none was named.",
                $"Name one of {string.Join(", ", model.Bands.Select(each => $"'{each.Name}'"))}.");
        }

        Band found = band is null ? model.Bands[0] : Observations.BandNamed(model, band);
        return new Level(found.Name, found.Mean, found.Amplitude * model.Process.Sd);
    }
}
