namespace CtsFast.IO;

/// <summary>
/// A model's familiar parameters, described. Each is a value with a lower and an upper limit, and a limit that does not exist
/// is null.
/// </summary>
internal static class FamiliarJson
{
    public static void Write(ResultWriter to, FamiliarParameters parameters)
    {
        to.Key("familiar"u8).StartObject();
        Write(to, "timeScale"u8, parameters.TimeScale);
        Write(to, "sd"u8, parameters.Sd);
        Write(to, "structureFunctionLimit"u8, parameters.StructureFunctionLimit);
        Write(to, "naturalFrequency"u8, parameters.NaturalFrequency);
        Write(to, "dampingRatio"u8, parameters.DampingRatio);
        Write(to, "qualityFactor"u8, parameters.QualityFactor);
        to.Key("lorentzians"u8).StartList();
        foreach (Lorentzian lorentzian in parameters.Lorentzians)
        {
            to.StartObject();
            Write(to, "centre"u8, lorentzian.Centre);
            Write(to, "width"u8, lorentzian.Width);
            to.EndObject();
        }

        to.EndList();
        to.EndObject();
    }

    private static void Write(ResultWriter to, ReadOnlySpan<byte> name, Estimate? estimate)
    {
        if (estimate is null)
            return;
        to.Key(name).StartObject();
        to.Key("value"u8).Number(estimate.Value);
        to.Key("lower"u8).Number(estimate.Lower == 0 ? null : estimate.Lower);
        to.Key("upper"u8).Number(estimate.Upper);
        to.EndObject();
    }
}
