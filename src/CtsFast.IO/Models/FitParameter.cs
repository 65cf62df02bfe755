namespace CtsFast.IO;

/// <summary>One parameter of a fit. One that was held fixed has a standard error of NaN.</summary>
internal sealed record FitParameter(string Name, double Estimate, double StandardError, bool CanBeZero = true)
{
    /// <summary>The parameters of a fit, in the order of its model file.</summary>
    public static List<FitParameter> Of(ProcessFit fit)
    {
        ProcessModel model = fit.Model;
        ModelStandardErrors errors = fit.StandardErrors;
        var parameters = new List<FitParameter>();
        if (model is CarModel car)
        {
            parameters.Add(new("scale", car.Scale, double.NaN, CanBeZero: false));
            AddEach(parameters, "phi", car.Phi.AsSpan(), errors.Phi.AsSpan());
        }
        else if (model is CarmaModel carma)
        {
            AddEach(parameters, "alpha", carma.Alpha.AsSpan(), errors.Alpha.AsSpan());
            AddEach(parameters, "beta", carma.Beta.AsSpan(), errors.Beta.AsSpan());
        }

        parameters.Add(new("sigma2", model.Sigma2, errors.Sigma2, CanBeZero: false));
        if (model.Bands.IsEmpty)
            parameters.Add(new("mean", model.Mean, errors.Mean ?? double.NaN));

        if (errors.NoiseVariance is not null || model.NoiseVariance > 0)
            parameters.Add(new("noiseVariance", model.NoiseVariance, errors.NoiseVariance ?? double.NaN, CanBeZero: false));

        string? reference = fit.Options.ReferenceBand ?? model.Bands.FirstOrDefault()?.Name;
        for (int i = 0; i < model.Bands.Length; i++)
        {
            Band band = model.Bands[i];
            double amplitudeError = band.Name == reference ? double.NaN : errors.BandAmplitudes[i];
            parameters.Add(new($"mean[{band.Name}]", band.Mean, errors.BandMeans.IsEmpty ? double.NaN : errors.BandMeans[i]));
            parameters.Add(new($"amplitude[{band.Name}]", band.Amplitude, amplitudeError, CanBeZero: false));
            if (!errors.BandNoiseVariances.IsEmpty)
                parameters.Add(new($"noiseVariance[{band.Name}]", band.NoiseVariance, errors.BandNoiseVariances[i], false));

            // A lag has an interval and no standard error, so a normal one that is as wide stands in for it.
            Estimate? lag = fit.Lags.FirstOrDefault(each => each.Band == band.Name)?.Lag;
            double lagError = (lag?.Upper - lag?.Lower) / (2 * Numerics.Distributions.Normal95) ?? double.NaN;
            if (lag is not null || band.Lag != 0)
                parameters.Add(new($"lag[{band.Name}]", band.Lag, lagError, CanBeZero: false));
        }

        parameters.AddRange(OfRegression(fit));
        if (errors.Lambda is { } lambdaError)
            parameters.Add(new("lambda", model.Transform!.Lambda!.Value, lambdaError));
        return parameters;
    }

    /// <summary>A sine that vanishes at the times of the data is held at 0.</summary>
    public static IEnumerable<FitParameter> OfRegression(ProcessFit fit) => fit.StandardErrors.Regression.Select((error, i) =>
        new FitParameter(fit.Model.Regression!.Names[i], fit.Model.Regression.Coefficients[i], error == 0 ? double.NaN : error));

    private static void AddEach(List<FitParameter> list, string name, ReadOnlySpan<double> values, ReadOnlySpan<double> errors)
    {
        for (int i = 0; i < values.Length; i++)
        {
            list.Add(new($"{name}{i + 1}", values[i], errors[i]));
        }
    }
}
