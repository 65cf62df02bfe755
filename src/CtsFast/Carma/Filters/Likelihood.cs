using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>One model's likelihood and residuals, each by the fastest filter that keeps the digits.</summary>
internal static unsafe class Likelihood
{
    /// <summary>The largest typical relative error in a prediction variance that a modal filter may have.</summary>
    public const double ModalRoundingLimit = 2e-9;

    /// <summary>Past this, not even the standard filter can tell a prediction error from rounding.</summary>
    public const double UsableRoundingLimit = 1e-2;

    /// <summary>
    /// The limit for a whole series. Its likelihood should be good to about 1e-7, or 1e-9 a point if it is long.
    /// </summary>
    public static double RoundingLimit(int count) => Math.Clamp(1e-12 * count, 1e-10, 10 * ModalRoundingLimit);

    public static double Evaluate(ProcessModel model, TimeSeries series)
    {
        Observations.Check(model, series);
        series = LaggedSeries.Of(model, series);
        Process process = model.Process;
        using Workspace workspace = Workspace.Rent();
        int bands = model.Bands.IsEmpty ? 1 : series.BandNames.Length;
        var models = new LaneModels(1, process.Factored.Order, process.Factored.MaOrder, bands, workspace);
        models.SetProcess(0, process.Factored, process.Rate, process.Sd);
        models.SetBand(0, 0, model.Mean, 1);
        models.Noise[0] = model.NoiseVariance / process.Sd / process.Sd;
        for (int i = 0; i < bands && !model.Bands.IsEmpty; i++)
        {
            Band band = Observations.BandNamed(model, series.BandNames[i]);
            models.SetBand(0, i, band.Mean, band.Amplitude, band.NoiseVariance / process.Sd / process.Sd);
        }

        var sums = new LaneSums(1, 0, workspace);
        LanePass.Run(models, sums, null, [series], workspace);
        if (!KeptDigits(models, sums, 0, series, RoundingLimit(series.Count)))
            StandardPass.RunLane(models, 0, process.Factored, sums, series, workspace);
        double logLikelihood = OfLane(sums, 0, series.Count, process.Sd);
        return double.IsFinite(logLikelihood) ? logLikelihood : throw NotFinite();
    }

    /// <summary>Whether a lane's rounding is within a limit, even as its predictions magnify it.</summary>
    public static bool KeptDigits(in LaneModels models, in LaneSums sums, int lane, TimeSeries series, double limit)
    {
        double rounding = sums.Rounding[lane];
        if (rounding * VarianceFloor.MagnificationOf(models.Order, models.MaOrder) < limit)
            return true;

        // The magnification is at most F/R.
        double error = series.SmallestError / models.Unit[lane];
        double variance = Math.Exp(sums.LogDeterminant[lane] / series.Count);
        return rounding < limit && rounding * variance < limit * (models.Noise[lane] + (error * error));
    }

    /// <summary>The log-likelihood of a lane that has no mean columns; −∞ where it has none in double precision.</summary>
    public static double OfLane(in LaneSums sums, int lane, int count, double unit)
    {
        double deviance =
            sums.LogDeterminant[lane] + sums.Product(lane, 0, 0) + (count * (Math.Log(Math.Tau) + (2 * Math.Log(unit))));
        return sums.Rounding[lane] < UsableRoundingLimit && double.IsFinite(deviance) ? -0.5 * deviance : double.NegativeInfinity;
    }

    public static double[] Residuals(ProcessModel model, TimeSeries series)
    {
        Observations.Check(model, series);
        series = LaggedSeries.Of(model, series);
        var observations = new Observations(model, series);
        var residuals = new double[series.Count];
        using Workspace workspace = Workspace.Rent();
        Process process = model.Process;
        var floor = VarianceFloor.OfDiagonal(process, RoundingLimit(series.Count));
        return (floor.Least < 1 && Whiten(new DiagonalFilter(process.Modes, 1, workspace), floor, observations, residuals))
            || Whiten(new StandardFilter(process.Factored, null, 1, workspace), VarianceFloor.Standard, observations, residuals)
            ? series.InObservedOrder(residuals)
            : throw NotFinite();
    }

    public static ComputationException NotFinite() => new(
        "The model predicts some points more sharply than double precision can follow, or lies too far from the data for a "
        + "finite likelihood. Check its units, or allow for observation noise.");

    /// <summary>Fills in the residuals. False if one is not finite, or its variance is below the floor.</summary>
    private static bool Whiten<TFilter>(TFilter filter, VarianceFloor floor, in Observations observations, Span<double> residuals)
        where TFilter : IStepFilter, allows ref struct
    {
        for (int point = 0; point < residuals.Length; point++)
        {
            if (point > 0)
                filter.Advance(observations.GapBefore(point));
            double noise = observations.NoiseVariance(point);
            double variance = filter.Variance + noise;
            double innovation = observations.Value(point) - filter.Mean(0);
            residuals[point] = innovation / Math.Sqrt(variance);
            if (!(floor.Admits(variance, noise) && double.IsFinite(residuals[point])))
                return false;
            filter.Observe([innovation], noise);
        }

        return true;
    }
}
