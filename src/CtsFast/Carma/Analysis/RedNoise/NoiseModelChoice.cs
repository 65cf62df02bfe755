using CtsFast.Diagnostics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>Chooses and fits a model of a series' noise that has no cycle of its own.</summary>
internal static class NoiseModelChoice
{
    /// <summary>A peak of more than this many times the least density below it is enough to hide a cycle.</summary>
    private const double HighestBump = 1.1;

    /// <summary>With fewer points than this there is only the damped random walk.</summary>
    private const int FewestForChoice = 20;

    /// <summary>
    /// A model of order 2 can bend its spectrum around a true cycle even without a peak. So the form is chosen on the series less
    /// its strongest sinusoid, and only then fitted to the series itself.
    /// </summary>
    public static ProcessFit Fit(TimeSeries series, FitOptions options, CancellationToken cancellation)
    {
        options = options with { Order = null, MovingAverageOrder = null, MaxOrder = null, MaxMovingAverageOrder = null };
        options = options with { Scale = null, Start = null, Auto = false };
        ProcessFit walk = ProcessFit.Fit(series, options with { Order = 1, MovingAverageOrder = 0 }, cancellation);
        if (walk.Series.Count - walk.Series.RepeatedTimeCount < FewestForChoice)
            return walk;

        TimeSeries rest = WithoutStrongestSinusoid(walk, cancellation);
        FitOptions scan = options with { MaxOrder = 2, MaxMovingAverageOrder = 1, ClipThreshold = null };
        IEnumerable<ProcessFit> forms = new[] { scan, scan with { EstimateNoise = true } }.Distinct()
            .SelectMany(each => OrderScan.Run(rest, each with { Trend = 0, Cycles = [], Transform = null }, cancellation).Fits);
        foreach (ProcessFit form in forms.OrderBy(fit => Score(fit, options.Criterion)))
        {
            FitOptions same = options with
            {
                Order = form.Model.Order,
                MovingAverageOrder = ((CarmaModel)form.Model).Beta.Length,
                EstimateNoise = form.Options.EstimateNoise,
            };
            ProcessFit fit = same == walk.Options ? walk : ProcessFit.Fit(series, same, cancellation);
            if (OwnPeriod(fit.Model) is null)
                return fit;
        }

        return walk;
    }

    /// <summary>The period of a peak in a model's own spectrum; null if it has none to speak of.</summary>
    public static double? OwnPeriod(ProcessModel model)
    {
        foreach (SpectralPeak peak in model.Spectrum([]).Peaks)
        {
            double[] below = [.. Enumerable.Range(0, 64).Select(k => peak.Frequency * k / 64)];
            if (peak.Density > HighestBump * model.Spectrum(below).Density.Min())
                return peak.Period;
        }

        return null;
    }

    private static double Score(ProcessFit fit, InformationCriterion criterion) => criterion switch
    {
        InformationCriterion.Aic => fit.Aic,
        InformationCriterion.Aicc => fit.Aicc,
        _ => fit.Bic,
    };

    /// <summary>
    /// The sinusoid has the frequency of the residuals' highest peak, and is fitted by generalised least squares.
    /// </summary>
    private static TimeSeries WithoutStrongestSinusoid(ProcessFit fit, CancellationToken cancellation)
    {
        TimeSeries series = fit.Model.Stationary(fit.Series);
        ProcessModel model = fit.Model.Plain;
        int[] all = [.. Enumerable.Range(0, series.Count)];
        double[] residuals = model.StandardizedResiduals(series);
        double frequency = Periodogram.Of(series.Take(all, residuals, []), null, cancellation).Peaks[0].Frequency;
        double sd = Math.Sqrt(fit.Model.Variance);
        TimeSeries Less(double cosine, double sine)
        {
            double Wave(double turn) => sd * ((cosine * double.CosPi(2 * turn)) + (sine * double.SinPi(2 * turn)));
            double[] values = [.. all.Select(i => series.Values[i] - Wave(frequency * (series.Times[i] - series.Times[0])))];
            return series.Take(all, values, series.Errors.AsSpan());
        }

        // The residuals are linear in the values, so a wave's own are a difference.
        double[] Whitened(TimeSeries less) =>
            [.. residuals.Zip(model.StandardizedResiduals(less), (with, without) => with - without)];
        double[] c = Whitened(Less(1, 0)), s = Whitened(Less(0, 1));
        double cc = Dense.Dot(c, c), ss = Dense.Dot(s, s), cs = Dense.Dot(c, s);
        double cy = Dense.Dot(c, residuals), sy = Dense.Dot(s, residuals), determinant = (cc * ss) - (cs * cs);
        return determinant > 1e-8 * (cc + ss) * (cc + ss)
            ? Less(((ss * cy) - (cs * sy)) / determinant, ((cc * sy) - (cs * cy)) / determinant)
            : series;
    }
}
