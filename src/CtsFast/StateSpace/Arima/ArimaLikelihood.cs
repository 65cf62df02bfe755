using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// The likelihood of one series under ARIMA models of one shape, with σ² at its estimate. The points that only fix the start
/// of the differencing are left out. It works on (value − <see cref="Centre"/>)/<see cref="Scale"/>, and so does the intercept.
/// </summary>
internal sealed class ArimaLikelihood
{
    /// <summary>
    /// Beyond this many sds of the differences from 0, R's prior on the start distorts the fit, and is moved to the data.
    /// </summary>
    private const double DistantLevel = 2e4;

    public ArimaLikelihood(ArimaShape shape, ReadOnlySpan<double> values)
    {
        Shape = shape;
        var (observed, mean, sd) = SeriesFaults.CheckedMoments(values);
        int needed = shape.Delta.Length + shape.Count + 1;
        if (observed < needed)
        {
            throw new InvalidInputException(
                InputProblem.TooFewPoints,
                $"The series has too few points for this model: {observed}.",
                $"Give at least {needed}, or lower the orders.");
        }

        if (sd == 0)
            throw SeriesFaults.NoVariation("The series");

        Values = values.ToArray();
        Differences = Difference(values, shape.Delta);
        double spread = shape.Delta.Length == 0 ? sd : RootMeanSquare(Differences, sd);
        if (spread <= 1e-15 * (Math.Abs(mean) + sd))
            throw SeriesFaults.NoVariation("The differenced series");

        Scale = spread;
        Centre = shape.HasMean || (shape.Delta.Length > 0 && Math.Abs(mean) > DistantLevel * spread) ? mean : 0;
        foreach (ref double value in Values.AsSpan())
            value = (value - Centre) / Scale;
        Differences = Difference(Values, shape.Delta);
        HasGaps = observed < values.Length;
        Counted = FindCounted();
        Count = Counted.AsSpan().Count(true);
    }

    public ArimaShape Shape { get; }

    public double Centre { get; }

    public double Scale { get; }

    public double[] Values { get; }

    /// <summary>The differenced values, NaN where one that they need is missing.</summary>
    public double[] Differences { get; }

    public bool HasGaps { get; }

    /// <summary>Which points enter the likelihood.</summary>
    public bool[] Counted { get; }

    public int Count { get; }

    /// <summary>
    /// The negative log-likelihood, less constants; NaN where there is none. The quick form is that of the differences, and
    /// is for series without gaps. The other filters the values from R's wide prior.
    /// </summary>
    public double Evaluate(ReadOnlySpan<double> coefficients, bool quick, Span<double> innovations, Span<double> variances)
    {
        KalmanLikelihood likelihood = Filter(coefficients, quick, innovations, variances);
        Dense.Scale(variances, likelihood.S2);
        return Count * likelihood.Lik;
    }

    /// <summary>The inverse Hessian by the coefficients; null if that is not positive definite.</summary>
    public Covariance? CovarianceAt(double[] coefficients, CancellationToken cancellation)
    {
        var (innovations, variances) = (new double[Values.Length], new double[Values.Length]);
        double Objective(ReadOnlySpan<double> moved)
        {
            cancellation.ThrowIfCancellationRequested();
            return Evaluate(moved, quick: !HasGaps, innovations, variances);
        }

        double[] scales = Array.ConvertAll(coefficients, _ => 1.0);
        return Covariance.FromHessian(NumericalHessian.Compute(Objective, coefficients, scales), Shape.Count);
    }

    /// <summary>Fills in the innovations, NaN at points that do not count, and their variances in units of σ².</summary>
    public KalmanLikelihood Filter(
        ReadOnlySpan<double> coefficients, bool quick, Span<double> innovations, Span<double> variances)
    {
        var (phi, theta, mean) = (Shape.Phi(coefficients), Shape.Theta(coefficients), Shape.Mean(coefficients));
        int lost = Shape.Delta.Length;
        bool filtered = quick
            ? ArmaFilter.Run(phi, theta, Differences, mean, innovations[lost..], variances[lost..])
            : FilterValues(ArimaForm.Build(phi, theta, Shape.Delta, ArimaForm.Kappa), mean, innovations, variances);
        var sums = new InnovationSums();
        for (int t = 0; filtered && t < Values.Length; t++)
        {
            if (Counted[t])
                filtered = sums.Add(innovations[t] * innovations[t] / variances[t], variances[t]) && variances[t] > 0.99;
            else
                innovations[t] = double.NaN;
        }

        // No prediction beats the variance of the noise, 1: one that does has lost its digits.
        return filtered ? sums.Likelihood : default;
    }

    private static double[] Difference(ReadOnlySpan<double> values, double[] delta)
    {
        double[] differences = values[delta.Length..].ToArray();
        for (int lag = 1; lag <= delta.Length; lag++)
        {
            if (delta[lag - 1] != 0)
                Dense.AddScaled(differences, -delta[lag - 1], values[(delta.Length - lag)..]);
        }

        return differences;
    }

    private static double RootMeanSquare(double[] values, double fallback)
    {
        var (count, sum) = (0, 0.0);
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
                (count, sum) = (count + 1, sum + (value * value));
        }

        return count > 0 && (sum > 0 || count == values.Length) ? Math.Sqrt(sum / count) : fallback;
    }

    private bool FilterValues(StateSpaceModel? model, double mean, Span<double> innovations, Span<double> variances)
    {
        using var workspace = Workspace.Rent();
        Span<double> centred = workspace.TakeSpan<double>(Values.Length);
        for (int t = 0; t < centred.Length; t++)
            centred[t] = Values[t] - mean;
        var trace = new FilterTrace { Predictions = innovations, Variances = variances };
        if (model is null || !SingleOutputFilter.TryRun(model, centred, 0, trace, out _))
            return false;
        for (int t = 0; t < centred.Length; t++)
            innovations[t] = centred[t] - innovations[t];
        return true;
    }

    /// <summary>
    /// A point fixes the start if it depends on the values before the series in a way that no earlier point does.
    /// </summary>
    private bool[] FindCounted()
    {
        int lost = Shape.Delta.Length;
        var counted = new bool[Values.Length];
        var (narrow, wide) = (new double[Values.Length], new double[Values.Length]);
        if (HasGaps && lost > 0)
        {
            // Such a point is the one whose variance follows that of the prior.
            var innovations = new double[Values.Length];
            FilterValues(ArimaForm.Build([], [], Shape.Delta, 1e7), 0, innovations, narrow);
            FilterValues(ArimaForm.Build([], [], Shape.Delta, 1e9), 0, innovations, wide);
        }

        for (int t = 0; t < counted.Length; t++)
            counted[t] = HasGaps ? !double.IsNaN(Values[t]) && !(wide[t] > 3 * narrow[t]) : t >= lost;
        return counted;
    }
}
