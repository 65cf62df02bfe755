using System.Collections.Immutable;
using CtsFast.Carma;

namespace CtsFast.IO;

/// <summary>The description of bands: in a model, among a fit's standard errors, and what a fit found of their lags.</summary>
internal static class BandJson
{
    public static Band Parse(StoredDocument band)
    {
        band.RefuseMisspellings("lag", "noiseVariance");
        return new Band(band.Text("name"), band.Number("mean"), band.Number("amplitude"))
        {
            Lag = band.Number("lag", 0),
            NoiseVariance = band.Number("noiseVariance", 0),
        };
    }

    public static void Write(ResultWriter to, ProcessModel model, FitOptions? fitted)
    {
        if (model.Bands.IsEmpty)
            return;
        fitted = fitted is null ? null : BandOptions.Implied(fitted);
        bool lags = model.HasLags || fitted is { BandLags: true };
        Write(to, model.Bands, lags, model.HasBandNoise || fitted is { BandNoise: true });
    }

    public static void WriteErrors(ResultWriter to, ProcessModel model, ModelStandardErrors errors)
    {
        if (model.Bands.IsEmpty)
            return;
        var bands = ImmutableArray.CreateBuilder<Band>(model.Bands.Length);
        for (int i = 0; i < model.Bands.Length; i++)
        {
            double mean = errors.BandMeans.IsEmpty ? double.NaN : errors.BandMeans[i];
            double noise = errors.BandNoiseVariances.ElementAtOrDefault(i);
            bands.Add(new Band(model.Bands[i].Name, mean, errors.BandAmplitudes[i]) { NoiseVariance = noise });
        }

        Write(to, bands.MoveToImmutable(), lags: false, noise: !errors.BandNoiseVariances.IsEmpty);
    }

    /// <summary>Writes each estimated lag with its interval and rivals. A batch's row has no profiles.</summary>
    public static void WriteLags(ResultWriter to, ProcessFit fit, bool isRow)
    {
        if (fit.Lags.IsEmpty)
            return;

        // A batch's table takes the first lag for its columns of numbers, and all of them as JSON in one cell.
        if (isRow)
        {
            to.Key("firstLag"u8).StartObject();
            WriteEstimate(to, fit.Lags[0]);
            to.EndObject();
        }

        to.Key("lags"u8).Nested(list =>
        {
            list.StartList();
            foreach (BandLag lag in fit.Lags)
            {
                list.StartObject();
                WriteEstimate(list, lag);
                if (!isRow && !lag.Profile.IsEmpty)
                {
                    list.Key("profile"u8).StartObject();
                    list.Key("lag"u8).Numbers([.. lag.Profile.Select(point => point.Lag)]);
                    list.Key("logLikelihood"u8).Numbers([.. lag.Profile.Select(point => point.LogLikelihood)]);
                    list.EndObject();
                }

                list.EndObject();
            }

            list.EndList();
        });
    }

    private static void WriteEstimate(ResultWriter to, BandLag lag)
    {
        to.Key("band"u8).Text(lag.Band);
        to.Key("reference"u8).Text(lag.ReferenceBand);
        to.Key("value"u8).Number(lag.Lag.Value);
        to.Key("lower"u8).Number(lag.Lag.Lower);
        to.Key("upper"u8).Number(lag.Lag.Upper);
        to.Key("rivals"u8).StartList();
        foreach (LagLikelihood rival in lag.Rivals)
        {
            to.StartObject();
            to.Key("lag"u8).Number(rival.Lag);
            to.Key("logLikelihood"u8).Number(rival.LogLikelihood);
            to.EndObject();
        }

        to.EndList();
    }

    private static void Write(ResultWriter to, IList<Band> bands, bool lags, bool noise) => to.Key("bands"u8).Nested(list =>
    {
        list.StartList();
        foreach (Band band in bands)
        {
            list.StartObject();
            list.Key("name"u8).Text(band.Name);
            list.Key("mean"u8).Number(band.Mean);
            list.Key("amplitude"u8).Number(band.Amplitude);
            if (lags)
                list.Key("lag"u8).Number(band.Lag);
            if (noise)
                list.Key("noiseVariance"u8).Number(band.NoiseVariance);
            list.EndObject();
        }

        list.EndList();
    });
}
