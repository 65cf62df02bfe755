using CtsFast.Carma;
using CtsFast.Numerics;

namespace CtsFast;

public static partial class ProcessAnalysis
{
    /// <summary>The two-sided spectral density and its peaks.</summary>
    /// <param name="model">The model.</param>
    /// <param name="frequencies">In cycles per unit of time.</param>
    /// <exception cref="InvalidInputException">A frequency is not finite.</exception>
    public static Spectrum Spectrum(this ProcessModel model, ReadOnlySpan<double> frequencies) =>
        ComputeSpectrum(model, null, frequencies);

    /// <summary>The two-sided spectral density, its 95% band and its peaks.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="frequencies">In cycles per unit of time.</param>
    /// <exception cref="InvalidInputException">A frequency is not finite.</exception>
    public static Spectrum Spectrum(this ProcessFit fit, ReadOnlySpan<double> frequencies)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return ComputeSpectrum(fit.Model, fit.Covariance, frequencies, fit.Series);
    }

    /// <summary>The covariance of Y(t) and Y(t + lag), without observation noise and at a band amplitude of 1.</summary>
    /// <param name="model">The model.</param>
    /// <param name="lags">In units of time.</param>
    /// <exception cref="InvalidInputException">A lag is not finite.</exception>
    public static double[] Autocovariance(this ProcessModel model, ReadOnlySpan<double> lags) =>
        Array.ConvertAll(LostCorrelation(model, lags), lost => model.Variance * (1 - lost));

    /// <summary>
    /// The root mean square of Y(t + lag) − Y(t), without observation noise and at a band amplitude of 1. At long lags it is √2
    /// times the process's sd.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="lags">In units of time.</param>
    /// <exception cref="InvalidInputException">A lag is not finite.</exception>
    public static double[] StructureFunction(this ProcessModel model, ReadOnlySpan<double> lags) =>
        Array.ConvertAll(LostCorrelation(model, lags), lost => model.Process.Sd * Math.Sqrt(2 * lost));

    internal static Spectrum ComputeSpectrum(
        ProcessModel model, ParameterCovariance? covariance, ReadOnlySpan<double> frequencies, TimeSeries? series = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        double[] at = Finite(frequencies, "frequency");
        var density = new SpectralDensity(model);
        double[] logs = Array.ConvertAll(at, density.Log);
        (double Down, double Up)[] reach =
            BandOf(model, density, covariance, series) is { } band ? Array.ConvertAll(at, band) : [];
        return new Spectrum
        {
            Frequencies = at.Freeze(),
            Density = Array.ConvertAll(logs, Math.Exp).Freeze(),
            Lower = [.. reach.Select((width, i) => Math.Exp(logs[i] - width.Down))],
            Upper = [.. reach.Select((width, i) => Math.Exp(logs[i] + width.Up))],
            Peaks = density.Peaks(),
        };
    }

    /// <summary>Null where there is no band: without a fit, or for a fit at the limit of its family without its data.</summary>
    private static Converter<double, (double Down, double Up)>? BandOf(
        ProcessModel model, SpectralDensity density, ParameterCovariance? covariance, TimeSeries? series)
    {
        if (covariance is null)
            return null;
        if (model is not CarmaModel carma || !LimitBand.IsNeeded(carma, covariance))
            return frequency => density.Reach(frequency, covariance);

        return series is not null && LimitCovariance.Of(carma, series) is { } limit ? new LimitBand(carma, limit).Reach : null;
    }

    /// <summary>
    /// 1 − ρ = ½(|(T − I)ᵀh|² + |Lᵀh|²) in the standard form: a sum of squares, which keeps its digits at short lags.
    /// </summary>
    private static double[] LostCorrelation(ProcessModel model, ReadOnlySpan<double> lags)
    {
        ArgumentNullException.ThrowIfNull(model);
        double[] lost = Finite(lags, "lag");
        using Workspace workspace = Workspace.Rent();
        var form = new StandardForm(model.Process.Factored, workspace);
        var transition = new StandardTransition(form, workspace);
        Span<double> seen = workspace.TakeSpan<double>(2 * form.Order);
        foreach (ref double entry in lost.AsSpan())
        {
            transition.Compute(Math.Abs(entry) * model.Process.Rate);
            Dense.Multiply(form.Output, transition.Change, seen, 1, form.Order, form.Order);
            Dense.Multiply(form.Output, transition.NoiseRoot, seen[form.Order..], 1, form.Order, form.Order);
            entry = 0.5 * Dense.Dot(seen, seen) / Dense.Dot(form.Output, form.Output);
        }

        return lost;
    }

    private static double[] Finite(ReadOnlySpan<double> numbers, string name)
    {
        double[] copy = numbers.ToArray();
        int bad = Array.FindIndex(copy, number => !double.IsFinite(number));
        return bad < 0
            ? copy
            : throw new InvalidInputException(
                InputProblem.NotFinite, $"A {name} is {Wording.Exact(copy[bad])}.", "Give finite numbers.");
    }
}
