namespace CtsFast.Carma;

/// <summary>The model at a point of a search, in the caller's units.</summary>
internal static class FittedModel
{
    /// <summary>cts divides the sum of squares by the degrees of freedom, where maximum likelihood divides it by n.</summary>
    public static double Correction(ProcessTrial trial) => trial.Problem.FollowsCts && !trial.Setup.Marginalized
        ? trial.Setup.Series.Count / (trial.Setup.Series.Count - (trial.Problem.ParameterCount - 1.0))
        : 1;

    /// <summary>What a variance of 1 in the search is in the model.</summary>
    public static double VarianceUnit(ProcessTrial trial) =>
        trial.Factor * Correction(trial) * trial.Setup.Unit * trial.Setup.Unit;

    public static ProcessModel Of(ProcessTrial trial) => FittedMean.AddTo(ProcessOf(trial), trial);

    /// <summary>Null at a limit of the family, which no coefficients can hold.</summary>
    public static ProcessModel? OrNull(ProcessTrial trial)
    {
        try
        {
            return Of(trial);
        }
        catch (Exception failure) when (failure is ComputationException or InvalidInputException)
        {
            return null;
        }
    }

    /// <summary>The model of the series that the search saw, less what its columns explain.</summary>
    private static ProcessModel ProcessOf(ProcessTrial trial)
    {
        FitSetup setup = trial.Setup;
        double[] all = trial.Problem.Coordinates.Coefficients(trial.ModelPoint, setup.Rate);
        double level = setup.Level(trial.Extras) * VarianceUnit(trial), logSigma2 = all[^1] + Math.Log(level);
        if (Math.Abs(logSigma2) > 700 || !Array.TrueForAll(all, double.IsFinite))
        {
            throw FitPlan.Invalid(
                $"At order {trial.Order}, the model's parameters in these units are outside the range of double precision.",
                $"Use a unit of time nearer to the typical gap, which is now {Wording.Brief(setup.Series.Sampling.TypicalGap)}.");
        }

        ReadOnlySpan<double> coefficients = all.AsSpan(..^1);
        var (sigma2, mean) = (Math.Exp(logSigma2), trial.Means[setup.Reference]);
        double noise = setup.HasBandNoise ? 0 : setup.Noise(trial.Extras) * VarianceUnit(trial);
        Band[] bands = BandsOf(trial);
        if (HasSureRoots(trial))
            return new CarModel(new Process(trial.Model, setup.Rate, Math.Sqrt(level * trial.UnitVariance)), coefficients, sigma2,
                mean, noise, bands);

        try
        {
            return trial.MaOrder is null
                ? new CarModel(setup.Rate, coefficients, sigma2, mean, noise, bands)
                : new CarmaModel(coefficients[..trial.Order], coefficients[trial.Order..], sigma2, mean, noise, bands);
        }
        catch (InvalidInputException)
        {
            throw new ComputationException(
                $"The best model of order {trial.Order} is so close to non-stationary that its coefficients cannot hold it in "
                + "double precision. Remove the trend, allow for observation noise, or try a lower order.");
        }
    }

    private static Band[] BandsOf(ProcessTrial trial)
    {
        FitSetup setup = trial.Setup;
        var bands = new Band[setup.Series.BandNames.Length];
        for (int i = 0; i < bands.Length; i++)
        {
            bands[i] = new Band(setup.Series.BandNames[i], trial.Means[i], setup.BandAmplitude(trial.Extras, i))
            {
                Lag = setup.Lags.Length == 0 ? 0 : setup.Lags[i],
                NoiseVariance = setup.HasBandNoise ? setup.Noise(trial.Extras, i) * VarianceUnit(trial) : 0,
            };
        }

        return bands;
    }

    /// <summary>Whether the search's own roots are so well conditioned that φ is sure to hold the same process.</summary>
    private static bool HasSureRoots(ProcessTrial trial) =>
        trial is { Order: > 2, Problem.Coordinates: CarCoordinates, Rounding: < 1e-12 }
        && Array.TrueForAll(trial.Model.Ar, factor => -factor.P > 1e-4 * (1 + factor.W) && factor.Q > -1e4);
}
