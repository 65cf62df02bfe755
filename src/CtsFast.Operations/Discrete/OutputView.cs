using CtsFast.StateSpace;

namespace CtsFast.Operations;

/// <summary>A mean and a variance for each step, in the units of the data.</summary>
internal sealed record Curve(double[] Mean, double[] Variance)
{
    public static Curve Of(OutputEstimates estimates) => new(estimates.Mean.ToArray(), estimates.Variance.ToArray());
}

/// <summary>One output of a discrete model: its values, the smoothed curve through them, and the forecast after them.</summary>
internal sealed record OutputView(string Name, double[] Values, Curve Smoothed, Curve Forecast)
{
    /// <summary>Standardised, with NaN where there is none.</summary>
    public double[] Residuals { get; init; } = [];

    /// <summary>Values that the smoothing did not use, with NaN elsewhere.</summary>
    public double[] LeftOut { get; init; } = [];

    /// <summary>Takes the steps of one curve from <paramref name="end"/> on as the forecast.</summary>
    public static OutputView Split(string name, double[] values, Curve curve, int end) =>
        new(
            name,
            values,
            new Curve(curve.Mean[..end], curve.Variance[..end]),
            new Curve(curve.Mean[end..], curve.Variance[end..]));
}
